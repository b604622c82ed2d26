package assume

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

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
