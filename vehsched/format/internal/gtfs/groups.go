package gtfs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// periodicTrip is a trip of the line plan. Its start is a whole number of units.
type periodicTrip struct {
	run
	group      *group
	repetition int // from 1
	// next is the trip that its vehicle must go on with, or nil. With inSeat, passengers stay aboard.
	next             *periodicTrip
	inSeat, linkedTo bool
}

func (p *periodicTrip) id() string { return p.group.name + "/" + strconv.Itoa(p.repetition) }

// waitAfter returns the seconds from the trip's end in the line plan to another's start.
func (b *builder) waitAfter(p, next *periodicTrip) int {
	return model.Mod(next.start-p.start-max(model.CeilDiv(p.trip.duration(), b.unit), 1)*b.unit, b.period)
}

// group is one direction of a line: the trips with the same calls and the same
// times from their start. Its times are units.
type group struct {
	trip   *trip           // of the first of them
	trips  []*periodicTrip // by repetition
	events []int           // from the start: departure, arrival, departure, ..., arrival
	starts []int           // on the clock face, by repetition
	even   bool
	// guard, if set, is the track on which the first leg keeps its distance
	// from the other runs with the same calls.
	guard      *lineplan.Track
	line, name string // such as "2" and "2/forward"
}

func (g *group) runsThrough() bool { return g.trips[0].next != nil }

// events rounds down the times on the way, and the last one up, to at least a unit.
func (t *trip) events(unit int) []int {
	start := t.first().departure
	events := make([]int, 0, 2*len(t.calls)-2)
	for i, c := range t.calls[1:] {
		events = append(events, int(t.calls[i].departure-start)/unit, int(c.arrival-start)/unit)
	}
	events[len(events)-1] = max(model.CeilDiv(t.duration(), unit), 1)
	return events
}

// groupTrips returns the groups of each sequence of calls. The period and the unit are seconds.
func groupTrips(trips []*periodicTrip, period, unit int) [][]*group {
	var patterns [][]*group
	patternIndex, groupIndex := map[string]int{}, map[string]*group{}
	for _, p := range trips {
		patternKey, events := p.trip.key(func(int, call) bool { return true }), p.trip.events(unit)
		pattern, known := patternIndex[patternKey]
		if !known {
			pattern, patternIndex[patternKey], patterns = len(patterns), len(patterns), append(patterns, nil)
		}
		groupKey := fmt.Sprint(pattern, events, p.next != nil)
		if groupIndex[groupKey] == nil {
			groupIndex[groupKey] = &group{trip: p.trip, events: events}
			patterns[pattern] = append(patterns[pattern], groupIndex[groupKey])
		}
		p.group = groupIndex[groupKey]
		p.group.trips = append(p.group.trips, p)
	}
	for _, groups := range patterns {
		for _, g := range groups {
			g.order(period, unit)
		}
		slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Or(len(b.starts)-len(a.starts), a.starts[0]-b.starts[0]) })
	}
	return patterns
}

// order numbers the trips by their starts. If those are evenly spaced, it begins
// with the one that the others follow as the model has it.
func (g *group) order(period, unit int) {
	start := func(p *periodicTrip) int { return model.Mod(p.start, period) / unit }
	slices.SortStableFunc(g.trips, func(a, b *periodicTrip) int { return start(a) - start(b) })
	n, units := len(g.trips), period/unit
	for first := 0; first < n && !g.even; first++ {
		k := 1
		for k < n && start(g.trips[(first+k)%n]) == (start(g.trips[first])+k*units/n)%units {
			k++
		}
		if k == n {
			g.trips, g.even = slices.Concat(g.trips[first:], g.trips[:first]), true
		}
	}
	for k, p := range g.trips {
		p.repetition, g.starts = k+1, append(g.starts, start(p))
	}
}

// leastGap returns how far apart the runs of a pattern must stay if even
// spacing does not hold them: as far as today, but with room to move.
// Without it a solver could save vehicles by sending them off in a bunch.
func leastGap(groups []*group, period int) int {
	if len(groups) == 1 && groups[0].even {
		return 0
	}
	var starts []int
	for _, g := range groups {
		starts = append(starts, g.starts...)
	}
	slices.Sort(starts)
	return min(2*period/(3*len(starts)), source.LeastGap(starts, period))
}

// pairGroups returns the lines, each with one or two directions. Two groups
// make a line if they run between the same ends equally often.
func pairGroups(groups []*group) [][]*group {
	type shape struct {
		family               string
		from, to             int32
		frequency            int
		even, empty, through bool
	}
	var lines [][]*group
	open := map[shape][]int{} // the lines that lack a way back
	for _, g := range groups {
		own := shape{g.trip.route.family(), g.trip.first().stop, g.trip.last().stop, len(g.starts), g.even, g.trip.empty(), g.runsThrough()}
		back := own
		back.from, back.to = own.to, own.from
		if own.from == own.to || len(open[back]) == 0 {
			open[own], lines = append(open[own], len(lines)), append(lines, []*group{g})
			continue
		}
		nearest := slices.MinFunc(open[back], func(a, b int) int { return g.unlike(lines[a][0]) - g.unlike(lines[b][0]) })
		open[back] = slices.DeleteFunc(open[back], func(line int) bool { return line == nearest })
		if lines[nearest] = append(lines[nearest], g); lines[nearest][0].trip.backward && !g.trip.backward {
			slices.Reverse(lines[nearest])
		}
	}
	return lines
}

func (g *group) unlike(other *group) int {
	difference := len(g.events) - len(other.events)
	return max(difference, -difference)
}

// empty reports whether nobody may board or alight anywhere.
func (t *trip) empty() bool {
	return !slices.ContainsFunc(t.calls, func(c call) bool { return !c.pass })
}
