package today

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// meets reports whether two departures onto a track, from its two ends, are on it at once.
// One may leave as the other arrives.
func meets(times model.Times, a, b event) bool {
	behind, step := gap(times, a, b)
	runA := runAfter(times, a)
	runB := runAfter(times, b)
	if behind == 0 {
		return runA > 0 && runB > 0 || max(runA, runB) > step
	}
	return behind < runA || step-behind < runB
}

// eachOpposingPair calls visit with every two departures from the two ends of a track that may be
// single: no trips meet on it today, and it is not known to be double. A line on a road makes it so.
func (t *Timetable) eachOpposingPair(ctx context.Context, visit func(a, b event)) {
	ways := t.departuresByWay()
	double := t.doubleTracks()
	for track := range t.Tracks {
		there := ways[2*track]
		back := ways[2*track+1]
		meetsAny := func(a event) bool {
			return slices.ContainsFunc(back, func(b event) bool { return meets(t.Times, a, b) })
		}
		if double[track] || slices.ContainsFunc(there, meetsAny) {
			continue
		}
		for _, a := range there {
			if ctx.Err() != nil {
				return
			}
			for _, b := range back {
				visit(a, b)
			}
		}
	}
}

func (t *Timetable) doubleTracks() []bool {
	type name struct{ id, from, to string }
	said := map[name]bool{}
	for _, entry := range t.Source.Tracks {
		said[name{entry.ID, entry.From, entry.To}] = entry.Double
		said[name{entry.ID, entry.To, entry.From}] = entry.Double
	}
	double := make([]bool, len(t.Tracks))
	for i, track := range t.Tracks {
		double[i] = said[name{track.ID, t.Stops[track.From].ID, t.Stops[track.To].ID}]
	}
	for r, route := range t.Routes {
		for _, leg := range route.Legs {
			double[leg.Track] = double[leg.Track] || t.Marks.RoadLines[t.LineID(r)]
		}
	}
	return double
}

func (k *keeper) keepCrossings(ctx context.Context) {
	k.eachOpposingPair(ctx, func(a, b event) {
		if !k.tooMany() {
			k.keepClear(a, b)
		}
	})
}

// keepClear keeps two opposing trips from meeting. They meet if one leaves before the other has
// arrived, by less than the sum of their runs. With fixed runs one activity rules that out. Otherwise
// each of two rules out an overlap below the least sum, from its own end, and together they cover
// all overlaps if no sum is twice the least. Wider ranges are narrowed to today's runs.
func (k *keeper) keepClear(a, b event) {
	least := min(k.leg(a).Run.Min, runAfter(k.Times, a)) + min(k.leg(b).Run.Min, runAfter(k.Times, b))
	most := k.leg(a).Run.Max + k.leg(b).Run.Max
	if most <= 1 {
		return
	}
	if most >= 2*least {
		k.requireRun(CrossingName, a)
		k.requireRun(CrossingName, b)
		least = runAfter(k.Times, a) + runAfter(k.Times, b)
		most = least
	}
	if least > 1 {
		k.separate(CrossingName, a.following(), b, 0, least)
	}
	if most > least {
		k.separate(CrossingName, b.following(), a, 0, least)
	}
}
