package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Advice fills about a screen, unless --verbose is given.
const (
	shownSteps      = 6
	independentRows = 9
	stepRows        = 6
)

// showAdvice prints the answer first, and then the chosen step.
func (a *app) showAdvice(s *job.PeriodSavings) error {
	found := s.Found
	if !s.Plan.Found() {
		a.say(s.Headline.String())
		a.sayIndented(found.Conflict)
		return nil
	}
	a.sayAnswer(s.Answer)
	if len(found.Steps) > 0 {
		a.saySteps(s.LinePlan, found)
	}
	listed := a.sayIndependent(found)
	indent := ""
	if s.Step != nil {
		a.sayStep(s.Step, listed)
		indent = "  "
	}
	a.sayKnockOn(indent, s.Plan)
	if found.Reserve != nil {
		a.say("")
		a.sayRows(wrapped("", found.Reserve.Text))
	}
	if found.Mended == nil {
		a.sayWays(found)
	}
	return nil
}

func (a *app) saySteps(l *lineplan.LinePlan, found *advice.Advice) {
	type column struct {
		head   string
		wanted bool
		cell   func(s *advice.Step) string
	}
	columns := slices.DeleteFunc([]column{
		{"vehicles", true, func(s *advice.Step) string { return strconv.Itoa(s.Vehicles) }},
		{"changed lines", true, func(s *advice.Step) string { return strconv.Itoa(s.ChangedLines) }},
		{"largest shift", true, func(s *advice.Step) string { return words.Minutes(s.LargestShift, l) }},
		{"tight turns", true, func(s *advice.Step) string { return strconv.Itoa(s.TightTurns()) }},
		{"knock-on", true, func(s *advice.Step) string { return knockOnCell(s.KnockOn) }},
		{"given up", true, func(s *advice.Step) string { return strconv.Itoa(len(s.GivenUp)) }},
		{"travel time", found.TodayTravelTime > 0, func(s *advice.Step) string {
			return strings.Replace(fmt.Sprintf("%+.2f%%", 100*(s.Plan.TravelTime/found.TodayTravelTime-1)), "-0.00", "+0.00", 1)
		}},
		{"fewest lines", true, func(s *advice.Step) string { return map[bool]string{true: "proven", false: "not proven"}[s.Proven] }},
	}, func(c column) bool { return !c.wanted })
	count := len(found.Steps)
	if !a.verbose && count > shownSteps+1 {
		count = shownSteps
	}
	rows := make([][]string, 1+count)
	for _, c := range columns {
		rows[0] = append(rows[0], c.head)
		for i := range count {
			rows[1+i] = append(rows[1+i], c.cell(&found.Steps[i*(len(found.Steps)-1)/max(count-1, 1)]))
		}
	}
	a.say("")
	a.sayTable(len(columns)-1, rows)
	if count < len(found.Steps) {
		a.say(fmt.Sprintf("These are %d of %d steps; --verbose and the report have all", count, len(found.Steps)))
	}
}

// sayIndependent returns how many changes it has listed. Those are the first by number.
func (a *app) sayIndependent(found *advice.Advice) int {
	if len(found.Independent) < 2 {
		return 0
	}
	var items [][]string
	for _, option := range found.Independent {
		items = append(items, a.changeRows(option.Change))
	}
	a.say("")
	a.say("Changes that work on their own, and in any combination:")
	return a.sayItems(items, independentRows)
}

// sayStep refers to the changes that have been listed by their numbers.
func (a *app) sayStep(step *advice.Step, listed int) {
	var numbers []string
	var items [][]string
	for _, change := range slices.SortedFunc(slices.Values(step.Changes), func(p, q advice.Change) int { return p.Number - q.Number }) {
		if change.Number <= listed {
			numbers = append(numbers, strconv.Itoa(change.Number))
		} else {
			items = append(items, a.changeRows(change))
		}
	}
	heading := "For " + words.Counted(step.Vehicles, "vehicle")
	if numbers != nil {
		heading += ", take " + strings.Join(numbers, " + ")
	}
	if numbers != nil && items != nil {
		heading += ", and"
	}
	if items != nil {
		heading += ":"
	}
	a.say("")
	a.say(heading)
	a.sayItems(items, stepRows)
	a.sayGivenUp(step.GivenUp)
}

// sayGivenUp counts the losses, and names the worst of each quality, or all.
func (a *app) sayGivenUp(losses keep.Losses) {
	if len(losses) == 0 {
		a.say("  Given up: nothing")
		return
	}
	a.sayRows(wrapped("  ", "Given up: "+strings.Join(losses.Summary(), ", ")))
	for i, loss := range losses {
		if a.verbose || i == 0 || loss.Quality != losses[i-1].Quality {
			a.sayRows(wrapped("    - ", loss.Text))
		}
	}
}

func (a *app) sayRows(rows []string) {
	for _, row := range rows {
		a.say(row)
	}
}

func (a *app) changeRows(change advice.Change) []string {
	rows := wrapped(fmt.Sprintf("  %d. ", change.Number), change.Text)
	if a.verbose {
		for _, detail := range change.Details {
			rows = append(rows, wrapped("      ", detail)...)
		}
	}
	return rows
}

// sayItems prints the first items that fit some rows, and returns how many those are.
func (a *app) sayItems(items [][]string, rows int) int {
	for i, item := range items {
		if rows -= len(item); !a.verbose && i > 0 && rows < 0 && (i < len(items)-1 || rows < -1) {
			a.say(fmt.Sprintf("  and %d more, which --verbose and the report list", len(items)-i))
			return i
		}
		a.sayRows(item)
	}
	return len(items)
}

func (a *app) sayWays(found *advice.Advice) {
	a.say("")
	if len(found.Ways) > 0 {
		a.say(fmt.Sprintf("To get below %d, one of these is enough:", found.Vehicles))
	} else {
		a.say(fmt.Sprintf("No single concession was found that gets below %d", found.Vehicles))
	}
	var items [][]string
	for _, way := range found.Ways {
		items = append(items, wrapped("  - ", fmt.Sprintf("%s: %s with %s", way.Text, words.Counted(way.Vehicles, "vehicle"), words.Counted(way.ChangedLines, "changed line"))))
	}
	a.sayItems(items, stepRows)
	if text := found.RuledOutText(); text != "" {
		a.sayRows(wrapped("", text))
	}
	a.sayHowToTake(slices.IndexFunc(found.Ways, func(way advice.Way) bool { return way.Rows != nil }))
}

// wrapped breaks a text at spaces to the width of a screen, and indents it under its first word.
func wrapped(prefix, text string) []string {
	rows := []string{prefix}
	indent := strings.Repeat(" ", len(prefix))
	const glue = "\x00" // keeps a number with its unit
	for i, word := range strings.Fields(strings.ReplaceAll(printable(text), " min", glue+"min")) {
		word = strings.ReplaceAll(word, glue, " ")
		switch last := &rows[len(rows)-1]; {
		case i == 0:
			*last += word
		case utf8.RuneCountInString(*last+word) < screenWidth:
			*last += " " + word
		default:
			rows = append(rows, indent+word)
		}
	}
	return rows
}
