package day

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// network is a service as the engines see it.
type network struct {
	flow.Network
	trips [][]int // by job: a trip and those linked to it
}

func (r *rules) network() *network {
	n := &network{}
	jobOf, order := make([]int32, len(r.Trips)), make([]int, len(r.Trips))
	for trip := range r.Trips {
		if r.linkedFrom[trip] != none {
			continue
		}
		chain := order[:0]
		for ; trip != none; trip = r.linkedTo[trip] {
			jobOf[trip], chain = int32(len(n.trips)), append(chain, trip)
		}
		n.trips, order = append(n.trips, slices.Clip(chain)), order[len(chain):]
	}
	placeOf, before := r.places(n), r.publishedBefore()
	n.Jobs = make([]flow.Job, len(n.trips))
	for i, chain := range n.trips {
		head, tail := chain[0], chain[len(chain)-1]
		first, last := r.Trips[head], r.Trips[tail]
		n.Jobs[i] = flow.Job{
			From: placeOf[r.place(head, first.Origin())], To: placeOf[r.place(tail, last.Destination())],
			Leaves: first.Departure, Ready: last.Arrival() + r.turn(tail),
			FirstRoute: int32(first.Route), LastRoute: int32(last.Route), After: none,
		}
		if trip := before[head]; trip != none && r.linkedTo[trip] == none {
			n.Jobs[i].After = jobOf[trip]
		}
	}
	return n
}

// place is the stop itself only where its position matters.
func (r *rules) place(trip, stop int) fleetStop {
	fleet := r.fleetOf(trip)
	if r.Fleets[fleet].EmptySpeed == 0 {
		stop = r.Stops[stop].Terminal
	}
	return fleetStop{fleet, stop}
}

// places numbers the places, and gives the network its zones and empty runs. A
// fleet's places form one zone, but for those that no empty run touches.
func (r *rules) places(n *network) map[fleetStop]int32 {
	const shared = -1
	listed := map[int]bool{}
	for ends, seconds := range r.table {
		if seconds != never {
			listed[ends[0]], listed[ends[1]] = true, true
		}
	}
	for run := range r.todaysRuns {
		listed[run.from], listed[run.to] = true, true
	}
	zoneOf := func(p fleetStop) fleetStop {
		if r.Fleets[p.fleet].EmptySpeed > 0 || listed[p.stop] {
			p.stop = shared
		}
		return p
	}
	index := map[fleetStop]int32{}
	for trip, t := range r.Trips {
		index[r.place(trip, t.Origin())], index[r.place(trip, t.Destination())] = 0, 0
	}
	places := slices.SortedFunc(maps.Keys(index), func(a, b fleetStop) int {
		return cmp.Or(a.fleet-b.fleet, zoneOf(a).stop-zoneOf(b).stop, a.stop-b.stop)
	})
	for i, p := range places {
		if i == 0 || zoneOf(p) != zoneOf(places[i-1]) {
			n.Zones = append(n.Zones, flow.Zone{First: int32(i)})
		}
		n.Zones[len(n.Zones)-1].End = int32(i + 1)
	}
	for _, zone := range n.Zones {
		r.sortByNeighbourhood(places[zone.First:zone.End])
	}
	for i, p := range places {
		index[p] = int32(i)
	}
	n.Empty = func(from, to int32) int32 {
		return int32(r.empty(places[from].fleet, places[from].stop, places[to].stop))
	}
	return index
}

// sortByNeighbourhood cuts the map into strips, and orders each from west to east.
func (r *rules) sortByNeighbourhood(places []fleetStop) {
	slices.SortStableFunc(places, func(a, b fleetStop) int { return cmp.Compare(r.Stops[a.stop].Lat, r.Stops[b.stop].Lat) })
	groupsInStrip := int(math.Sqrt(float64(len(places)/flow.Neighbours))) + 1
	for strip := range slices.Chunk(places, groupsInStrip*flow.Neighbours) {
		slices.SortStableFunc(strip, func(a, b fleetStop) int { return cmp.Compare(r.Stops[a.stop].Lon, r.Stops[b.stop].Lon) })
	}
}

// solve returns the fewest blocks in order of time, and their proof.
func (r *rules) solve(ctx context.Context) (blocks [][]int, proof Proof, err error) {
	n := r.network()
	solution, err := flow.Solve(ctx, &n.Network)
	if err != nil {
		return nil, proof, err
	}
	after := slices.Repeat([]int32{none}, len(n.Jobs))
	for job, before := range solution.Before {
		if before != none {
			after[before] = int32(job)
		}
	}
	for first, before := range solution.Before {
		if before != none {
			continue
		}
		var block []int
		for job := int32(first); job != none; job = after[job] {
			block = append(block, n.trips[job]...)
		}
		blocks = append(blocks, block)
	}
	slices.SortFunc(blocks, func(a, b []int) int { return cmp.Or(r.fleetOf(a[0])-r.fleetOf(b[0]), r.byTime(a[0], b[0])) })
	firstTrips := func(jobs []int32) (trips []int) {
		for _, job := range jobs {
			trips = append(trips, n.trips[job][0])
		}
		slices.SortFunc(trips, r.byTime)
		return trips
	}
	return blocks, Proof{Trips: firstTrips(solution.Apart), Bridges: firstTrips(solution.Bridges)}, nil
}
