package assume

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Day is a whole day before the assumptions, with what a run asks of it.
type Day struct {
	// Service has its Keep set, since rows overrule what is kept.
	Service *day.Service
	// First is the first day of a Service that holds the trips of many dates, and else nil.
	First *day.Service
	// Options are those of a search for savings that keeps connections, and else nil.
	Options *day.Options
	// Moves says that the run may move trips, so that it must refuse the tables about tracks and platforms.
	Moves bool
	// Frozen are the IDs or names of the routes that the run itself freezes.
	Frozen []string
	// TurnaroundFlag says that the run has its own default turnaround, which replaces that of the rows.
	TurnaroundFlag bool
	// Idle are names that the input has, though not on this day or among these routes.
	Idle []string
	// Routes gives the IDs of routes further names, such as those of a period's lines.
	Routes map[string][]string
	// Lenient passes over rows that do not fit, for a count beside a period that has checked them.
	Lenient bool
}

// AppliedDay is a whole day under assumptions.
type AppliedDay struct {
	// Service has its RestsOn filled in.
	Service *day.Service
	// Frozen is that of the Day, less the routes that a row lets move.
	Frozen []string
	// Notices warn of rows that have no effect.
	Notices []notice.Notice

	applier *dayApplier
}

type dayApplier struct {
	Day
	messages
	rows *Set
	s    *day.Service

	routes, terminals *directory
	ends              map[int]bool // the terminals at which trips start or end
	defaultRow        *Turnaround
	rules             rules
	// learnt is what the day keeps of today's blocks, under the default turnaround alone.
	learnt *day.Practice
}

// ApplyDay lays the assumptions over a day, which stays as it is. An error about rows is an [Errors].
func (s *Set) ApplyDay(ctx context.Context, d Day) (*AppliedDay, error) {
	if d.Service == nil {
		return nil, errors.New("there is no day to apply the assumptions to")
	}
	a := &dayApplier{Day: d, s: new(*d.Service)}
	a.rows, a.faults = s.usable()
	if !a.rows.IsEmpty() {
		if err := a.apply(ctx); err != nil {
			return nil, err
		}
	}
	if d.Lenient {
		a.messages = messages{}
	}
	if err := a.faults.orNil(); err != nil {
		return nil, err
	}
	a.s.RestsOn = a.restsOn()
	return &AppliedDay{Service: a.s, Frozen: a.Frozen, Notices: a.notices(), applier: a}, nil
}

func (a *dayApplier) apply(ctx context.Context) error {
	a.refuse()
	a.setDefault()
	if err := a.learn(ctx); err != nil {
		return err
	}
	a.name()
	a.setTurnarounds()
	a.addFleet()
	a.setRoutes()
	a.addEmptyRuns()
	a.addTurns()
	return a.addConnections(ctx)
}

func (a *dayApplier) name() {
	a.routes = newDirectory("route", a.Idle)
	for i, route := range a.Service.Routes {
		a.routes.add(i, route.ID, route.Name)
		a.routes.call(i, a.Routes[route.ID]...)
	}
	a.ends = map[int]bool{}
	for _, trip := range a.Service.Trips {
		a.ends[a.terminalOf(trip.Origin())] = true
		a.ends[a.terminalOf(trip.Destination())] = true
	}
	// Of stops with one name, such as on both sides of a street, those are meant where trips end.
	a.terminals = newDirectory("stop", nil)
	for _, stop := range a.Service.Stops {
		if a.ends[stop.Terminal] {
			a.terminals.add(stop.Terminal, stop.ID, stop.Name)
		}
	}
	named := maps.Clone(a.terminals.loose)
	for _, stop := range a.Service.Stops {
		if named[folded(stop.Name)] != nil {
			stop.Name = ""
		}
		a.terminals.add(stop.Terminal, stop.ID, stop.Name)
	}
}

func (a *dayApplier) terminalOf(stop int) int { return a.Service.Stops[stop].Terminal }

// refuse names the tables that are about one period.
func (a *dayApplier) refuse() {
	for _, table := range tables {
		rows := a.rows.rows(table)
		if table.Day || len(rows) == 0 {
			continue
		}
		whole := RowError{File: rows[0].origin().file, Table: table.Name}
		if a.Moves || table == editsTable || table == newLinesTable {
			whole.Cause = "a whole day cannot honour this table; it is for one period"
			a.fail(whole)
		} else {
			whole.Cause = "the table has no bearing on blocks, as no time moves"
			a.warn(whole)
		}
	}
}

func (a *dayApplier) setDefault() {
	given := a.s.Turnaround
	a.defaultRow = a.defaultTurnaround(a.rows.Turnarounds, a.TurnaroundFlag && !given.Today, func(row Turnaround) bool {
		return second.atLeast(valueOr(row.Minutes, 0)) == given.Seconds && valueOr(row.Percent, 0) == given.Percent
	})
	if a.defaultRow != nil {
		a.s.Turnaround.Seconds = second.atLeast(valueOr(a.defaultRow.Minutes, 0))
		a.s.Turnaround.Percent = valueOr(a.defaultRow.Percent, 0)
	}
}

func (a *dayApplier) keeps(quality keep.Quality) bool {
	return a.s.Keep.Has(quality) || a.s.Turnaround.Today && quality == keep.Layovers
}

// learn also checks the service.
func (a *dayApplier) learn(ctx context.Context) (err error) {
	plain := *cmp.Or(a.First, a.Service)
	plain.Turnaround = a.s.Turnaround
	plain.Keep = a.s.Keep
	a.learnt, err = day.Learn(ctx, &plain)
	return err
}

func (a *dayApplier) arrivalOf(trip day.Trip) arrival {
	return arrival{line: trip.Route, stop: a.terminalOf(trip.Destination()), time: trip.Arrival(), duration: trip.Arrival() - trip.Departure}
}

// setTurnarounds leaves the trips alone if the rows only say what holds anyway.
func (a *dayApplier) setTurnarounds() {
	a.rules = a.resolveRules(a.rows.Turnarounds, a.routes, a.terminals)
	if len(a.rules) == 0 {
		return
	}
	layovers := map[[2]int]int{}
	for _, layover := range a.learnt.Layovers {
		layovers[[2]int{layover.Route, layover.Terminal}] = layover.Seconds
	}
	trips := slices.Clone(a.s.Trips)
	for i, trip := range trips {
		end := a.arrivalOf(trip)
		r, seconds := a.rules.holding(end, second)
		if r == nil {
			continue
		}
		layover := layovers[[2]int{end.line, end.stop}]
		if r.lines == nil && r.stops == nil {
			seconds = max(seconds, layover)
		}
		trips[i].Turnaround = &seconds
		usual := valueOr(trip.Turnaround, max(a.s.Turnaround.Seconds, shareOf(end.duration, a.s.Turnaround.Percent), layover))
		if seconds != usual || a.First != nil {
			a.s.Trips = trips
		}
	}
	a.warnOfIdleRules(a.rules)
}

func (a *dayApplier) routeName(route int) string {
	return a.routes.spelling(route, a.s.Routes[route].ID, a.s.Routes[route].Name)
}

// placeName spells a terminal or a depot.
func (a *dayApplier) placeName(stop int) string {
	at := a.s.Stops[stop]
	if slices.ContainsFunc(a.s.Depots, func(d day.Depot) bool { return folded(d.ID) == folded(at.Name) }) {
		return at.ID
	}
	return a.terminals.spelling(at.Terminal, at.ID, at.Name)
}
