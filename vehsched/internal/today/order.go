package today

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// lead returns by how much a, leaving before b, is still ahead at the end of their track.
// It is negative if b overtakes. Of two trips that leave together neither overtakes.
func lead(times model.Times, a, b event) int {
	behind, step := gap(times, a, b)
	if behind == 0 {
		behind = step
	}
	run := func(e event) int { return times[e.trip][e.index+1] - times[e.trip][e.index] }
	return behind + run(b) - run(a)
}

// eachPair calls visit with every two departures onto a track in the same direction, in both orders.
func eachPair(ctx context.Context, ways [][]event, visit func(a, b event)) {
	for _, departures := range ways {
		for _, a := range departures {
			if ctx.Err() != nil {
				return
			}
			for _, b := range departures {
				if a != b {
					visit(a, b)
				}
			}
		}
	}
}

// mayOvertake reports whether the ranges of the runs let b leave after a and arrive before it.
func (t *Timetable) mayOvertake(a, b event) bool {
	track := t.Tracks[t.leg(a).Track]
	return track.Overtaking && t.leg(a).Run.Max-t.leg(b).Run.Min > max(track.Headway, 1)
}

// orderlyTracks calls visit with the two ways of each track on which trips could overtake, and today none does.
// Spare is the least that one is ahead of another at its end.
func (t *Timetable) orderlyTracks(ctx context.Context, visit func(track int, ways [][]event, spare int)) {
	all := t.departuresByWay()
	for track := range t.Tracks {
		ways, possible, spare := all[2*track:2*track+2], false, t.Period
		eachPair(ctx, ways, func(a, b event) {
			possible, spare = possible || t.mayOvertake(a, b), min(spare, lead(t.Times, a, b))
		})
		if possible && spare >= 0 {
			visit(track, ways, spare)
		}
	}
}

// keepOrder bans overtaking on a track. That also keeps its headway between
// arrivals, and binds empty lines. Where today's times are not known to bear
// this, it keeps the order pair by pair.
func (k *keeper) keepOrder(ctx context.Context) {
	hasEmptyRuns := make([]bool, len(k.Tracks))
	for r, route := range k.Routes {
		for _, leg := range route.Legs {
			hasEmptyRuns[leg.Track] = hasEmptyRuns[leg.Track] || k.series[r] == nil
		}
	}
	k.orderlyTracks(ctx, func(track int, ways [][]event, spare int) {
		if spare >= k.Tracks[track].Headway && !hasEmptyRuns[track] {
			k.trackEntry(track).Overtaking = new(false)
			return
		}
		eachPair(ctx, ways, func(a, b event) {
			if k.mayOvertake(a, b) && !k.tooMany() {
				k.keepBehind(a, b)
			}
		})
	})
}

// keepBehind keeps b from overtaking a. To overtake, it must leave less than its
// greatest gain after a, and arrive less than that before it, so ruling out
// either will do. Where the ranges are so wide that today's times do both without
// overtaking, the two runs are narrowed to today's.
func (k *keeper) keepBehind(a, b event) {
	const name = "order"
	gain := k.leg(a).Run.Max - k.leg(b).Run.Min
	endA, endB := event{a.series, a.index + 1}, event{b.series, b.index + 1}
	if k.separate(name, a, b, gain, 0) || k.separate(name, endA, endB, 0, gain) {
		return
	}
	k.keepRun(name, endA)
	k.keepRun(name, endB)
	if gain = k.run(endA) - k.run(endB); gain > 1 {
		k.separate(name, a, b, gain, 0)
	}
}

func (k *keeper) trackEntry(index int) *lineplan.Track {
	track := k.Tracks[index]
	from, to := k.Stops[track.From].ID, k.Stops[track.To].ID
	at := slices.IndexFunc(k.out.Tracks, func(entry lineplan.Track) bool {
		return entry.ID == track.ID && (entry.From == from && entry.To == to || entry.From == to && entry.To == from)
	})
	if at < 0 {
		at, k.out.Tracks = len(k.out.Tracks), append(k.out.Tracks, lineplan.Track{From: from, To: to})
	}
	return &k.out.Tracks[at]
}
