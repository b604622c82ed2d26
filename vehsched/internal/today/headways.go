package today

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// keepHeadways keeps each marked headway between the trips that keep it today,
// unless their track does that already.
func (k *keeper) keepHeadways(ctx context.Context) {
	if len(k.Marks.Headways) == 0 {
		return
	}
	marked := map[[2]string]int{}
	for _, mark := range k.Marks.Headways {
		key := [2]string{mark.Stop, mark.Line}
		marked[key] = max(marked[key], mark.Time)
	}
	wanted := func(e event) int { return marked[[2]string{k.Stops[k.stop(e)].ID, k.LineID(e.route)}] }
	tracks := k.resolved().Tracks
	for way, departures := range k.departuresByWay() {
		h := headways{k, tracks[way/2], wanted}
		h.keepAtDepartures(ctx, departures)
		h.keepAtArrivals(ctx, departures)
	}
}

// headways are those of one track in one direction.
type headways struct {
	*keeper
	track model.Track
	// wanted is the time for which an event keeps other trips away.
	wanted func(event) int
}

// keptToday reports whether a and b follow each other as late as either wants.
func (h headways) keptToday(a, b event) bool {
	least, step := gap(h.Times, a, b)
	return model.Mod(least-h.wanted(a), step) <= step-h.wanted(a)-h.wanted(b)
}

// needed reports whether a pair wants more than it has for certain. A single unit on one
// side forbids nothing, as either of two trips that come together may count as the first.
func (h headways) needed(a, b event, certain int) bool {
	return max(h.wanted(a), h.wanted(b)) > certain && h.wanted(a)+h.wanted(b) > 1
}

func (h headways) keepAtDepartures(ctx context.Context, departures []event) {
	var alike []int // the headways that both trips of some pair want
	for i, a := range departures {
		for _, b := range departures[i+1:] {
			switch {
			case h.stopped(ctx):
				return
			case !h.needed(a, b, h.track.Headway):
			case h.wanted(a) != h.wanted(b):
				h.separate(HeadwayName, a, b, h.wanted(a), h.wanted(b))
			case !slices.Contains(alike, h.wanted(a)):
				alike = append(alike, h.wanted(a))
			}
		}
	}
	for _, headway := range alike {
		events := slices.DeleteFunc(slices.Clone(departures), func(e event) bool { return h.wanted(e) != headway })
		h.keepApart(ctx, HeadwayName, events, headway, h.keptToday)
	}
}

func (h headways) keepAtArrivals(ctx context.Context, departures []event) {
	for i, a := range departures {
		for _, b := range departures[i+1:] {
			if h.stopped(ctx) {
				return
			}
			endA := a.following()
			endB := b.following()
			run := h.leg(a).Run
			sameSpeed := run.Min == run.Max && run == h.leg(b).Run
			certain := 0
			if sameSpeed || !h.track.Overtaking {
				certain = h.track.Headway
			}
			if sameSpeed && h.keptToday(a, b) {
				certain = max(certain, min(h.wanted(a), h.wanted(b)))
			}
			if h.needed(endA, endB, certain) {
				h.separate(HeadwayName, endA, endB, h.wanted(endA), h.wanted(endB))
			}
		}
	}
}
