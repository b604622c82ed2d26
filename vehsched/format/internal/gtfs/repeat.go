package gtfs

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// drift is how far from a whole period apart two runs may start and still be
// the same trip of the clock face. It is less for short periods.
func drift(period int) int { return min(2*minute, period/20) }

// window is one period of the service day, in seconds.
type window struct {
	from, period int
}

// A period of a day takes every trip of the service day, since it has no
// clock face to keep to.
func (w window) daily() bool { return w.period == wholeDay }

func (w window) holds(start int) bool {
	return w.daily() || w.from <= start && start < w.from+w.period
}

// link is a run with its repetitions a period earlier and later, if any.
type link struct {
	run
	before, after *link
}

// chains link the day's runs for one period.
type chains struct {
	*dayOfService
	links []link
}

// chain links runs one to one, the exact repetitions first, so an extra trip
// close to a regular one does not borrow its repetitions.
func (d *dayOfService) chain(period int) chains {
	count := 0
	for _, way := range d.ways {
		count += len(way)
	}
	links := make([]link, 0, count)
	for _, way := range d.ways {
		for _, r := range way {
			links = append(links, link{run: r})
		}
		for _, tolerance := range []int{0, drift(period) / 2, drift(period)} {
			linkWay(links[len(links)-len(way):], period, tolerance)
		}
	}
	return chains{d, links}
}

func linkWay(way []link, period, tolerance int) {
	next := 0
	for i := range way {
		due := way[i].start + period
		for next < len(way) && (way[next].before != nil || way[next].start < due-tolerance) {
			next++
		}
		if way[i].after == nil && next < len(way) && way[next].start <= due+tolerance {
			way[i].after, way[next].before = &way[next], &way[i]
		}
	}
}

// neighbours counts the repetitions before and after: 0, 1 or 2.
func (l *link) neighbours(w window) (count int) {
	for _, neighbour := range []*link{l.before, l.after} {
		if neighbour != nil || w.daily() {
			count++
		}
	}
	return count
}

// stands reports whether l is the run of its chain that stands for it in the
// window. Drift can put two runs of a chain inside the window, or none.
func (l *link) stands(w window) bool {
	if l.before == nil || w.daily() {
		return w.holds(l.start)
	}
	return l.before.start < w.from && w.from <= l.start
}

// sift calls visit for each group of departures in the window: a run, or the
// trips that a headway promises.
func (c chains) sift(w window, visit func(first run, trips, neighbours int)) {
	for i := range c.links {
		if l := &c.links[i]; l.stands(w) {
			visit(l.run, 1, l.neighbours(w))
		}
	}
	for _, t := range c.promised {
		if trips, start, whole := t.promise(w); whole {
			visit(run{t, start}, trips, t.likePeriods(w, trips))
		} else if trips > 0 {
			visit(run{t, start}, trips, 0)
		}
	}
}

// likePeriods is 2 if a headway is the same before and after the window. It is
// else 1, since a headway repeats by its nature.
func (t *trip) likePeriods(w window, trips int) int {
	before, _, _ := t.promise(window{w.from - w.period, w.period})
	after, _, _ := t.promise(window{w.from + w.period, w.period})
	if before == trips && after == trips {
		return 2
	}
	return 1
}

// take returns the runs of the window that repeat, and those that do not.
func (c chains) take(w window) (kept, left []run, err error) {
	c.sift(w, func(first run, trips, neighbours int) {
		if neighbours == 0 {
			left = append(left, first)
			return
		}
		for k := 0; k < trips && len(kept) <= lineplan.MaxTrips; k++ {
			kept = append(kept, run{first.trip, first.start + k*(w.period/minute)/trips*minute})
		}
	})
	if len(kept) > lineplan.MaxTrips {
		return nil, nil, fmt.Errorf("the period has more than the limit of %d trips; narrow it with --agency, --route-type or --route", lineplan.MaxTrips)
	}
	return kept, left, nil
}
