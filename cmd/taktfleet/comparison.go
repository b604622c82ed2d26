package main

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/keep"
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
	for _, quality := range []keep.Quality{keep.Connections, keep.Intervals} {
		others := len(c.GivenUp.Of(quality)) - keepable(c, quality)
		if others > 0 {
			rows = append(rows, []string{"", beyondKeep(quality, others), ""})
		}
	}
	if len(c.GivenUp) == 0 {
		rows = append(rows, []string{"", "nothing is given up", ""})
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
	if a.verbose && len(c.GivenUp) > 0 {
		a.sayGivenUp(c.GivenUp)
	}
}

// keepable counts the losses of a quality that keeping it would have ruled out.
func keepable(c *vehsched.Comparison, quality keep.Quality) int {
	for _, loss := range c.Losses {
		if keep.Quality(loss.Quality) == quality {
			return len(loss.Lost)
		}
	}
	return 0
}

// beyondKeep counts losses that keeping their quality allows.
func beyondKeep(quality keep.Quality, count int) string {
	if quality == keep.Intervals {
		return words.Counted(count, "interval") + " shortened by a third or less"
	}
	return fmt.Sprintf("%s longer by %g min or more", words.Counted(count, "other wait"), keep.MuchLonger.Minutes())
}

func shiftWords(l *lineplan.LinePlan, c *vehsched.Comparison) string {
	shifts := slices.SortedStableFunc(slices.Values(c.Shifts), func(a, b vehsched.LineShift) int { return b.Largest - a.Largest })
	most := shifts[0]
	median := shifts[len(shifts)/2]
	if len(shifts) == 1 {
		return fmt.Sprintf("line %s moves by up to %s", l.Labels()[most.Line], words.Minutes(most.Largest, l))
	}
	return fmt.Sprintf("%d of %d lines move, by a median of %s and up to %s", len(shifts), c.Lines, words.Minutes(median.Largest, l), words.Minutes(most.Largest, l))
}
