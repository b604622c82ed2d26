package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// ringFinder finds the rings of a balanced, connected graph. A ring is a cycle of
// parts in which a single arc leads from each part to the next, and nothing else
// joins them. Most are a line to a branch and back.
type ringFinder struct {
	arcs    []arc
	leaving [][]int // by terminal
	meter   *effort.Meter
	// via is the arc by which a search reached each terminal in queue, else model.None.
	via, queue []int
}

// followers returns the next arc on the ring of each arc, or else the arc itself.
func followers(arcs []arc, terminals int, meter *effort.Meter) []int {
	f := &ringFinder{arcs: arcs, leaving: make([][]int, terminals), meter: meter, via: slices.Repeat([]int{model.None}, terminals)}
	for i, a := range arcs {
		f.leaving[a.from] = append(f.leaving[a.from], i)
	}
	follower, deadline := slices.Repeat([]int{model.None}, len(arcs)), meter.Work+maxReductionWork
	for first := range arcs {
		if follower[first] != model.None {
			continue
		}
		last := first
		if !meter.Past(deadline) {
			// If there is no way back without an arc, it alone leaves the terminals that
			// can still be reached. Trips balance, so at an equal frequency the first
			// arc alone enters them.
			for _, next := range f.wayBack(first, model.None) {
				if arcs[next].frequency == arcs[first].frequency && f.wayBack(first, next) == nil {
					follower[last], last = next, next
				}
			}
		}
		follower[last] = first
	}
	return follower
}

// wayBack returns the arcs of a path from the end of an arc to its start that avoids
// the barred one. It is nil for a loop, and if there is none.
func (f *ringFinder) wayBack(first, barred int) []int {
	start, goal := f.arcs[first].to, f.arcs[first].from
	for _, terminal := range f.queue {
		f.via[terminal] = model.None
	}
	f.via[start], f.queue = first, append(f.queue[:0], start)
	for i := 0; i < len(f.queue) && f.via[goal] == model.None; i++ {
		for _, next := range f.leaving[f.queue[i]] {
			f.meter.Work++
			if to := f.arcs[next].to; next != barred && f.via[to] == model.None {
				f.via[to], f.queue = next, append(f.queue, to)
			}
		}
	}
	if f.via[goal] == model.None {
		return nil
	}
	var path []int
	for at := goal; at != start; at = f.arcs[f.via[at]].from {
		path = append(path, f.via[at])
	}
	slices.Reverse(path)
	return path
}
