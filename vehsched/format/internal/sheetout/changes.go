package sheetout

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// changeSheet writes all times in minutes.
type changeSheet struct {
	dayTable
	l     *lineplan.LinePlan
	names map[string]string
}

// WriteChanges returns changes.csv for a step of one period.
func WriteChanges(l *lineplan.LinePlan, today *plan.Plan, step *advice.Step) (source.File, error) {
	s := &changeSheet{l: l, names: map[string]string{}}
	for _, stop := range l.Stops {
		s.names[stop.ID] = stop.Name
	}
	trips := map[string]plan.Trip{}
	for _, trip := range today.Trips {
		trips[trip.ID] = trip
	}
	s.add([]string{"what", "trip", "stop_id", "stop", "to", "to_today", "minutes_today", "minutes_new", "difference", "remark"})
	for _, change := range step.Changes {
		for _, move := range change.Moves {
			for _, id := range move.Trips {
				if err := s.addTimes(trips[id], move.Shifts, fmt.Sprintf("change %d", change.Number)); err != nil {
					return source.File{}, fmt.Errorf("trip %s: %w", id, err)
				}
			}
		}
	}
	for _, t := range step.Turns {
		remark := map[[2]bool]string{{true, true}: "new, tight", {true, false}: "new", {false, true}: "tight"}[[2]bool{t.New, t.Tight}]
		s.addRow("turn", t.From, t.Stop, t.To, t.ToToday, [3]int{t.Before, t.After, t.After - t.Before}, remark)
	}
	for _, c := range step.Connections {
		s.addRow("connection", c.From, c.Stop, c.To, c.To, [3]int{c.Before, c.After, c.After - c.Before}, map[bool]string{true: "lost"}[c.Lost])
	}
	for _, loss := range step.GivenUp {
		s.addLoss(loss)
	}
	return s.file("changes.csv"), nil
}

func (s *changeSheet) addTimes(today plan.Trip, shifts []int, remark string) error {
	if 2*len(today.Calls)-2 != len(shifts) {
		return fmt.Errorf("it has %d calls today, and %d times in the step", len(today.Calls), len(shifts))
	}
	for event, shift := range shifts {
		call := today.Calls[(event+1)/2]
		what, time := "departure", call.Departure
		if event%2 == 1 {
			what, time = "arrival", call.Arrival
		}
		if shift != 0 && time != nil {
			s.addRow(what, today.ID, call.Stop, "", "", [3]int{model.Mod(*time, s.l.Period), model.Mod(*time+shift, s.l.Period), shift}, remark)
		}
	}
	return nil
}

func (s *changeSheet) addLoss(loss keep.Loss) {
	stop := ""
	if len(loss.Stops) > 0 {
		stop = loss.Stops[0]
	}
	row := []string{"given up", "", table.Escape(stop), table.Escape(cmp.Or(s.names[stop], stop)), "", "", "", "", "", table.Escape(loss.Text)}
	if loss.Before != loss.After {
		copy(row[6:], []string{twoDecimals(loss.Before), twoDecimals(loss.After), twoDecimals(loss.After - loss.Before)})
	}
	s.add(row)
}

func twoDecimals(minutes float64) string {
	return strconv.FormatFloat(math.Round(100*minutes)/100, 'f', -1, 64)
}

func (s *changeSheet) addRow(what, trip, stop, to, toToday string, times [3]int, remark string) {
	row := []string{what, table.Escape(trip), table.Escape(stop), table.Escape(cmp.Or(s.names[stop], stop)), table.Escape(to), table.Escape(toToday)}
	for _, units := range times {
		row = append(row, twoDecimals(float64(units)*s.l.Unit().Minutes()))
	}
	s.add(append(row, remark))
}
