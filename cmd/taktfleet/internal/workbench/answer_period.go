package workbench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// periodNames calls lines and stops as a planner does.
type periodNames struct {
	linePlan *lineplan.LinePlan
	lines    map[string]string
	stops    map[string]string
}

func namesOf(l *lineplan.LinePlan) periodNames {
	n := periodNames{linePlan: l, lines: l.Labels(), stops: map[string]string{}}
	for _, stop := range l.Stops {
		n.stops[stop.ID] = stop.Name
	}
	return n
}

func (n periodNames) stop(call plan.Call) string { return cmp.Or(n.stops[call.Stop], call.Stop) }

// end describes a trip at one of its ends, by its minute there and the stop at its other end.
func (n periodNames) end(trip plan.Trip, here plan.Call, time int, preposition string, there plan.Call) tripEnd {
	time %= n.linePlan.Period
	minute := int(n.linePlan.Unit().Seconds()) * time / 60
	label := fmt.Sprintf(":%02d %s %s %s", minute, n.lines[trip.Line], preposition, n.stop(there))
	return tripEnd{Trip: trip.ID, Label: label, Stop: n.stop(here), Time: time}
}

func (n periodNames) turn(from, to plan.Trip) turn {
	arrival := from.Calls[len(from.Calls)-1]
	departure := to.Calls[0]
	return turn{
		Arrival:   n.end(from, arrival, *arrival.Arrival, "from", from.Calls[0]),
		Departure: n.end(to, departure, *departure.Departure, "to", to.Calls[len(to.Calls)-1]),
	}
}

func (n periodNames) turns(p *plan.Plan) []turn {
	trips := map[string]plan.Trip{}
	for _, trip := range p.Trips {
		trips[trip.ID] = trip
	}
	var turns []turn
	for _, c := range p.Circulations {
		for i, id := range c.Trips {
			turns = append(turns, n.turn(trips[id], trips[c.Trips[(i+1)%len(c.Trips)]]))
		}
	}
	sortTurns(turns)
	return turns
}

func sortTurns(turns []turn) {
	slices.SortStableFunc(turns, func(a, b turn) int {
		return cmp.Or(cmp.Compare(a.Arrival.Stop, b.Arrival.Stop), a.Arrival.Time-b.Arrival.Time)
	})
}

func (n periodNames) movables(today []plan.Trip) []movable {
	var all []movable
	first := map[string]int{} // of each line
	for _, trip := range today {
		if trip.Repetition != 1 {
			continue
		}
		next := movable{
			Target: trip.Line + "/" + string(trip.Direction),
			Label:  n.lines[trip.Line] + " to " + n.stop(trip.Calls[len(trip.Calls)-1]),
		}
		if i, hasBack := first[trip.Line]; hasBack {
			next.Back = all[i].Target
			all[i].Back = next.Target
		}
		first[trip.Line] = len(all)
		all = append(all, next)
	}
	return all
}

func (a *answer) addPeriod(result *job.PeriodResult) {
	names := namesOf(result.LinePlan)
	a.Details.Conflict = result.Plan.Conflict
	a.Details.Movables = names.movables(result.Period.Timetable)
	if !result.Plan.Found() {
		return
	}
	a.Brief.Broken = len(plan.Verify(result.LinePlan, result.Plan)) > 0
	a.Details.Turns = names.turns(result.Plan)
	a.addFigure("By fleet", fleetWords(result.LinePlan, result.Plan))
	if result.Comparison != nil {
		a.addFigure("Lines moved", fmt.Sprintf("%d of %d", len(result.Comparison.Shifts), result.Comparison.Lines))
		a.Details.GivenUp = lossesOf(result.Comparison.GivenUp)
	}
}

// fleetWords is empty for a plan of one fleet.
func fleetWords(l *lineplan.LinePlan, p *plan.Plan) string {
	outlines, err := plan.Outlines(l, p.Circulations, p.Trips)
	vehicles := map[string]int{}
	for i, outline := range outlines {
		vehicles[cmp.Or(outline.Fleet, "others")] += p.Circulations[i].Vehicles
	}
	if err != nil || len(vehicles) < 2 {
		return ""
	}
	var parts []string
	for _, fleet := range slices.Sorted(maps.Keys(vehicles)) {
		parts = append(parts, fmt.Sprint(fleet, " ", vehicles[fleet]))
	}
	return words.SomeOf(parts, 8)
}

func (a *answer) addAdvice(result *job.PeriodSavings) {
	found := result.Found
	l := result.LinePlan
	a.Details.Today = found.TodayVehicles
	a.Details.RuledOut = found.RuledOutText()
	if found.Reserve != nil {
		a.Details.Reserve = found.Reserve.Text
	}
	if result.Step != nil {
		a.Details.WrittenStep = result.Step.Vehicles
	}
	for _, s := range found.Steps {
		shown := step{Vehicles: s.Vehicles, Effort: words.Counted(s.ChangedLines, "line"), Proven: s.Proven, GivenUp: lossesOf(s.GivenUp)}
		shown.Figures = []figure{
			{"Largest shift", words.Minutes(s.LargestShift, l)},
			{"Tight turns", fmt.Sprint(s.TightTurns())},
		}
		shown.Figures = append(shown.Figures, knockOnFigures(s.KnockOn, found.TodayKnockOn)...)
		for _, c := range s.Changes {
			offered := change{
				Number: c.Number, Text: c.Text, Details: c.Details,
				Alone: len(s.Changes) > 1 && slices.ContainsFunc(found.Independent, func(o advice.Option) bool { return o.Number == c.Number }),
			}
			if open := slices.DeleteFunc(slices.Clone(c.Lines), result.Period.HasMoved); len(open) > 0 {
				offered.Accept = accepting(l, c.Moves, open)
				offered.Refuse = freezing(open...)
			}
			shown.Changes = append(shown.Changes, offered)
		}
		slices.SortFunc(shown.Changes, func(a, b change) int { return a.Number - b.Number })
		a.Details.Steps = append(a.Details.Steps, shown)
	}
	for i, w := range found.Ways {
		offered := way{Text: w.Text, Vehicles: w.Vehicles}
		if slices.ContainsFunc(w.Lines, result.Period.HasMoved) {
			offered.Text += "; for that, take your move back"
		} else {
			offered.Take = taking(result.WayAssumptions(i), w.Settings)
		}
		a.Details.Ways = append(a.Details.Ways, offered)
	}
}

// accepting makes the moves of some lines. It names a whole direction where all of its trips move alike.
func accepting(l *lineplan.LinePlan, moves []advice.Move, lines []string) *decision {
	d := &decision{}
	for _, move := range moves {
		if !slices.Contains(lines, move.Line) {
			continue
		}
		targets := move.Trips
		i := slices.IndexFunc(l.Lines, func(line lineplan.Line) bool { return line.ID == move.Line })
		if len(move.Trips) == max(l.Lines[i].Frequency, 1) {
			targets = []string{move.Line + "/" + string(move.Direction)}
		}
		for _, target := range targets {
			d.Move = append(d.Move, job.MoveText(target, move.Shifts, l.Unit()))
		}
	}
	return d
}
