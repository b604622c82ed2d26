package gtfs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// group is one direction of a line: the runs with the same calls and the same
// times from their start. Its times are minutes.
type group struct {
	trip   *trip // the first of them
	events []int // from the start: departure, arrival, departure, ..., arrival
	starts []int // on the clock face, by repetition
	even   bool
	// guard, if set, is the track on which the first leg keeps its distance
	// from the other runs with the same calls.
	guard *lineplan.Track
}

// events rounds down, as the start is too. A trip then never ends later than in
// the feed, so no turn of today's is lost to rounding.
func (t *trip) events() []int {
	start := t.first().departure
	events := make([]int, 0, 2*len(t.calls)-2)
	for i, c := range t.calls[1:] {
		events = append(events, int(t.calls[i].departure-start)/minute, int(c.arrival-start)/minute)
	}
	events[len(events)-1] = max(events[len(events)-1], 1)
	return events
}

// groupRuns returns the groups of each sequence of calls.
func groupRuns(runs []run, period int) [][]*group {
	var patterns [][]*group
	patternIndex, groupIndex := map[string]int{}, map[string]*group{}
	for _, r := range runs {
		patternKey, events := r.trip.key(func(int, call) bool { return true }), r.trip.events()
		pattern, known := patternIndex[patternKey]
		if !known {
			pattern, patternIndex[patternKey], patterns = len(patterns), len(patterns), append(patterns, nil)
		}
		groupKey := fmt.Sprint(pattern, events)
		if groupIndex[groupKey] == nil {
			groupIndex[groupKey] = &group{trip: r.trip, events: events}
			patterns[pattern] = append(patterns[pattern], groupIndex[groupKey])
		}
		g := groupIndex[groupKey]
		g.starts = append(g.starts, model.Mod(r.start, period*minute)/minute)
	}
	for _, groups := range patterns {
		for _, g := range groups {
			g.starts, g.even = evenOrder(g.starts, period)
		}
		slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Or(len(b.starts)-len(a.starts), a.starts[0]-b.starts[0]) })
	}
	return patterns
}

// evenOrder sorts starts and, if they are evenly spaced, begins with the one
// that the others follow as the model has it.
func evenOrder(starts []int, period int) (ordered []int, even bool) {
	slices.Sort(starts)
	n := len(starts)
	for first := range starts {
		k := 1
		for k < n && starts[(first+k)%n] == (starts[first]+k*period/n)%period {
			k++
		}
		if k == n {
			return slices.Concat(starts[first:], starts[:first]), true
		}
	}
	return starts, false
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
		family      string
		from, to    int32
		frequency   int
		even, empty bool
	}
	var lines [][]*group
	open := map[shape][]int{} // the lines that lack a way back
	for _, g := range groups {
		own := shape{g.trip.route.family(), g.trip.first().stop, g.trip.last().stop, len(g.starts), g.even, g.trip.empty()}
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
