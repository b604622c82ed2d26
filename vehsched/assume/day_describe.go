package assume

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Assumptions returns all that the run assumes, each row with its source and evidence.
// Applied in place of the rows that were given, they make the same day.
// Empty runs that are estimated have no row.
func (p *AppliedDay) Assumptions(ctx context.Context) (*Set, error) {
	a := new(*p.applier)
	if a.learnt == nil {
		if err := a.learn(ctx); err != nil {
			return nil, err
		}
		a.name()
	}
	kept, err := a.keptConnections(ctx)
	if err != nil {
		return nil, err
	}
	s := a.rows.asGiven()
	s.Turnarounds = a.turnaroundRows(s.Turnarounds)
	s.Lines = a.routeRows()
	s.EmptyRuns = append(s.EmptyRuns, a.emptyRunRows()...)
	s.Connections = append(s.Connections, a.connectionRows(kept)...)
	return s, nil
}

// turnaroundRows adds the default, and the layovers that are longer and that no row bears on.
func (a *dayApplier) turnaroundRows(given []Turnaround) []Turnaround {
	usual := Turnaround{Minutes: second.minutes(a.s.Turnaround.Seconds), Origin: origin(FromDefault, "the input gives none, so a vehicle may leave as it arrives")}
	if a.s.Turnaround.Percent > 0 {
		usual.Percent = &a.s.Turnaround.Percent
	}
	if a.TurnaroundFlag {
		usual.Origin = origin(FromFlag, "")
	}
	rows := given
	if a.defaultRow == nil {
		rows = slices.Insert(without(given, Turnaround.isDefault), 0, usual)
	}
	ruled := map[[2]int]bool{}
	for _, trip := range a.s.Trips {
		end := a.arrivalOf(trip)
		if slices.ContainsFunc(a.rules, func(r *rule) bool { return r.matches(end) }) {
			ruled[[2]int{end.line, end.stop}] = true
		}
	}
	for _, layover := range a.learnt.Layovers {
		if ruled[[2]int{layover.Route, layover.Terminal}] || layover.Seconds <= a.s.Turnaround.Seconds || a.First != nil {
			continue
		}
		rows = append(rows, Turnaround{
			Line: a.routeName(layover.Route), Stop: a.placeName(layover.Terminal),
			Minutes: second.minutes(layover.Seconds), Percent: usual.Percent, Origin: a.layoverOrigin(layover),
		})
	}
	return rows
}

func (a *dayApplier) layoverOrigin(layover day.Layover) Origin {
	guessed := suffixIf(a.learnt.Guessed, ", in the fewest blocks; the feed publishes none")
	switch {
	case layover.Turns == 0:
		return origin(FromToday, "it makes no turn there%s", guessed)
	case layover.Seconds == second.atMost(keep.LongestLayover.Minutes()):
		return origin(FromToday, "none of %s is shorter%s", words.Count(layover.Turns, "turn"), guessed)
	}
	return origin(FromToday, "shortest of %s, at %s%s", words.Count(layover.Turns, "turn"), clock.Format(layover.At), guessed)
}

func (a *dayApplier) routeRows() []Line {
	given := maps.Collect(new(messages).joinedLines(a.rows.Lines, a.routes))
	learnt := a.learntGroups()
	rows := make([]Line, len(a.s.Routes))
	for i, route := range a.s.Routes {
		row, listed := given[i]
		row.Line = a.routeName(i)
		if a.First == nil {
			row.Group = cmp.Or(route.Group, learnt[i])
		}
		switch {
		case listed:
			row.Origin = origin(FromFile, "")
		case route.Frozen || slices.ContainsFunc(a.Frozen, func(name string) bool { return slices.Contains(a.routes.lookUp(name), i) }):
			row.Frozen = new(true)
			row.Origin = origin(FromFlag, "")
		case row.Group != "":
			row.Origin = origin(FromToday, "the published blocks join these routes, and no others")
		default:
			row.Origin = origin(FromDefault, "it shares vehicles within the fleet %s", a.s.Fleets[route.Fleet].Name)
		}
		rows[i] = row
	}
	return rows
}

// emptyRunRows describes the service's own runs and those that are learnt, unless a row gives them.
func (a *dayApplier) emptyRunRows() []EmptyRun {
	stated := map[[2]int]bool{}
	quiet := *a
	for _, row := range a.rows.EmptyRuns {
		run, _ := quiet.emptyRun(row)
		stated[[2]int{run.From, run.To}] = true
		stated[[2]int{run.To, run.From}] = true
	}
	var rows []EmptyRun
	add := func(runs []day.EmptyRun, source Origin) {
		for _, run := range runs {
			ends := [2]int{a.terminalOf(run.From), a.terminalOf(run.To)}
			if stated[ends] {
				continue
			}
			stated[ends] = true
			row := EmptyRun{From: a.placeName(ends[0]), To: a.placeName(ends[1]), Minutes: second.minutes(run.Seconds), Km: run.Km, Origin: source}
			if run.Seconds < 0 {
				row.Minutes = nil
				row.Allowed = new(false)
			}
			rows = append(rows, row)
		}
	}
	add(a.Service.EmptyRuns, origin(FromFlag, "the table of empty runs"))
	add(a.learnt.EmptyRuns, origin(FromToday, "a published block makes it this way round, in less than the estimate"))
	return rows
}

func (a *dayApplier) connectionRows(kept []day.KeptConnection) []Connection {
	stated := map[[3]int]bool{}
	quiet := *a
	for _, row := range a.rows.Connections {
		for _, c := range quiet.connectionsOf(row) {
			stated[[3]int{c.Stop, c.FromRoute, c.ToRoute}] = true
		}
	}
	var rows []Connection
	for _, c := range kept {
		if stated[[3]int{a.terminalOf(c.Stop), c.FromRoute, c.ToRoute}] {
			continue
		}
		row := Connection{Stop: a.placeName(a.terminalOf(c.Stop)), From: a.routeName(c.FromRoute), To: a.routeName(c.ToRoute)}
		row.Origin = origin(FromToday, "%s, after %s%s%s", words.Count(c.Made, "change"),
			words.Minutes(c.Shortest), suffixIf(c.Longest > c.Shortest, " to "+words.Minutes(c.Longest)), suffixIf(c.Timed, "; the feed times it"))
		rows = append(rows, row)
	}
	return rows
}
