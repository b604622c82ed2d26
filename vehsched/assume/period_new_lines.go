package assume

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// nameNewLines lets other rows name the new lines and their new stops. A stop that
// looks like a slip counts as new only if the table of stops has it too.
func (a *periodApplier) nameNewLines() {
	a.rows.NewLines = slices.DeleteFunc(a.rows.NewLines, func(row NewLine) bool {
		at := place{newLinesTable, row.Origin}
		if a.lines.ids[row.ID] != nil {
			a.fail(at.says("id", "the input has a line %q already", row.ID))
			return true
		}
		a.addLineName(row.ID, row.Name)
		for _, call := range slices.Concat(row.Forward, row.Backward) {
			if a.stops.lookUp(call.Stop) != nil {
				continue
			}
			declared := slices.ContainsFunc(a.rows.Stops, func(stop Stop) bool { return folded(stop.Stop) == folded(call.Stop) })
			nearest := suggest.Nearest(call.Stop, a.stops.known)
			if !declared && nearest != "" {
				a.fail(at.of(call).says("stop", "no stop has the ID or name %.60q, and a new one needs a row in stops", call.Stop).offering(nearest))
			} else if !declared {
				a.warn(at.of(call).says("stop", "%q is taken for a new stop, as no line calls there today", call.Stop))
			}
			a.addStopName(call.Stop)
		}
		return false
	})
}

func (a *periodApplier) addNewLines() {
	today := model.New(a.kept)
	for _, row := range a.rows.NewLines {
		at := place{newLinesTable, row.Origin}
		faults := len(a.faults)
		line := lineplan.Line{
			ID: row.ID, Name: row.Name, Frequency: valueOr(row.Frequency, 0), Spacing: row.Spacing, Fleet: row.Fleet,
			OneWay: isYes(row.OneWay), Empty: isYes(row.Empty), New: true,
			Forward: a.newCalls(at, today, row.Forward), Backward: a.newCalls(at, today, row.Backward),
		}
		line.Turnaround = a.newTurnaround(at, row)
		if row.Symmetry != nil {
			line.Symmetry = new(*row.Symmetry * float64(minute/a.unit))
		}
		if len(a.faults) > faults {
			continue
		}
		alone := lineplan.LinePlan{Period: a.l.Period, Tracks: a.l.Tracks, Lines: []lineplan.Line{line}}
		if err := alone.Validate(); err != nil {
			a.fail(at.says("", "%v", err))
			continue
		}
		a.warnOfLoneLine(at, line)
		a.l.Lines = append(a.l.Lines, line)
	}
}

func (a *periodApplier) warnOfLoneLine(at place, line lineplan.Line) {
	var fleets []string
	for _, other := range a.l.Lines {
		fleets = append(fleets, other.Fleet)
	}
	regrouped := slices.ContainsFunc(a.rows.Lines, func(row Line) bool { return row.Line == line.ID && row.Group != "" })
	if !slices.Contains(fleets, line.Fleet) && !regrouped {
		a.warn(at.says("fleet", "line %q shares vehicles with no other line, as none is in its group", line.ID).offering(suggest.Nearest(line.Fleet, fleets)))
	}
}

// newTurnaround keeps a new line from turning in no time where the other lines may not.
func (a *periodApplier) newTurnaround(at place, row NewLine) *int {
	if row.Turnaround != nil {
		return new(a.roundedUp(at, "turnaround", *row.Turnaround))
	}
	if a.Today.Marks.TurnaroundGiven && !a.Reading.Categories || a.l.Defaults.Turnaround > 0 {
		return nil
	}
	var ofFleet, ofAny *int
	for _, line := range a.unkept.Lines {
		if !a.Reading.Categories || line.Turnaround == nil || line.Empty || a.runsThrough(line.ID+"/forward") {
			continue
		}
		ofAny = new(max(valueOr(ofAny, 0), *line.Turnaround))
		if line.Fleet == row.Fleet {
			ofFleet = new(max(valueOr(ofFleet, 0), *line.Turnaround))
		}
	}
	if ofAny == nil && !a.Today.Marks.TurnaroundGiven && a.Keep.Has(keep.Layovers) {
		return new(a.unit.atMost(keep.LongestLayover.Minutes()))
	}
	return cmp.Or(ofFleet, ofAny)
}

func (a *periodApplier) newCalls(line place, today *model.Model, rows []Call) []lineplan.Call {
	var calls []lineplan.Call
	for i, row := range rows {
		at := line.of(row)
		stop, found := a.findOne(a.stops, at, "stop", row.Stop)
		if !found {
			return nil
		}
		call := lineplan.Call{Stop: a.stopIDs[stop], Track: row.Track, Pass: isYes(row.Pass), Run: a.duration(at, "run", row.Run)}
		if i > 0 {
			calls = append(calls, a.wayTo(at, today, calls[len(calls)-1].Stop, &call)...)
		}
		if row.Dwell != nil || i+1 == len(rows) {
			call.Dwell = a.duration(at, "dwell", row.Dwell)
		}
		calls = append(calls, call)
	}
	return calls
}

func (a *periodApplier) duration(at place, column string, minutes *Range) *lineplan.Duration {
	if minutes == nil {
		return nil
	}
	least := a.roundedUp(at, column, minutes.Min)
	return &lineplan.Duration{Min: least, Max: max(least, a.unit.atMost(minutes.Max))}
}

// wayTo gives a call without a run the times of today's quickest line there, and returns the stops that it passes on the way.
func (a *periodApplier) wayTo(at place, today *model.Model, from string, call *lineplan.Call) (passes []lineplan.Call) {
	ways := waysBetween(today, from, call.Stop)
	if call.Run != nil {
		direct := slices.ContainsFunc(ways, func(legs []model.Leg) bool { return len(legs) == 1 })
		if len(ways) > 0 && !direct {
			a.warn(at.says("run", "from %s to %s the line gets a track of its own; name the stops between them, or leave the run blank, to use today's", from, call.Stop))
		}
		return nil
	}
	if len(ways) == 0 {
		a.fail(at.says("run", "it is missing, and no line runs from %s to %s today", from, call.Stop))
		return nil
	}
	quickest := slices.MinFunc(ways, func(p, q []model.Leg) int { return runningTime(p) - runningTime(q) })
	for _, leg := range quickest {
		pass := lineplan.Call{Stop: today.Stops[leg.To].ID, Run: &leg.Run, Dwell: &lineplan.Duration{}, Pass: true}
		if !a.Reading.Derived {
			pass.Track = today.Tracks[leg.Track].ID
		}
		passes = append(passes, pass)
	}
	last := passes[len(passes)-1]
	call.Run = last.Run
	call.Track = cmp.Or(call.Track, last.Track)
	if dwell := quickest[len(quickest)-1].Dwell; dwell.Max > 0 && !call.Pass {
		call.Dwell = &dwell
	}
	return passes[:len(passes)-1]
}

func runningTime(legs []model.Leg) int {
	total := 0
	for _, leg := range legs {
		total += leg.Run.Min
	}
	return total
}

// waysBetween returns the legs on which each line with passengers gets from one stop to another, without a loop.
func waysBetween(m *model.Model, from, to string) [][]model.Leg {
	var ways [][]model.Leg
	for _, route := range m.Routes {
		if m.Source.Lines[route.Line].Empty {
			continue
		}
		start := -1
		for i, leg := range route.Legs {
			if m.Stops[leg.From].ID == from {
				start = i
			}
			if m.Stops[leg.To].ID == to && start >= 0 {
				ways = append(ways, route.Legs[start:i+1])
				start = -1
			}
		}
	}
	return ways
}
