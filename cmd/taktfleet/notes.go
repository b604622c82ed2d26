package main

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A run's notes and warnings fill about a screen. Notes leave some of it to the
// warnings that a search or a writer may still give.
const (
	screenWidth  = 100
	warningRows  = 22
	noteRows     = 17
	longestShown = 4 * screenWidth
)

// messages is all that a run had to say, whether or not it was printed.
type messages struct {
	warnings, notes []string
	rows            int // of the screen, used so far
}

// all is for the report, worst first.
func (m *messages) all() []string { return slices.Concat(m.warnings, m.notes) }

func (a *app) warn(message string) { a.tell(nil, []string{message}) }

// tell prints warnings and then notes, as far as the screen has room, and counts the rest.
func (a *app) tell(notes, warnings []string) {
	a.told.notes, a.told.warnings = append(a.told.notes, notes...), append(a.told.warnings, warnings...)
	var rest []string
	if left := a.showSome("warning: ", warnings, warningRows, 1); left > 0 {
		rest = append(rest, counted(left, "more warning"))
	}
	if left := a.showSome("note: ", notes, noteRows, 0); left > 0 {
		rest = append(rest, counted(left, "more note"))
	}
	if rest != nil {
		a.note("note: " + strings.Join(rest, " and ") + ": see the report, or give --verbose")
	}
}

// showSome prints at least so many messages, and others up to a row of the screen. It returns how many it left out.
func (a *app) showSome(prefix string, texts []string, lastRow, least int) int {
	var shown []int
	for _, i := range variedFirst(texts) {
		rows := (utf8.RuneCountInString(prefix+shortened(texts[i])) + screenWidth - 1) / screenWidth
		if !a.verbose && len(shown) >= least && a.told.rows+rows > lastRow {
			break
		}
		shown, a.told.rows = append(shown, i), a.told.rows+rows
	}
	slices.Sort(shown)
	for _, i := range shown {
		if a.verbose {
			a.note(prefix + texts[i])
		} else {
			a.note(prefix + shortened(texts[i]))
		}
	}
	return len(texts) - len(shown)
}

func shortened(text string) string {
	if runes := []rune(text); len(runes) > longestShown {
		const mark = " ... (--verbose has it all)"
		return string(runes[:longestShown-len(mark)]) + mark
	}
	return text
}

// particulars matches the names and numbers in which messages of one kind differ.
var particulars = regexp.MustCompile(`"[^"]*"|\S*[\p{Lu}\d]\S*|[^\p{L}"]+`)

// variedFirst orders messages so that the first of each kind comes before the second
// of any, and a hundred of one kind cannot crowd out another.
func variedFirst(texts []string) []int {
	order, rank, seen := make([]int, len(texts)), make([]int, len(texts)), map[string]int{}
	for i, text := range texts {
		kind := particulars.ReplaceAllString(text, "")
		order[i], rank[i] = i, seen[kind]
		seen[kind]++
	}
	slices.SortStableFunc(order, func(x, y int) int { return rank[x] - rank[y] })
	return order
}
