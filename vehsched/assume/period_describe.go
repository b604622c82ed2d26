package assume

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Assumptions returns all that the run assumes, each row with its source and evidence.
// Applied in place of the rows that were given, they make the same line plan.
func (p *Applied) Assumptions() *Set {
	d := describer{periodApplier: p.named(), m: model.New(p.LinePlan), todays: p}
	s := p.applier.rows.asGiven()
	s.Turnarounds = d.turnarounds(s.Turnarounds)
	s.Lines = d.lineRows()
	s.EmptyRuns = append(s.EmptyRuns, d.addedRuns()...)
	s.Tracks = d.tracks()
	s.Stops = d.stopRows()
	s.Connections = append(without(s.Connections, func(row Connection) bool { return !isNo(row.Keep) }), d.connections()...)
	s.Turns = d.turns()
	return s
}

type describer struct {
	*periodApplier
	m      *model.Model // under the assumptions
	todays *Applied
}

func origin(source Source, format string, values ...any) Origin {
	return Origin{Source: source, Evidence: fmt.Sprintf(format, values...)}
}

// asGiven returns a copy in which each row is marked as the planner's own.
func (s *Set) asGiven() *Set {
	given := s.numbered()
	for _, table := range tables {
		for _, row := range given.rows(table) {
			*row.origin() = origin(FromFile, "")
		}
	}
	return given
}

// originOf tells a value that a row has set from one that is kept, and from the input's own.
func (d describer) originOf(what subject, kept bool, evidence string) Origin {
	switch {
	case d.written[what]:
		return origin(FromFile, "")
	case kept:
		return origin(FromToday, "%s", evidence)
	}
	return origin(FromInput, "")
}

func (a *periodApplier) stopName(id string) string {
	return a.stops.spelling(slices.Index(a.stopIDs, id), id, entryOf(a.l, id).Name)
}

func (d describer) lineRows() []Line {
	given := map[string]Line{}
	for item, row := range new(messages).joinedLines(d.rows.Lines, d.lines) {
		given[d.lineIDs[item]] = row
	}
	var rows []Line
	for _, line := range d.l.Lines {
		if d.added[line.ID] {
			continue
		}
		row, listed := given[line.ID]
		row.Line = line.ID
		row.Group = line.Fleet
		row.Origin = origin(FromInput, "")
		if slices.Contains(d.Near.Frozen, line.ID) && line.RunsToday() {
			row.Frozen = new(true)
			row.Source = FromFlag
		}
		switch {
		case listed || d.lines.ids[line.ID][0] >= len(d.given.LinePlan.Lines):
			row.Source = FromFile
		case line.Fleet == "" && row.Frozen == nil:
			row.Origin = origin(FromDefault, "the lines without a group share their vehicles")
		}
		rows = append(rows, row)
	}
	return rows
}

// addedRuns describes the empty runs that balance the terminals, unless a row does.
func (d describer) addedRuns() []EmptyRun {
	stated := map[[2]string]bool{}
	for _, run := range (&periodApplier{rows: d.rows, stops: d.stops, stopIDs: d.stopIDs, unit: d.unit}).emptyRuns() {
		stated[[2]string{run.From, run.To}] = true
	}
	var rows []EmptyRun
	for _, line := range d.l.Lines {
		ends := [2]string{line.Forward[0].Stop, line.Forward[1].Stop}
		if !d.added[line.ID] || stated[ends] {
			continue
		}
		stated[ends] = true
		rows = append(rows, EmptyRun{
			From: d.stopName(ends[0]), To: d.stopName(ends[1]), Minutes: d.unit.minutes(line.Forward[1].Run.Min),
			Origin: origin(FromDefault, "the quickest way, for %s a period to balance the terminals", words.Count(line.Frequency, "trip")),
		})
	}
	return rows
}

// tracks leaves out those that ask nothing of their trips.
func (d describer) tracks() []Track {
	var rows []Track
	listed := map[section]bool{}
	input := &periodApplier{l: d.unkept}
	for _, route := range d.m.Routes {
		for _, leg := range route.Legs {
			s := d.sectionAt(d.m, leg.Track)
			if listed[s] || d.l.Lines[route.Line].Empty {
				continue
			}
			listed[s] = true
			track, what := d.trackOf(s), about(tracksTable, s.low, s.high, s.id)
			if !track.Single && !track.Double && *track.Headway == 0 && *track.Overtaking && !d.written[what] {
				continue
			}
			row := Track{From: d.stopName(d.m.Stops[leg.From].ID), To: d.stopName(d.m.Stops[leg.To].ID), ID: s.id, Headway: d.unit.minutes(*track.Headway)}
			if track.Single || track.Double {
				row.Single = &track.Single
			}
			if !*track.Overtaking || d.overtakes[s] {
				row.Overtaking = track.Overtaking
			}
			row.Origin = d.originOf(what, *input.trackOf(s).Overtaking != *track.Overtaking, "no trip overtakes there today")
			if row.Source == FromInput && d.Reading.HeadwayFlag && input.trackIndex(s) < 0 {
				row.Source = FromFlag
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func (d describer) stopRows() []Stop {
	minutes := func(units *int) *float64 {
		if units == nil {
			return nil
		}
		return d.unit.minutes(*units)
	}
	var rows []Stop
	for _, stop := range d.l.Stops {
		what := about(stopsTable, stop.ID)
		if d.stops.ids[stop.ID] == nil || stop.Platforms == nil && stop.MaxTurn == nil && stop.MinTransfer == nil && !d.written[what] {
			continue
		}
		kept := stop.Platforms != nil && entryOf(d.unkept, stop.ID).Platforms == nil
		rows = append(rows, Stop{
			Stop: d.stopName(stop.ID), Platforms: stop.Platforms, MaxTurn: minutes(stop.MaxTurn), MinTransfer: minutes(stop.MinTransfer),
			Origin: d.originOf(what, kept, "the input's platforms, or today's need where that is more"),
		})
	}
	return rows
}

// connections leaves out those whose wait is counted from before the arrival, which no row can say.
func (d describer) connections() []Connection {
	required := map[subject]bool{}
	for _, c := range changesOf(d.unkept) {
		required[c.subject()] = true
	}
	var rows []Connection
	for _, c := range changesOf(d.l) {
		row := Connection{Stop: d.stopName(c.stop), From: c.from, To: c.to, Least: d.unit.minutes(c.wait.Min), Most: d.unit.minutes(c.wait.Max)}
		row.Origin = d.originOf(c.subject(), !required[c.subject()], "passengers can make this change today")
		if *row.Least >= 0 && *row.Most <= mostMinutes {
			rows = append(rows, row)
		}
	}
	return rows
}

// turns leaves out those with a choice among several trips, which no row can say.
func (d describer) turns() []Turn {
	var rows []Turn
	add := func(turn lineplan.Turn, to string, fixed bool) {
		if d.meet(parseTrips(turn.From), parseTrips(to)) {
			rows = append(rows, Turn{From: turn.From, To: to, Keep: &fixed, Origin: d.originOf(about(turnsTable, turn.From, to), false, "")})
		}
	}
	for _, turn := range d.l.Turns {
		if len(turn.Only) == 1 {
			add(turn, turn.Only[0], true)
		}
		for _, to := range turn.Never {
			add(turn, to, false)
		}
	}
	return rows
}

// Beyond returns the given rows, less the turnarounds and empty runs that only say what the period has anyway.
// Those were found in the period, so they are not meant for the whole day.
func (p *Applied) Beyond() *Set {
	a := p.applier
	s := a.rows.numbered()
	s.Turnarounds = without(s.Turnarounds, func(row Turnaround) bool {
		return a.restated[place{turnaroundsTable, row.Origin}] && slices.ContainsFunc(a.rules, func(r *rule) bool { return r.Origin == row.Origin && r.held })
	})
	s.EmptyRuns = without(s.EmptyRuns, func(row EmptyRun) bool { return a.restated[place{emptyRunsTable, row.Origin}] })
	return s
}
