package day

import (
	"fmt"
	"math"
	"slices"
)

// verify checks blocks and their proof against the rules alone, with nothing of the engines.
func (r *rules) verify(blocks [][]int, proof Proof) error {
	if err := r.verifyBlocks(blocks); err != nil {
		return err
	}
	if needed := proof.Vehicles(); needed != len(blocks) {
		return fmt.Errorf("there are %d blocks, and the proof is one for %d", len(blocks), needed)
	}
	return r.verifyProof(proof)
}

func (r *rules) verifyBlocks(blocks [][]int) error {
	runs := make([]int, len(r.Trips))
	for _, block := range blocks {
		for i, trip := range block {
			runs[trip]++
			if to := r.linkedTo[trip]; to != none && (i+1 == len(block) || block[i+1] != to) {
				return fmt.Errorf("trip %s is not followed by %s, to which it is linked", r.Trips[trip].ID, r.Trips[to].ID)
			}
			if i > 0 && !r.follows(block[i-1], trip) {
				return fmt.Errorf("no vehicle can go from trip %s to %s", r.Trips[block[i-1]].ID, r.Trips[trip].ID)
			}
		}
	}
	if trip := slices.IndexFunc(runs, func(n int) bool { return n != 1 }); trip >= 0 {
		return fmt.Errorf("trip %s is in %d blocks", r.Trips[trip].ID, runs[trip])
	}
	return nil
}

// verifyProof follows, through the day, every vehicle that has run one of the
// proof's trips and no bridge since. None may be able to run another of those trips.
func (r *rules) verifyProof(proof Proof) error {
	const apart, bridge = 1, 2
	role := make([]int8, len(r.Trips))
	for _, trip := range proof.Bridges {
		role[trip] = bridge
	}
	for _, trip := range proof.Trips {
		if role[trip] != 0 || r.linkedFrom[trip] != none {
			return fmt.Errorf("the proof counts trip %s twice", r.Trips[trip].ID)
		}
		role[trip] = apart
	}
	vehicles := newFollowed(r)
	followed := make([]bool, len(r.Trips))
	for _, trip := range r.tripsInOrder() {
		if before := r.linkedFrom[trip]; before != none {
			followed[trip] = followed[before]
		} else {
			reached := vehicles.canRun(trip)
			if reached && role[trip] == apart {
				return fmt.Errorf("the proof fails: a vehicle can run trip %s after another of its trips", r.Trips[trip].ID)
			}
			followed[trip] = role[trip] == apart || reached && role[trip] != bridge
		}
		if followed[trip] && r.linkedTo[trip] == none {
			vehicles.add(trip)
		}
	}
	return nil
}

// tripsInOrder puts each trip before all that can follow it.
func (s *Service) tripsInOrder() []int {
	trips := make([]int, len(s.Trips))
	for trip := range trips {
		trips[trip] = trip
	}
	slices.SortFunc(trips, s.byTime)
	return trips
}

// tripsByArrival is tripsInOrder by the time of arrival.
func (s *Service) tripsByArrival() []int {
	trips := s.tripsInOrder()
	slices.SortStableFunc(trips, func(a, b int) int { return s.Trips[a].Arrival() - s.Trips[b].Arrival() })
	return trips
}

// followed is the trips after which a vehicle is being followed.
type followed struct {
	*rules
	trips    []int
	has      []bool
	origins  map[int][]place // by pool
	earliest map[place]*soonest
	left     map[place]int // the earliest time at which one is ready there
}

// soonest is when the first vehicle can be at a place, and after which trip.
type soonest struct{ time, trip int }

func newFollowed(r *rules) *followed {
	f := &followed{rules: r, has: make([]bool, len(r.Trips)), origins: map[int][]place{}, earliest: map[place]*soonest{}, left: map[place]int{}}
	for trip, t := range r.Trips {
		at := f.at(trip, t.Origin())
		if f.earliest[at] == nil {
			f.earliest[at] = &soonest{math.MaxInt, none}
			f.origins[at.pool] = append(f.origins[at.pool], at)
		}
	}
	return f
}

func (f *followed) at(trip, stop int) place { return place{f.fleetOf(trip), f.poolOf(trip), stop} }

func (f *followed) add(trip int) {
	f.trips = append(f.trips, trip)
	f.has[trip] = true
	end, ready := f.at(trip, f.Trips[trip].Destination()), f.Trips[trip].Arrival()+f.turn(trip)
	if before, known := f.left[end]; known && before <= ready {
		return
	}
	f.left[end] = ready
	for _, origin := range f.origins[end.pool] {
		run := f.empty(end.fleet, end.stop, origin.stop)
		if first := f.earliest[origin]; run != never && ready+run < first.time {
			*first = soonest{ready + run, trip}
		}
	}
}

// canRun asks the rule. The earliest times only spare it the turns that are too short in any case.
func (f *followed) canRun(trip int) bool {
	leadsOn := func(before int) bool { return before != none && f.has[before] && f.follows(before, trip) }
	first := f.earliest[f.at(trip, f.Trips[trip].Origin())]
	return leadsOn(f.publishedFrom[trip]) ||
		first.time <= f.Trips[trip].Departure && (leadsOn(first.trip) || slices.ContainsFunc(f.trips, leadsOn))
}
