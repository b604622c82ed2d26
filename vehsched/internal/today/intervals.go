package today

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// keepCorridors lets the trips from one stop to the next come no closer than two
// thirds of their least gap today. That is asked once for each set of lines, where
// they first run together.
func (k *keeper) keepCorridors(ctx context.Context) {
	_, departures := k.servedCalls()
	members := map[[2]int][]event{}
	var hops [][2]int
	previous := map[[2]int]int{}
	for stop, here := range departures {
		for _, d := range here {
			hop := [2]int{stop, d.next}
			if members[hop] == nil {
				hops, previous[hop] = append(hops, hop), d.previous
			}
			members[hop] = append(members[hop], d.event)
		}
	}
	sameTrips := func(a, b event) bool { return a.series == b.series }
	asked := map[string]bool{}
	for _, hop := range hops {
		events := members[hop]
		if len(events) < 2 || slices.EqualFunc(events, members[[2]int{previous[hop], hop[0]}], sameTrips) {
			continue
		}
		if key := fmt.Sprintf("%q", namesOf(events)); !asked[key] {
			asked[key] = true
			k.keepCorridor(ctx, events)
		}
	}
}

func (k *keeper) keepCorridor(ctx context.Context, events []event) {
	together, least := max(k.units(keep.Bunched), 2), k.Period
	for i, a := range events {
		if k.stopped(ctx) {
			return
		}
		for _, b := range events[i:] {
			if apart := k.apart(a, b); apart >= together {
				least = min(least, apart)
			}
		}
	}
	k.keepApart(ctx, "interval", events, keep.LeastInterval(least), func(a, b event) bool { return k.apart(a, b) >= together })
}

// keepApart keeps the wanted pairs of departures from one stop apart, which today's times must do.
// It covers them greedily with few intervals, and uses activities for trips that an interval cannot name.
func (k *keeper) keepApart(ctx context.Context, name string, events []event, atLeast int, wanted func(a, b event) bool) {
	nameable := make([]bool, len(events))
	for i, e := range events {
		nameable[i] = k.unique(e) && e.step >= atLeast
	}
	groupsOf := make([][]int, len(events)) // the intervals that hold each event
	groups := 0
	for i, a := range events {
		for j := i + 1; j < len(events) && !k.stopped(ctx); j++ {
			if !wanted(a, events[j]) || slices.ContainsFunc(groupsOf[i], func(g int) bool { return slices.Contains(groupsOf[j], g) }) {
				continue
			}
			if !nameable[i] || !nameable[j] {
				k.separate(name, a, events[j], atLeast, atLeast)
				continue
			}
			var group []event
			for n, e := range events {
				fits := func(other event) bool { return other == e || wanted(other, e) }
				if n == i || n == j || nameable[n] && fits(a) && fits(events[j]) && allOf(group, fits) {
					group, groupsOf[n] = append(group, e), append(groupsOf[n], groups)
				}
			}
			groups++
			k.addInterval(lineplan.Interval{Stop: k.Stops[k.stop(a)].ID, Trips: namesOf(group), AtLeast: atLeast})
		}
	}
}

func allOf(events []event, holds func(event) bool) bool {
	return !slices.ContainsFunc(events, func(e event) bool { return !holds(e) })
}

func namesOf(events []event) []string {
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = e.name
	}
	return names
}

// addInterval leaves out an interval that another implies.
func (k *keeper) addInterval(interval lineplan.Interval) {
	implied := slices.ContainsFunc(k.out.Intervals, func(other lineplan.Interval) bool {
		return other.Stop == interval.Stop && other.AtLeast >= interval.AtLeast &&
			!slices.ContainsFunc(interval.Trips, func(name string) bool { return !slices.Contains(other.Trips, name) })
	})
	if !implied {
		k.out.Intervals = append(k.out.Intervals, interval)
	}
}
