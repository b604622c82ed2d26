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
	return &AppliedDay{Service: a.s, Notices: a.notices(), applier: a}, nil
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

// addFleet adds the depots, each as a stop of its own, the types of vehicle and their capacities.
func (a *dayApplier) addFleet() {
	s := a.s
	for _, row := range a.rows.Depots {
		at := len(s.Stops)
		stop := day.Stop{ID: row.ID, Name: row.ID, Lat: valueOr(row.Lat, 0), Lon: valueOr(row.Lon, 0), Placed: row.Lat != nil, Station: at, Terminal: at}
		s.Stops = append(slices.Clip(s.Stops), stop)
		s.Depots = append(slices.Clip(s.Depots), day.Depot{ID: row.ID, Stop: at})
		reached := slices.ContainsFunc(a.rows.EmptyRuns, func(run EmptyRun) bool {
			return folded(run.From) == folded(row.ID) || folded(run.To) == folded(row.ID)
		})
		if !stop.Placed && !reached {
			a.fail(place{depotsTable, row.Origin}.says("lat", "depot %q needs a position, or rows in empty_runs", row.ID))
		}
	}
	for _, row := range a.rows.Vehicles {
		s.Vehicles = append(slices.Clip(s.Vehicles), day.VehicleType{
			ID: row.ID, Cost: valueOr(row.Cost, 1), RangeKm: valueOr(row.RangeKm, 0),
			ChargeKmPerHour: valueOr(row.ChargeKmPerHour, 0), MaxHours: valueOr(row.MaxHours, 0),
		})
		if valueOr(row.ChargeKmPerHour, 0) > 0 && (row.RangeKm == nil || len(s.Depots) == 0) {
			a.warn(place{vehiclesTable, row.Origin}.says("charge_km_per_hour", "it has no effect without a range and a depot"))
		}
	}
	for _, row := range a.rows.Capacities {
		s.Capacities = append(slices.Clip(s.Capacities), day.Capacity{Depot: a.depot(row.Depot), Vehicle: a.vehicle(row.Vehicle), Count: *row.Count})
	}
}

// depot returns day.Any for a blank.
func (a *dayApplier) depot(id string) int {
	return slices.IndexFunc(a.s.Depots, func(d day.Depot) bool { return d.ID == id })
}

// vehicle returns day.Any for a blank.
func (a *dayApplier) vehicle(id string) int {
	return slices.IndexFunc(a.s.Vehicles, func(v day.VehicleType) bool { return v.ID == id })
}

func (a *dayApplier) setRoutes() {
	a.s.Routes = slices.Clone(a.s.Routes)
	groups := map[int]string{}
	for index, row := range a.joinedLines(a.rows.Lines, a.routes) {
		route := &a.s.Routes[index]
		route.Frozen = valueOr(row.Frozen, route.Frozen)
		if row.Group != "" {
			groups[index] = row.Group
		}
		if row.MaxShift != nil {
			route.MaxShift = new(minute.atMost(*row.MaxShift))
			if *route.MaxShift > day.LongestShift {
				a.fail(place{linesTable, row.Origin}.says("max_shift", "on a whole day it can be at most %d", day.LongestShift))
			}
		}
		if len(row.Vehicles)+len(row.Depots) > 0 {
			route.Allowed = &day.Allowed{Vehicles: mapped(row.Vehicles, a.vehicle), Depots: mapped(row.Depots, a.depot)}
		}
	}
	a.setGroups(groups)
}

func mapped[From, To any](items []From, convert func(From) To) []To {
	var converted []To
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

// setGroups lets a route join one of today's groups by its name. It leaves the routes alone if all stay in theirs.
func (a *dayApplier) setGroups(groups map[int]string) {
	if len(groups) == 0 {
		return
	}
	learnt := a.learntGroups()
	moves := false
	used := map[string]bool{}
	for route, group := range groups {
		moves = moves || group != learnt[route]
		used[group] = true
	}
	if !moves {
		return
	}
	for route := range a.s.Routes {
		if used[learnt[route]] {
			a.s.Routes[route].Group = learnt[route]
		}
		a.s.Routes[route].Group = cmp.Or(groups[route], a.s.Routes[route].Group)
	}
}

// learntGroups names each of today's groups after its first route.
func (a *dayApplier) learntGroups() map[int]string {
	groups := map[int]string{}
	for _, routes := range a.learnt.Groups {
		for _, route := range routes {
			groups[route] = "with " + a.routeName(routes[0])
		}
	}
	return groups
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

// findPlace finds a depot, or else a terminal.
func (a *dayApplier) findPlace(at place, column, name string) (stop int, found bool) {
	for _, depot := range a.s.Depots {
		if depot.ID == name || folded(depot.ID) == folded(name) && a.terminals.ids[name] == nil {
			return depot.Stop, true
		}
	}
	places := *a.terminals
	places.known = append(mapped(a.s.Depots, func(d day.Depot) string { return d.ID }), places.known...)
	return a.findOne(&places, at, column, name)
}

// addEmptyRuns lets the rows replace the service's own runs between the same places.
func (a *dayApplier) addEmptyRuns() {
	runs := map[[2]int]day.EmptyRun{}
	var order [][2]int
	for _, row := range a.rows.EmptyRuns {
		run, usable := a.emptyRun(row)
		ends := [2]int{run.From, run.To}
		before, listed := runs[ends]
		switch {
		case !usable:
		case !listed:
			runs[ends] = run
			order = append(order, ends)
		case before.Seconds != run.Seconds:
			a.warn(place{emptyRunsTable, row.Origin}.says("", "an earlier row gives another time for the same two terminals; the longest holds"))
			if run.Seconds < 0 || before.Seconds >= 0 && run.Seconds > before.Seconds {
				runs[ends] = run
			}
		}
	}
	var added []day.EmptyRun
	for _, ends := range order {
		run := runs[ends]
		if run.Km == nil && slices.ContainsFunc(a.learnt.EmptyRuns, func(made day.EmptyRun) bool { return made == run }) {
			continue // it holds anyway, and only in the direction and the fleet in which it is made
		}
		added = append(added, run)
		back := [2]int{run.To, run.From}
		if _, listed := runs[back]; !listed {
			added = append(added, day.EmptyRun{From: run.To, To: run.From, Seconds: run.Seconds, Km: run.Km})
		}
	}
	replaced := map[[2]int]bool{}
	for _, run := range added {
		replaced[[2]int{run.From, run.To}] = true
	}
	own := slices.DeleteFunc(slices.Clone(a.s.EmptyRuns), func(run day.EmptyRun) bool {
		return replaced[[2]int{a.s.Stops[run.From].Terminal, a.s.Stops[run.To].Terminal}]
	})
	a.s.EmptyRuns = append(own, added...)
}

func (a *dayApplier) emptyRun(row EmptyRun) (run day.EmptyRun, usable bool) {
	at := place{emptyRunsTable, row.Origin}
	from, fromFound := a.findPlace(at, "from", row.From)
	to, toFound := a.findPlace(at, "to", row.To)
	if !fromFound || !toFound {
		return run, false
	}
	run = day.EmptyRun{From: from, To: to, Seconds: -1, Km: row.Km}
	if !isNo(row.Allowed) {
		run.Seconds = second.atLeast(*row.Minutes)
	}
	isUsed := func(stop int) bool { return a.ends[stop] || stop >= len(a.Service.Stops) }
	switch {
	case from == to && run.Seconds != 0:
		a.warn(at.says("", "the row has no effect: a run within one terminal takes no time, and the terminal radius makes one of %s and %s", row.From, row.To))
	case !isUsed(from) || !isUsed(to):
		a.warn(at.says("", "the row has no effect: no trip starts or ends at one of its stops"))
	}
	return run, from != to
}

func (a *dayApplier) addTurns() {
	if len(a.rows.Turns) == 0 {
		return
	}
	trips := newDirectory("trip", nil)
	for i, trip := range a.s.Trips {
		trips.add(i, trip.ID)
	}
	for _, row := range a.rows.Turns {
		at := place{turnsTable, row.Origin}
		from, fromFound := a.findOne(trips, at, "from", row.From)
		to, toFound := a.findOne(trips, at, "to", row.To)
		if fromFound && toFound {
			a.addTurn(at, day.Link{From: from, To: to}, !isNo(row.Keep))
		}
	}
}

func (a *dayApplier) addTurn(at place, turn day.Link, fixed bool) {
	s := a.s
	from, to := s.Trips[turn.From], s.Trips[turn.To]
	possible := to.Departure >= from.Arrival() && turn.From != turn.To
	made := slices.Concat(s.Links, s.Fixed)
	rival := slices.IndexFunc(made, func(other day.Link) bool { return (other.From == turn.From) != (other.To == turn.To) })
	switch {
	case !fixed && slices.Contains(made, turn), fixed && slices.Contains(s.Forbidden, turn):
		a.fail(at.says("keep", "the turn is both forbidden and fixed, by the feed or another row"))
	case !fixed && !possible:
		a.warn(at.says("", "the row has no effect: trip %s leaves before %s arrives", to.ID, from.ID))
	case !fixed:
		s.Forbidden = append(slices.Clip(s.Forbidden), turn)
	case !possible:
		a.fail(at.says("to", "trip %s leaves before %s arrives", to.ID, from.ID))
	case rival >= 0 && a.First == nil:
		a.fail(at.says("", "the turn from %s to %s is fixed already", s.Trips[made[rival].From].ID, s.Trips[made[rival].To].ID))
	case !slices.Contains(made, turn):
		s.Fixed = append(slices.Clip(s.Fixed), turn)
	}
}

// addConnections passes over a row that only says what is kept anyway.
func (a *dayApplier) addConnections(ctx context.Context) error {
	if len(a.rows.Connections) == 0 {
		return nil
	}
	if !a.Moves {
		file := a.rows.Connections[0].file
		a.warn(RowError{File: file, Table: connectionsTable.Name, Cause: "the table has no bearing on blocks, as no time moves"})
	}
	kept, err := a.keptConnections(ctx)
	if err != nil {
		return err
	}
	served := map[[2]int]bool{}
	for _, trip := range a.s.Trips {
		for _, call := range trip.Calls {
			served[[2]int{trip.Route, a.terminalOf(call.Stop)}] = true
		}
	}
	for _, row := range a.rows.Connections {
		at := place{connectionsTable, row.Origin}
		named := a.connectionsOf(row)
		meeting := slices.DeleteFunc(slices.Clone(named), func(c day.Connection) bool {
			return !served[[2]int{c.FromRoute, c.Stop}] || !served[[2]int{c.ToRoute, c.Stop}]
		})
		if len(named) > 0 && len(meeting) == 0 {
			a.fail(at.says("stop", "routes %s and %s do not both call at %s", row.From, row.To, row.Stop))
		}
		for _, c := range meeting {
			isKept := func(k day.KeptConnection) bool {
				return k.Stop == c.Stop && k.FromRoute == c.FromRoute && k.ToRoute == c.ToRoute
			}
			if c.GivenUp && a.Moves && !slices.ContainsFunc(kept, isKept) {
				a.warn(at.says("", "the row has no effect: no such connection is kept"))
			}
			if c.GivenUp || c.Least != nil || c.Most != nil || !slices.ContainsFunc(kept, isKept) {
				a.s.Connections = append(slices.Clip(a.s.Connections), c)
			}
		}
	}
	return nil
}

// keptConnections returns those of today's timetable, without the rows.
func (a *dayApplier) keptConnections(ctx context.Context) ([]day.KeptConnection, error) {
	if a.Options == nil {
		return nil, nil
	}
	plain := *a.s
	plain.Connections = nil
	return day.KeptConnections(ctx, &plain, *a.Options)
}

// connectionsOf returns one for each stop and pair of routes that the row's names stand for.
func (a *dayApplier) connectionsOf(row Connection) []day.Connection {
	at := place{connectionsTable, row.Origin}
	c := day.Connection{GivenUp: isNo(row.Keep)}
	if row.Least != nil {
		c.Least = new(second.atLeast(*row.Least))
	}
	if row.Most != nil {
		c.Most = new(max(second.atMost(*row.Most), valueOr(c.Least, 0)))
	}
	stops := a.find(a.terminals, at, "stop", row.Stop)
	froms := a.find(a.routes, at, "from", row.From)
	tos := a.find(a.routes, at, "to", row.To)
	var all []day.Connection
	for _, c.Stop = range stops {
		for _, c.FromRoute = range froms {
			for _, c.ToRoute = range tos {
				all = append(all, c)
			}
		}
	}
	return all
}
