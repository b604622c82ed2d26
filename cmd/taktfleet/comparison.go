package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// compare returns nil where there is nothing to compare. It goes on after Ctrl-C, and
// only warns if it fails, so that the plan of a long search is never lost to it.
func (a *app) compare(ctx context.Context, b baseline, l *lineplan.LinePlan, p *plan.Plan) *vehsched.Comparison {
	if len(b.Trips) == 0 || !p.Found() {
		return nil
	}
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	comparison, err := vehsched.Compare(ctx, l, b.Today, p)
	if err != nil {
		a.tell(nil, []string{"the plan could not be compared with today's timetable: " + err.Error()})
	}
	return comparison
}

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
			grouped(c.TravelBefore*l.Unit().Minutes()), grouped(c.TravelAfter*l.Unit().Minutes()), 100*(c.TravelAfter/c.TravelBefore-1)), ""})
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
		return fmt.Sprintf("line %s moves by up to %s", most.Line, minutes(most.Largest, l))
	}
	return fmt.Sprintf("%d of %d lines move, by a median of %s and up to %s", len(shifts), c.Lines, minutes(median.Largest, l), minutes(most.Largest, l))
}
