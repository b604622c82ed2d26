package gtfs

import (
	"cmp"
	"slices"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const (
	defaultRunAllowance   = "10%"
	defaultDwellAllowance = "1m"
)

// builder makes the line plan and today's timetable.
type builder struct {
	*feed
	period, unit int // seconds
	turnaround   dayplan.Turnaround
	blocks       publishedBlocks

	periodic    []*periodicTrip
	standingFor map[*trip][]*periodicTrip // by the trips of the feed that they repeat

	linePlan    *lineplan.LinePlan
	run, dwell  source.Allowance
	used        []bool        // by stop
	leastChange map[int32]int // seconds, by stop
}

func (f *feed) build(e *excerpt, blocks publishedBlocks) (err error) {
	b := builder{
		feed: f, period: e.period, unit: unitOf(e.kept, f.options), turnaround: f.in.Feed.Day.Turnaround, blocks: blocks,
		standingFor: map[*trip][]*periodicTrip{}, used: make([]bool, len(f.stops)), leastChange: map[int32]int{},
	}
	b.linePlan = &lineplan.LinePlan{Format: lineplan.Format, Period: b.period / b.unit, UnitSeconds: b.unit % minute}
	if b.run, b.dwell, err = f.options.Allowances(b.linePlan.Unit(), defaultRunAllowance, defaultDwellAllowance); err != nil {
		return err
	}
	b.linePlan.Defaults.Dwell = b.dwell.Around(0, 0)
	b.layOut(e.kept)
	b.linkThrough()
	patterns := groupTrips(b.periodic, b.period, b.unit)
	slices.SortStableFunc(patterns, func(x, y []*group) int { return b.compare(x[0], y[0]) })
	groups := slices.Concat(patterns...)
	b.addGuards(patterns)
	b.addLines(pairGroups(groups))
	b.requireThrough(groups)
	b.markTransfers()
	b.markLayovers()
	b.addStops()
	f.in.LinePlan = b.linePlan
	b.noteLinePlan()
	return cmp.Or(b.learnEmptyRuns(), f.ctx.Err())
}

// layOut makes the trips of the period, and spaces those of a headway evenly.
func (b *builder) layOut(kept []series) {
	for _, s := range kept {
		first := len(b.periodic)
		for k := range s.trips {
			start := s.start - model.Mod(s.start, b.unit) + k*b.linePlan.Period/s.trips*b.unit
			b.periodic = append(b.periodic, &periodicTrip{run: run{s.trip, start}})
		}
		for _, t := range slices.Compact(s.like) {
			b.standingFor[t] = append(b.standingFor[t], b.periodic[first:]...)
		}
	}
}

func (b *builder) addStops() {
	for i, s := range b.stops {
		if !b.used[i] {
			continue
		}
		entry := s.entry()
		if least, given := b.leastChange[int32(i)]; given {
			entry.MinTransfer = new(model.CeilDiv(least, b.unit))
		}
		b.linePlan.Stops = append(b.linePlan.Stops, entry)
	}
	slices.SortFunc(b.linePlan.Stops, func(x, y lineplan.Stop) int { return cmp.Compare(x.ID, y.ID) })
}

// compare orders groups by what they are, not by where the feed lists them.
func (b *builder) compare(x, y *group) int {
	xLabel, yLabel := x.trip.route.label(), y.trip.route.label()
	return cmp.Or(
		cmp.Compare(x.trip.route.fleet, y.trip.route.fleet),
		cmp.Compare(len(xLabel), len(yLabel)), // 9 before 10
		cmp.Compare(xLabel, yLabel),
		slices.CompareFunc(x.trip.calls, y.trip.calls, func(p, q call) int { return cmp.Compare(b.stops[p.stop].id, b.stops[q.stop].id) }),
		cmp.Compare(x.trip.id, y.trip.id))
}

func (b *builder) addGuards(patterns [][]*group) {
	wanted, _ := table.ParseUnits(cmp.Or(b.options.Headway, "0"), b.linePlan.Unit()) // Read's caller reports a bad value
	names := source.Names{}
	for _, groups := range patterns {
		gap, t := leastGap(groups, b.linePlan.Period), groups[0].trip
		if gap <= wanted || t.empty() {
			continue
		}
		from, to := b.stops[t.calls[0].stop], b.stops[t.calls[1].stop]
		guard := lineplan.Track{ID: names.Take("interval of " + t.route.label() + " from " + from.label()), From: from.id, To: to.id, Headway: &gap}
		b.linePlan.Tracks = append(b.linePlan.Tracks, guard)
		for _, g := range groups {
			g.guard = &guard
		}
	}
}

func (b *builder) addLines(lines [][]*group) {
	linesOf, names := map[string]int{}, source.Names{}
	b.in.Marks.RoadLines = map[string]bool{}
	for _, directions := range lines {
		linesOf[directions[0].trip.route.label()]++
	}
	for _, directions := range lines {
		forward := directions[0]
		r := forward.trip.route
		ends := b.stops[forward.trip.first().stop].label() + " – " + b.stops[forward.trip.last().stop].label()
		line := lineplan.Line{
			ID: r.label(), Name: ends, Fleet: r.fleet, Frequency: len(forward.starts),
			OneWay: len(directions) == 1, Empty: forward.trip.empty(), Forward: b.calls(forward),
			Turnaround: b.ownTurnaround(directions),
		}
		if linesOf[line.ID] > 1 {
			line.ID, line.Name = line.ID+" "+ends, ""
		}
		line.ID = names.Take(line.ID)
		if !forward.even {
			line.Spacing = lineplan.Free
		}
		b.addTrips(line.ID, plan.Forward, forward)
		if !line.OneWay {
			line.Backward = b.calls(directions[1])
			b.addTrips(line.ID, plan.Backward, directions[1])
		}
		b.linePlan.Lines = append(b.linePlan.Lines, line)
		b.in.Marks.RoadLines[line.ID] = slices.Contains([]string{"bus", "trolleybus", "ferry"}, modeName(r.Type))
		b.in.Feed.Routes[line.ID], b.in.Feed.Agencies[line.ID] = r.Route, r.operator()
	}
}

// ownTurnaround is none for a line that runs through, and a share is that of its longer direction.
func (b *builder) ownTurnaround(directions []*group) *int {
	if directions[0].runsThrough() {
		return new(0)
	} else if b.turnaround.Percent == 0 {
		return nil
	}
	return new(model.CeilDiv(max(b.turnaroundAfter(directions[0].trip), b.turnaroundAfter(directions[len(directions)-1].trip)), b.unit))
}

func (b *builder) calls(g *group) []lineplan.Call {
	calls := make([]lineplan.Call, len(g.trip.calls))
	for i, c := range g.trip.calls {
		calls[i].Stop, b.used[c.stop] = b.stops[c.stop].id, true
		if i == 0 {
			continue
		}
		run := g.events[2*i-1] - g.events[2*i-2]
		calls[i].Run = new(b.run.Around(run, run))
		if i == len(calls)-1 {
			break
		}
		stay := g.events[2*i] - g.events[2*i-1]
		dwell := b.dwell.Around(stay, stay)
		if calls[i].Pass = c.pass; c.pass {
			dwell = lineplan.Duration{Min: stay, Max: stay}
		}
		if dwell != b.linePlan.Defaults.Dwell {
			calls[i].Dwell = &dwell
		}
	}
	if g.guard != nil {
		calls[1].Track = g.guard.ID
	}
	return calls
}

func (b *builder) addTrips(line string, direction plan.Direction, g *group) {
	stops := make([]string, len(g.trip.calls))
	for i, c := range g.trip.calls {
		stops[i] = b.stops[c.stop].id
	}
	g.line, g.name = line, line+"/"+string(direction)
	for k, start := range g.starts {
		b.recordVisits(g.trips[k].id(), g.trips[k].trip, func(served int32) string { return b.stops[b.standsFor[served]].id })
		b.in.Timetable = append(b.in.Timetable, source.NewTrip(line, direction, k+1, stops, start, g.events))
	}
}
