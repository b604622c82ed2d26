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
	return behind + runAfter(times, b) - runAfter(times, a)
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

// inOrder reports whether b could overtake a, and today does not.
func (t *Timetable) inOrder(a, b event) bool {
	return t.mayOvertake(a, b) && lead(t.Times, a, b) >= 0
}

// keepOrder bans overtaking on a track that has none. That also keeps its headway between
// arrivals, and binds empty lines. Where some trips overtake today, or today's times are not
// known to bear the ban, it keeps the order pair by pair.
func (k *keeper) keepOrder(ctx context.Context) {
	hasEmptyRuns := make([]bool, len(k.Tracks))
	for r, route := range k.Routes {
		for _, leg := range route.Legs {
			hasEmptyRuns[leg.Track] = hasEmptyRuns[leg.Track] || k.series[r] == nil
		}
	}
	all := k.departuresByWay()
	for track := range k.Tracks {
		ways := all[2*track : 2*track+2]
		possible := false
		leastLead := k.Period
		eachPair(ctx, ways, func(a, b event) {
			possible = possible || k.mayOvertake(a, b)
			leastLead = min(leastLead, lead(k.Times, a, b))
		})
		if possible && leastLead >= k.Tracks[track].Headway && !hasEmptyRuns[track] {
			k.trackEntry(track).Overtaking = new(false)
			continue
		}
		eachPair(ctx, ways, func(a, b event) {
			if k.inOrder(a, b) && !k.tooMany() {
				k.keepBehind(a, b)
			}
		})
	}
}

// keepBehind keeps b from overtaking a. To overtake, it must leave less than its
// greatest gain after a, and arrive less than that before it, so ruling out
// either will do. Where the ranges are so wide that today's times do both without
// overtaking, the two runs are narrowed to today's.
func (k *keeper) keepBehind(a, b event) {
	gain := k.leg(a).Run.Max - k.leg(b).Run.Min
	endA := a.following()
	endB := b.following()
	if k.separate(OrderName, a, b, gain, 0) || k.separate(OrderName, endA, endB, 0, gain) {
		return
	}
	k.keepRun(OrderName, endA)
	k.keepRun(OrderName, endB)
	gain = runAfter(k.Times, a) - runAfter(k.Times, b)
	if gain > 1 {
		k.separate(OrderName, a, b, gain, 0)
	}
}

func (k *keeper) trackEntry(index int) *lineplan.Track {
	track := k.Tracks[index]
	from := k.Stops[track.From].ID
	to := k.Stops[track.To].ID
	at := slices.IndexFunc(k.out.Tracks, func(entry lineplan.Track) bool {
		return entry.ID == track.ID && (entry.From == from && entry.To == to || entry.From == to && entry.To == from)
	})
	if at < 0 {
		at = len(k.out.Tracks)
		k.out.Tracks = append(k.out.Tracks, lineplan.Track{From: from, To: to})
	}
	return &k.out.Tracks[at]
}
