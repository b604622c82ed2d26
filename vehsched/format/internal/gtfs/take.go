package gtfs

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// series is departures in a window: one run, or the evenly spaced trips of a headway.
type series struct {
	run        // the first
	trips      int
	neighbours int     // the periods before and after in which it repeats: 0, 1 or 2
	rate       float64 // the trips a period that a headway gives, or 0 for a run
	// like are the trips of the feed that it stands for, and chain their runs if they have times.
	like  []*trip
	chain []run
}

// excerpt is what a window holds.
type excerpt struct {
	window
	kept []series
	// left start in the window and do not repeat. underWay began before it, and nothing kept stands for them.
	left, underWay []series
	shifted        []run // the kept runs whose clock face shifts at the window
}

func (e *excerpt) keptTrips() (trips int) {
	for _, s := range e.kept {
		trips += s.trips
	}
	return trips
}

// take sorts the departures of the window into those that repeat and those that do not.
// Shifts are linked only now, so that they count against a window while it is chosen.
func (c chains) take(w window) (*excerpt, error) {
	e := &excerpt{window: w}
	for _, way := range c.byWay {
		linkShifts(way, w.period)
	}
	oldFace := c.familiesAboutToShift(w)
	for _, way := range c.byWay {
		if s, steady := steadyHeadway(way, w); steady {
			e.kept = append(e.kept, s)
			continue
		}
		for i := range way {
			e.add(&way[i], oldFace)
		}
	}
	for _, p := range c.promised {
		s, found := p.in(w)
		for _, b := range p {
			s.like = append(s.like, b.trip)
		}
		if s.neighbours > 0 {
			e.kept = append(e.kept, s)
		} else if found {
			e.left = append(e.left, s)
		} else if last, ran := p.in(window{w.from - p[0].trip.duration(), p[0].trip.duration()}); ran && last.start < w.from {
			e.underWay = append(e.underWay, last)
		}
	}
	if e.keptTrips() > lineplan.MaxTrips {
		return nil, notice.Errorf("the period has more than the limit of %d trips; narrow it with %s, %s or %s",
			lineplan.MaxTrips, notice.Set("agency"), notice.Set("route-type"), notice.Set("route"))
	}
	return e, nil
}

func (e *excerpt) add(l *link, oldFace map[string]bool) {
	s := series{run: l.run, trips: 1, neighbours: l.neighbours(e.window)}
	switch {
	case !l.stands(e.window):
		if l.start < e.from && e.from < l.end() && l.lastOfChain().start < e.from {
			e.underWay = append(e.underWay, s)
		}
		return
	case s.neighbours == 0:
		e.left = append(e.left, s)
		return
	case l.shifted && oldFace[l.trip.route.family()]:
		s.run = l.before.run
	}
	if l.shifted || l.after != nil && l.after.shifted {
		e.shifted = append(e.shifted, s.run)
	}
	for m := l.lastOfChain(); m != nil; m = m.before {
		s.like, s.chain = append(s.like, m.trip), append(s.chain, m.run)
	}
	e.kept = append(e.kept, s)
}

// familiesAboutToShift finds the routes that the window shows on a clock face
// which ends there. All their trips are taken from it, as half of each face fits neither.
func (c chains) familiesAboutToShift(w window) map[string]bool {
	families := map[string]bool{}
	for i := range c.links {
		if l := &c.links[i]; l.after != nil && l.after.shifted && l.stands(w) {
			families[l.trip.route.family()] = true
		}
	}
	return families
}

// steadyHeadway finds a way that runs all through the window at an interval,
// such as 7 minutes, which does not repeat after the period.
func steadyHeadway(way []link, w window) (s series, steady bool) {
	const margin, fewest = 2, 4 // runs
	at := func(time int) int {
		i, _ := slices.BinarySearchFunc(way, time, func(l link, time int) int { return l.start - time })
		return i
	}
	first, end := at(w.from), at(w.from+w.period)
	if first == 0 || end == len(way) || !slices.ContainsFunc(way[first:end], func(l link) bool { return l.neighbours(w) == 0 }) {
		return s, false
	}
	around := way[max(first-margin, 0):min(end+margin, len(way))]
	headway := (around[len(around)-1].start - around[0].start) / (len(around) - 1)
	if len(around) < fewest || headway == 0 || headway >= w.period {
		return s, false
	}
	for i, l := range around {
		if i > 0 && max(l.start-around[i-1].start-headway, around[i-1].start+headway-l.start) > minute {
			return s, false
		}
		s.like, s.chain = append(s.like, l.trip), append(s.chain, l.run)
	}
	s.run, s.neighbours, s.rate = way[first].run, 2, float64(w.period)/float64(headway)
	s.trips = nearestTrips(s.rate)
	return s, true
}
