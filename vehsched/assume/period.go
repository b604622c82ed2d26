package assume

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Period is a line plan before the assumptions, with what a run asks of it.
// Only LinePlan is required.
type Period struct {
	LinePlan *lineplan.LinePlan
	Today    vehsched.Today
	// Keep is carried out along with the rows, since these overrule what it finds.
	Keep keep.Set
	Near plan.Near
	// Reading is what package format knows of the input beyond its line plan.
	Reading Reading
}

// Reading says how a line plan came about.
type Reading struct {
	// TurnaroundFlag says that the run has its own default turnaround, which replaces that of the rows.
	// HeadwayFlag says the same of the default headway.
	TurnaroundFlag, HeadwayFlag bool
	// Balances says that empty runs are added where terminals do not balance. The last AddedRuns lines are such.
	Balances  bool
	AddedRuns int
	// Categories says that the lines have their turnarounds from a category, which a default replaces.
	Categories bool
	// Derived says that the line plan was made from timed trips. Its fixed turns are then trips that run
	// through, and its named tracks only keep the trips of a route apart.
	Derived bool
	// Lines and Stops have further names by ID, such as that of a line's route, or those of a terminal's stops.
	Lines, Stops map[string][]string
	// Idle are names that the input has, though not in this period.
	Idle []string
}

// Applied is a line plan under assumptions, with what is kept as its requirements.
type Applied struct {
	LinePlan *lineplan.LinePlan
	// Today lacks the lines that are edited, and Near has the limits of the rows too.
	Today vehsched.Today
	Near  plan.Near
	// Unkept and Kept are the line plan just before and after Keep.
	Unkept, Kept *lineplan.LinePlan
	// WhatIf says that lines are edited, dropped or new. Today's fleet is then counted with Unedited,
	// which has today's lines under the turnarounds and groups of the rows, and with its TodaysTrips.
	WhatIf      bool
	Unedited    *lineplan.LinePlan
	TodaysTrips []plan.Trip
	// Notices name the empty runs that were added, and warn of rows that have no effect.
	Notices []notice.Notice

	applier *periodApplier
}

// subject is what a row of a table is about, in IDs.
type subject struct {
	table *Table
	keys  [3]string
}

func about(table *Table, keys ...string) subject {
	s := subject{table: table}
	copy(s.keys[:], keys)
	return s
}

type periodApplier struct {
	Period
	messages
	rows  *Set
	l     *lineplan.LinePlan
	unit  unit
	notes []notice.Notice

	// The directories number the lines and stops as lineIDs and stopIDs do. They have the new lines too.
	lines, stops     *directory
	lineIDs, stopIDs []string
	name             func()          // makes them, once
	added            map[string]bool // the empty runs that balance the terminals
	free             map[string]bool // the lines that are edited or dropped
	dropped          map[string]bool

	given      Period // as it came
	unkept     *lineplan.LinePlan
	kept       *lineplan.LinePlan
	defaultRow *Turnaround
	rules      rules
	// restated are the rows of turnarounds and empty_runs that say what holds anyway.
	restated map[place]bool
	// written are the things that a row has set.
	written   map[subject]bool
	overtakes map[section]bool // a row allows it
}

// Apply lays the assumptions over a line plan, and keeps what is asked of today's timetable.
// What it is given stays as it is, and shares memory with the result. An error about rows is an [Errors].
//
// Rows that change what today's trips mean, such as groups, come first. What is kept is then
// found in today's whole timetable, and all other rows overrule it.
func (s *Set) Apply(ctx context.Context, p Period) (*Applied, error) {
	if p.LinePlan == nil {
		return nil, errors.New("there is no line plan to apply the assumptions to")
	}
	if err := p.LinePlan.Validate(); err != nil {
		return nil, err
	}
	a := newPeriodApplier(s, p)
	a.refuse()
	lines := a.joinedLines(a.rows.Lines, a.lines)
	regrouped := a.setGroups(lines)
	slower := a.setDefault()
	a.setBeforeKeeping()
	runs := a.emptyRuns()
	a.balance(runs, regrouped || slower)
	if err := a.keep(ctx); err != nil {
		return nil, errors.Join(a.faults.orNil(), err)
	}
	applied := &Applied{Unkept: a.unkept, Kept: a.kept, Unedited: a.l, TodaysTrips: a.Today.Trips, applier: a}
	a.l = cloned(a.l)
	applied.WhatIf = a.whatIf(lines, runs)
	a.warnOfIdleRules(a.rules)
	a.setTracks()
	a.setStops()
	a.setConnections()
	a.setTurns()
	a.setLimits(lines)
	if err := a.finish(); err != nil {
		return nil, err
	}
	applied.LinePlan = a.l
	applied.Today = a.Today
	applied.Near = a.Near
	applied.Notices = append(a.notices(), a.notes...)
	return applied, nil
}

func newPeriodApplier(s *Set, p Period) *periodApplier {
	a := &periodApplier{
		Period: p, given: p, l: cloned(p.LinePlan), unit: unitOf(p.LinePlan.Unit()),
		added: map[string]bool{}, free: map[string]bool{}, dropped: map[string]bool{},
		restated: map[place]bool{}, written: map[subject]bool{}, overtakes: map[section]bool{},
	}
	a.rows, a.faults = s.usable()
	for _, line := range a.l.Lines[max(len(a.l.Lines)-p.Reading.AddedRuns, 0):] {
		a.added[line.ID] = true
	}
	a.name = sync.OnceFunc(func() { a.makeDirectories(s) })
	if !a.rows.IsEmpty() {
		a.name()
	}
	return a
}

// named returns the applier with its directories, which a run without rows makes only on demand.
func (p *Applied) named() *periodApplier {
	p.applier.name()
	return p.applier
}

// cloned returns a line plan whose lists may be changed. The calls of its lines are still shared.
func cloned(l *lineplan.LinePlan) *lineplan.LinePlan {
	c := *l
	c.Stops = slices.Clone(l.Stops)
	c.Tracks = slices.Clone(l.Tracks)
	c.Lines = slices.Clone(l.Lines)
	c.FixedTimes = slices.Clone(l.FixedTimes)
	c.Connections = slices.Clone(l.Connections)
	c.Intervals = slices.Clone(l.Intervals)
	c.Turns = slices.Clone(l.Turns)
	c.Activities = slices.Clone(l.Activities)
	return &c
}

func (a *periodApplier) makeDirectories(all *Set) {
	a.lines = newDirectory("line", a.Reading.Idle)
	labels := a.l.Labels()
	for _, line := range a.l.Lines {
		a.addLineName(line.ID, append([]string{line.Name, labels[line.ID]}, a.Reading.Lines[line.ID]...)...)
	}
	a.stops = newDirectory("stop", a.Reading.Idle)
	for _, stop := range model.New(a.l).Stops {
		a.addStopName(stop.ID, append([]string{stop.Name}, a.Reading.Stops[stop.ID]...)...)
	}
	for _, stop := range a.l.Stops {
		a.stops.idle[folded(stop.ID)] = true
		a.stops.idle[folded(stop.Name)] = true
	}
	for _, row := range all.rows(newLinesTable) {
		a.lines.idle[folded(row.field("id").String())] = true // also one that has a fault
	}
	for _, depot := range a.rows.Depots {
		a.stops.idle[folded(depot.ID)] = true
	}
	a.nameNewLines()
}

func (a *periodApplier) addLineName(id string, names ...string) {
	a.lines.add(len(a.lineIDs), id, names...)
	a.lineIDs = append(a.lineIDs, id)
}

func (a *periodApplier) addStopName(id string, names ...string) {
	a.stops.add(len(a.stopIDs), id, names...)
	a.stopIDs = append(a.stopIDs, id)
}

// line returns the line plan's entry, or nil for a line that is dropped or not yet added.
func (a *periodApplier) line(id string) *lineplan.Line {
	index := slices.IndexFunc(a.l.Lines, func(line lineplan.Line) bool { return line.ID == id })
	if index < 0 {
		return nil
	}
	return &a.l.Lines[index]
}

// stopEntry adds an entry where there is none.
func (a *periodApplier) stopEntry(id string) *lineplan.Stop {
	index := slices.IndexFunc(a.l.Stops, func(stop lineplan.Stop) bool { return stop.ID == id })
	if index < 0 {
		index = len(a.l.Stops)
		a.l.Stops = append(a.l.Stops, lineplan.Stop{ID: id})
	}
	return &a.l.Stops[index]
}

// refuse names what is about a whole day.
func (a *periodApplier) refuse() {
	const cause = "has no bearing on one period; it is for the blocks of a whole day"
	for _, table := range tables {
		if rows := a.rows.rows(table); !table.Period && len(rows) > 0 {
			a.warn(RowError{File: rows[0].origin().file, Table: table.Name, Cause: "the table " + cause})
		}
	}
	for _, row := range a.rows.Lines {
		if len(row.Vehicles) > 0 {
			a.warn(RowError{File: row.file, Table: linesTable.Name, Column: "vehicles", Cause: "the column " + cause})
		}
		if len(row.Depots) > 0 {
			a.warn(RowError{File: row.file, Table: linesTable.Name, Column: "depots", Cause: "the column " + cause})
		}
	}
	for _, row := range a.rows.Turnarounds {
		if row.timed() {
			a.warn(place{turnaroundsTable, row.Origin}.says("", "a row with a time of day %s", cause))
		}
	}
}

// keep finds the requirements of today's timetable, and then gives the trips the turnarounds of the rows.
func (a *periodApplier) keep(ctx context.Context) error {
	a.matchToday()
	a.unkept = a.l
	if len(a.Keep) > 0 {
		kept, err := vehsched.Keep(ctx, a.l, a.Today, vehsched.QualitiesOf(a.Keep)...)
		if err != nil {
			return err
		}
		a.l = kept
	}
	a.kept = a.l
	a.l = cloned(a.l)
	a.resolveTurnarounds()
	if !a.setTurnarounds() || !a.Keep.Has(keep.Platforms) {
		return nil
	}
	return a.keepPlatformsAgain(ctx)
}

// matchToday lets today's timetable be a plan that was made under these same edits.
func (a *periodApplier) matchToday() {
	if len(a.rows.Edits)+len(a.rows.NewLines) == 0 || len(a.Today.Trips) == 0 {
		return
	}
	trips := map[string]int{}
	for _, trip := range a.Today.Trips {
		trips[trip.Line]++
	}
	without := map[string]bool{}
	for _, row := range a.rows.NewLines {
		without[row.ID] = a.line(row.ID) == nil
	}
	for _, row := range a.rows.Edits {
		for _, item := range a.lines.lookUp(row.Line) {
			line := a.line(a.lineIDs[item])
			if line != nil && trips[line.ID] != max(line.Frequency, 1)*len(directionsOf(line)) {
				line.New = true
				without[line.ID] = true
			}
		}
	}
	a.forgetToday(without)
}

// keepPlatformsAgain raises the kept counts to what today's trips need under the turnarounds of the rows.
func (a *periodApplier) keepPlatformsAgain(ctx context.Context) error {
	open := cloned(a.l)
	for i := range open.Stops {
		if i >= len(a.unkept.Stops) || a.unkept.Stops[i].Platforms == nil {
			open.Stops[i].Platforms = nil
		}
	}
	again, err := vehsched.Keep(ctx, open, a.Today, vehsched.KeepPlatforms)
	if err != nil {
		return err
	}
	for i, stop := range again.Stops[:len(a.l.Stops)] {
		if valueOr(stop.Platforms, 0) > valueOr(a.l.Stops[i].Platforms, 0) {
			a.l.Stops[i].Platforms = stop.Platforms
		}
	}
	return nil
}

// forgetToday takes some lines out of today's timetable and its marks.
func (a *periodApplier) forgetToday(lines map[string]bool) {
	names := func(trips ...string) bool {
		return slices.ContainsFunc(trips, func(name string) bool { return lines[parseTrips(name).line] })
	}
	inActivity := func(activity lineplan.Activity) bool { return names(tripsOfActivity(activity)...) }
	inEvent := func(e lineplan.Event) bool { return names(e.Trips) }
	a.Today.Trips = without(a.Today.Trips, func(trip plan.Trip) bool { return lines[trip.Line] })
	if slices.ContainsFunc(a.Today.Circulations, func(c plan.Circulation) bool { return names(c.Trips...) }) {
		a.Today.Circulations = nil
	}
	marks := &a.Today.Marks
	marks.Connections = without(marks.Connections, func(c lineplan.Connection) bool { return names(c.From, c.To) })
	marks.Walks = without(marks.Walks, inActivity)
	marks.Hours = without(marks.Hours, inActivity)
	marks.LockedTimes = without(marks.LockedTimes, inEvent)
	marks.LockedRuns = without(marks.LockedRuns, inEvent)
	marks.Headways = without(marks.Headways, func(h lineplan.StopHeadway) bool { return lines[h.Line] })
	marks.Symmetry = maps.Clone(marks.Symmetry)
	maps.DeleteFunc(marks.Symmetry, func(line string, _ float64) bool { return lines[line] })
}

// finish checks what the rows have made together.
func (a *periodApplier) finish() error {
	if err := a.faults.orNil(); err != nil || a.rows.IsEmpty() {
		return err
	}
	if err := a.l.Validate(); err != nil {
		return fmt.Errorf("under the assumptions: %w", err)
	}
	if err := tripgraph.CheckBalance(model.New(a.l)); err != nil {
		return fmt.Errorf("under the assumptions: %w, or rows in empty_runs", err)
	}
	return nil
}

// roundedUp returns a least time in the line plan's units, and warns if they are too coarse for it.
func (a *periodApplier) roundedUp(at place, column string, minutes float64) int {
	return a.rounded(at, column, minutes, a.unit.atLeast(minutes))
}

// roundedDown is roundedUp for a limit.
func (a *periodApplier) roundedDown(at place, column string, minutes float64) int {
	return a.rounded(at, column, minutes, a.unit.atMost(minutes))
}

func (a *periodApplier) rounded(at place, column string, minutes float64, units int) int {
	if a.unit.atLeast(minutes) != a.unit.atMost(minutes) {
		a.warn(at.says(column, "%g min is taken as %g, since the input counts in steps of %g s", minutes, *a.unit.minutes(units), float64(a.unit)))
	}
	return units
}
