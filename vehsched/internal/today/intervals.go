package today

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// corridors returns the departures of each set of lines that run together from one stop to the next, where they first do.
func (t *Timetable) corridors() (found [][]event) {
	_, departures := t.servedCalls()
	members := map[[2]int][]event{}
	var hops [][2]int
	previous := map[[2]int]int{}
	for stop, here := range departures {
		for _, d := range here {
			hop := [2]int{stop, d.next}
			if members[hop] == nil {
				hops = append(hops, hop)
				previous[hop] = d.previous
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
			found = append(found, events)
		}
	}
	return found
}

// spaced reports whether two departures have an interval today, and do not run together.
func (t *Timetable) spaced(a, b event) bool {
	return apart(t.Times, a, b) >= max(t.units(keep.Bunched), 2)
}

// closest returns the two of a corridor's spaced departures that come closest under some times, and how close.
func (t *Timetable) closest(ctx context.Context, times model.Times, corridor []event) (pair [2]event, least int) {
	pair = [2]event(corridor)
	least = t.Period
	for i, a := range corridor {
		if ctx.Err() != nil {
			break
		}
		for _, b := range corridor[i:] {
			if t.spaced(a, b) && apart(times, a, b) < least {
				pair = [2]event{a, b}
				least = apart(times, a, b)
			}
		}
	}
	return pair, least
}

func (k *keeper) keepCorridors(ctx context.Context) {
	for _, corridor := range k.corridors() {
		_, least := k.closest(ctx, k.Times, corridor)
		k.keepApart(ctx, "interval", corridor, keep.LeastInterval(least), k.spaced)
	}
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
					group = append(group, e)
					groupsOf[n] = append(groupsOf[n], groups)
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
