package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// comparison is the section on what the plan changes of today's timetable.
type comparison struct {
	Summary, Travel string
	Shifts          []shiftRow // the largest first
	Connections     []waitRow  // the lost ones first
	ConnectionTally string
	Lost            bool
	Omitted         int // connections
	Losses          []lossList
}

type shiftRow struct {
	Line, Forward, Backward string
	Largest                 int
}

type waitRow struct {
	vehsched.ConnectionWait
	Place string
}

type lossList struct {
	Title   string
	Quality vehsched.Quality
	Lost    []string
	Omitted int
}

func newComparison(l *lineplan.LinePlan, c *vehsched.Comparison) *comparison {
	if c == nil {
		return nil
	}
	if len(c.Shifts) == 0 {
		return &comparison{Summary: "No line moves from today's times."}
	}
	s := &comparison{Summary: fmt.Sprintf("The plan moves %s of %s. %s", grouped(len(c.Shifts)), counted(c.Lines, "line"), unitWords(l))}
	if minutes := l.Unit().Minutes(); c.TravelBefore > 0 {
		s.Travel = fmt.Sprintf("Travel time goes from %s to %s passenger minutes (%+.1f%%).",
			decimal(c.TravelBefore*minutes), decimal(c.TravelAfter*minutes), 100*(c.TravelAfter/c.TravelBefore-1))
	}
	for _, shift := range c.Shifts {
		s.Shifts = append(s.Shifts, shiftRow{shift.Line, shiftWords(shift.Forward), shiftWords(shift.Backward), shift.Largest})
	}
	slices.SortStableFunc(s.Shifts, func(a, b shiftRow) int { return b.Largest - a.Largest })
	s.addConnections(l, c.Connections)
	for _, loss := range c.Losses {
		if loss.Quality != vehsched.KeepConnections {
			shown, omitted := firstRows(loss.Lost)
			s.Losses = append(s.Losses, lossList{loss.String(), loss.Quality, shown, omitted})
		}
	}
	return s
}

func (s *comparison) addConnections(l *lineplan.LinePlan, waits []vehsched.ConnectionWait) {
	names := map[string]string{}
	for _, stop := range l.Stops {
		names[stop.ID] = stop.Name
	}
	var lost, kept []waitRow
	for _, wait := range waits {
		if row := (waitRow{wait, cmp.Or(names[wait.Stop], wait.Stop)}); wait.Lost() {
			lost = append(lost, row)
		} else {
			kept = append(kept, row)
		}
	}
	s.Connections, s.Omitted = firstRows(slices.Concat(lost, kept))
	s.ConnectionTally, s.Lost = fmt.Sprintf("%s of %s lost", grouped(len(lost)), counted(len(waits), "connection")), len(lost) > 0
}

func shiftWords(shift lineplan.Duration) string {
	switch {
	case shift == lineplan.Duration{}:
		return "–"
	case shift.Min == shift.Max:
		return signed(shift.Min)
	}
	return signed(shift.Min) + " to " + signed(shift.Max)
}

func signed(n int) string {
	switch {
	case n < 0:
		return "−" + grouped(-n)
	case n > 0:
		return "+" + grouped(n)
	}
	return "0"
}
