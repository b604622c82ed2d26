package sheetout

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// linePlanPages returns the tables that hold all of a line plan.
func linePlanPages(l *lineplan.LinePlan) []*page {
	pages := []*page{settingsPage(l), callsPage(l)}
	if len(l.Stops) > 0 {
		pages = append(pages, stopsPage(l))
	}
	if len(l.Tracks) > 0 {
		pages = append(pages, tracksPage(l))
	}
	pages = append(pages, requirementPages(l)...)
	if l.Demand != nil {
		pages = append(pages, demandPage(l.Demand))
	}
	return pages
}

func settingsPage(l *lineplan.LinePlan) *page {
	p := &page{name: "Settings", fields: []field.Role{field.Setting, field.Value}}
	set := func(f field.Role, value cell) {
		if value.text != "" {
			p.add(text(f), value)
		}
	}
	set(field.Name, text(l.Name))
	set(field.Description, text(l.Description))
	if l.UnitSeconds == int(time.Minute/time.Second) {
		set(field.Unit, text("minutes"))
	} else if l.UnitSeconds != 0 {
		set(field.Unit, text(fmt.Sprintf("%d s", l.UnitSeconds)))
	}
	set(field.Period, whole(l.Period))
	set(field.Turnaround, whole(l.Defaults.Turnaround))
	set(field.Dwell, least(l.Defaults.Dwell))
	set(field.DwellMax, most(l.Defaults.Dwell))
	set(field.Headway, unlessZero(l.Defaults.Headway, whole))
	set(field.Overtaking, optional(l.Defaults.Overtaking, yesNo))
	set(field.Spacing, text(l.Defaults.Spacing))
	if l.Demand != nil {
		set(field.Transfer, whole(l.Demand.MinTransfer))
		set(field.Penalty, whole(l.Demand.ChangePenalty))
	}
	return p
}

func callsPage(l *lineplan.LinePlan) *page {
	p := &page{name: "Lines", always: []field.Role{field.Frequency}, fields: []field.Role{
		field.Line, field.Direction, field.Stop, field.Run, field.RunMax, field.Dwell, field.DwellMax, field.Track, field.Pass,
		field.Frequency, field.Fleet, field.Turnaround, field.Spacing, field.OneWay, field.Empty, field.Symmetry, field.Name,
		field.AfterForward, field.AfterBackward,
	}}
	for _, line := range l.Lines {
		ofLine := []cell{
			unlessZero(line.Frequency, whole), text(line.Fleet), optional(line.Turnaround, whole), text(line.Spacing),
			unlessZero(line.OneWay, yesNo), unlessZero(line.Empty, yesNo), optional(line.Symmetry, decimal), text(line.Name),
			optional(line.TurnaroundAfter.Forward, whole), optional(line.TurnaroundAfter.Backward, whole),
		}
		for direction, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			var label cell
			if len(line.Backward) > 0 {
				label = text([2]plan.Direction{plan.Forward, plan.Backward}[direction])
			}
			for _, call := range calls {
				p.add(append([]cell{
					text(line.ID), label, text(call.Stop), optional(call.Run, least), optional(call.Run, most),
					optional(call.Dwell, least), optional(call.Dwell, most), text(call.Track), unlessZero(call.Pass, yesNo),
				}, ofLine...)...)
				ofLine = nil
			}
		}
	}
	return p.dropEmptyColumns()
}

func stopsPage(l *lineplan.LinePlan) *page {
	p := &page{name: "Stops", always: []field.Role{field.Name}, fields: []field.Role{
		field.Stop, field.Name, field.Lat, field.Lon, field.X, field.Y, field.Turnaround, field.Headway, field.Transfer, field.MaxTurn, field.Platforms, field.Clearance,
	}}
	for _, s := range l.Stops {
		p.add(text(s.ID), text(s.Name), optional(s.Lat, decimal), optional(s.Lon, decimal), optional(s.X, decimal), optional(s.Y, decimal),
			optional(s.Turnaround, whole), unlessZero(s.Headway, whole), optional(s.MinTransfer, whole), optional(s.MaxTurn, whole), optional(s.Platforms, whole),
			unlessZero(s.Clearance, whole))
	}
	return p.dropEmptyColumns()
}

func tracksPage(l *lineplan.LinePlan) *page {
	p := &page{name: "Tracks", always: []field.Role{field.Headway}, fields: []field.Role{field.From, field.To, field.Track, field.Headway, field.Overtaking, field.Single}}
	for _, t := range l.Tracks {
		p.add(text(t.From), text(t.To), text(t.ID), optional(t.Headway, whole), optional(t.Overtaking, yesNo), unlessZero(t.Single, yesNo))
	}
	return p.dropEmptyColumns()
}

func demandPage(demand *lineplan.Demand) *page {
	p := &page{name: "Demand", fields: []field.Role{"origin", "destination", field.Passengers}}
	for _, flow := range demand.Flows {
		p.add(text(flow.Origin), text(flow.Destination), decimal(flow.Passengers))
	}
	return p
}

func unitSeconds(m *model.Model) int { return int(m.Source.Unit() / time.Second) }

// timetablePage lists the trips that have times. The rounds may be nil.
func timetablePage(m *model.Model, times model.Times, rounds []rollout.Round) *page {
	p := &page{name: "Timetable", fields: []field.Role{
		field.Line, field.Direction, field.Repetition, field.Stop, field.StopName, field.Arrival, field.Departure, field.Pass, field.Circulation, field.Fleet, field.Period,
	}}
	circulationOf := make([]int, len(m.Trips))
	for c, round := range rounds {
		for _, run := range round.Runs {
			circulationOf[run.Trip] = c + 1
		}
	}
	clock := clockIn(unitSeconds(m))
	period := text(fmt.Sprintf("%d s", m.Period*unitSeconds(m)))
	if minutes := m.Period * unitSeconds(m) / 60; minutes*60 == m.Period*unitSeconds(m) {
		period = text(fmt.Sprintf("%d min", minutes))
	}
	p.made = func(yield func([]cell) bool) {
		var cells []cell
		period := period // on the first row only
		for trip, events := range times {
			route := m.RouteOf(trip)
			for i := 0; events != nil && i <= len(route.Legs); i++ {
				stop, arrival, departure, pass := m.Stops[route.Legs[0].From], cell{}, cell{}, false
				if i > 0 {
					stop, arrival, pass = m.Stops[route.Legs[i-1].To], clock(events[2*i-1]), route.Legs[i-1].Pass
				}
				if i < len(route.Legs) {
					departure = clock(events[2*i])
				}
				if stop.Name == stop.ID {
					stop.Name = ""
				}
				line := &m.Source.Lines[route.Line]
				cells = append(cells[:0], text(line.ID), text(route.Direction), whole(m.Trips[trip].Repetition+1), text(stop.ID), text(stop.Name), arrival, departure,
					unlessZero(pass, yesNo), unlessZero(circulationOf[trip], whole), text(line.Fleet), period)
				if !yield(cells) {
					return
				}
				period = cell{}
			}
		}
	}
	return p.dropEmptyColumns()
}

// circulationsPage follows one vehicle once round each circulation.
func circulationsPage(m *model.Model, result *plan.Plan, times model.Times, rounds []rollout.Round) *page {
	p := &page{name: "Circulations", title: summary(m.Source, result), fields: []field.Role{
		field.Circulation, field.Vehicles, field.Fleet, field.Line, field.Direction, field.Repetition,
		field.From, field.Departure, field.To, field.Arrival, "turn", "slack",
	}}
	clock := clockIn(unitSeconds(m))
	span := clock
	if unitSeconds(m)%60 == 0 {
		span = func(units int) cell { return whole(units * unitSeconds(m) / 60) }
		p.fields = slices.Replace(p.fields, len(p.fields)-2, len(p.fields), "turn (min)", "slack (min)")
	}
	p.made = func(yield func([]cell) bool) {
		var cells []cell
		for c, round := range rounds {
			vehicles := whole(round.Vehicles) // on the first row only, so that the column adds up to the fleet
			for i, run := range round.Runs {
				route, events := m.RouteOf(run.Trip), times[run.Trip]
				line, slack := &m.Source.Lines[route.Line], m.Wait(times, run.Trip, round.Runs[(i+1)%len(round.Runs)].Trip)
				cells = append(cells[:0], whole(c+1), vehicles, text(line.Fleet), text(line.ID), text(route.Direction), whole(m.Trips[run.Trip].Repetition+1),
					text(m.Stops[route.Legs[0].From].Name), clock(events[0]+run.Shift),
					text(m.Stops[route.Legs[len(route.Legs)-1].To].Name), clock(events[len(events)-1]+run.Shift),
					span(route.Turnaround+slack), span(slack))
				if !yield(cells) {
					return
				}
				vehicles = cell{}
			}
		}
	}
	return p.dropEmptyColumns()
}

func summary(l *lineplan.LinePlan, result *plan.Plan) string {
	proof := "proven minimal"
	if result.Status != plan.Optimal {
		proof = fmt.Sprintf("at least %d are needed", result.LowerBound)
	}
	return fmt.Sprintf("%s: %s, %s", cmp.Or(l.Name, "Plan"), words.Count(result.Vehicles, "vehicle"), proof)
}
