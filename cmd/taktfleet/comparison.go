package main

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// sayComparison prints what a plan gives up of today's timetable, and the flags that would keep it.
func (a *app) sayComparison(l *lineplan.LinePlan, c *vehsched.Comparison) {
	if len(c.Shifts) == 0 {
		a.say("No line moves from today's times")
		return
	}
	a.say("Against today's timetable:")
	rows := [][]string{{"", shiftWords(l, c), "--max-shift, --max-changed"}}
	for _, loss := range c.Losses {
		rows = append(rows, []string{"", loss.String(), "--keep " + string(loss.Quality)})
	}
	lost := slices.ContainsFunc(c.Connections, vehsched.ConnectionWait.Lost)
	if len(c.Connections) > 0 && !lost {
		rows = append(rows, []string{"", "no connection is lost", ""})
	}
	if c.TravelBefore > 0 {
		rows = append(rows, []string{"", fmt.Sprintf("travel time goes from %s to %s passenger minutes (%+.1f%%)",
			words.Grouped(c.TravelBefore*l.Unit().Minutes()), words.Grouped(c.TravelAfter*l.Unit().Minutes()), 100*(c.TravelAfter/c.TravelBefore-1)), ""})
	}
	for _, row := range rows {
		if row[2] != "" {
			row[2] = "see " + row[2]
		}
	}
	a.sayTable(0, rows)
}

func shiftWords(l *lineplan.LinePlan, c *vehsched.Comparison) string {
	shifts := slices.SortedStableFunc(slices.Values(c.Shifts), func(a, b vehsched.LineShift) int { return b.Largest - a.Largest })
	most, median := shifts[0], shifts[len(shifts)/2]
	if len(shifts) == 1 {
		return fmt.Sprintf("line %s moves by up to %s", most.Line, words.Minutes(most.Largest, l))
	}
	return fmt.Sprintf("%d of %d lines move, by a median of %s and up to %s", len(shifts), c.Lines, words.Minutes(median.Largest, l), words.Minutes(most.Largest, l))
}
