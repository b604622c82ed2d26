package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// A run's notes and warnings fill about a screen. Notes leave some of it to the
// warnings that a search or a writer may still give.
const (
	screenWidth  = 100
	warningRows  = 22
	noteRows     = 17
	longestShown = 4 * screenWidth
)

// Tell prints warnings and then notes, as far as the screen has room, and counts the rest.
func (a *app) Tell(notices ...notice.Notice) {
	var rest []string
	if left := a.showSome("warning: ", notice.Texts(notice.Warning, notices), warningRows, 1); left > 0 {
		rest = append(rest, words.Counted(left, "more warning"))
	}
	for _, text := range notice.Texts(notice.Assumed, notices) {
		a.Say("note: " + text)
	}
	if left := a.showSome("note: ", notice.Texts(notice.Note, notices), noteRows, 0); left > 0 {
		rest = append(rest, words.Counted(left, "more note"))
	}
	if rest != nil {
		a.Say("note: " + strings.Join(rest, " and ") + ": see the report, or give --verbose")
	}
}

// Wrote names the files, but of a dataset in folders of its own only the first.
func (a *app) Wrote(dir string, names []string) {
	var inner []string
	for _, name := range names {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if strings.Contains(name, "/") && !a.verbose {
			inner = append(inner, path)
		} else {
			a.Say("wrote " + path)
		}
	}
	if len(inner) == 1 {
		a.Say("wrote " + inner[0])
	} else if len(inner) > 1 {
		a.Say(fmt.Sprintf("wrote %s and %s of that dataset", inner[0], words.Counted(len(inner)-1, "more file")))
	}
}

// showSome prints at least so many messages, and others up to a row of the screen. It returns how many it left out.
func (a *app) showSome(prefix string, texts []string, lastRow, least int) int {
	var shown []int
	for _, i := range variedFirst(texts) {
		rows := (utf8.RuneCountInString(prefix+shortened(texts[i])) + screenWidth - 1) / screenWidth
		if !a.verbose && len(shown) >= least && a.usedRows+rows > lastRow {
			break
		}
		shown = append(shown, i)
		a.usedRows += rows
	}
	slices.Sort(shown)
	for _, i := range shown {
		if a.verbose {
			a.Say(prefix + texts[i])
		} else {
			a.Say(prefix + shortened(texts[i]))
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
