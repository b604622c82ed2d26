package day

import (
	"cmp"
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
// proof's trips and no bridge since. None may be in time for another of those trips.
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
	chains := r.chainsInOrder()
	origins := make([][]int, len(r.Fleets))
	reached, left := map[fleetStop]*int{}, map[fleetStop]int{} // the earliest times
	for _, c := range chains {
		if at := (fleetStop{r.fleetOf(c.first), r.Trips[c.first].Origin()}); reached[at] == nil {
			reached[at], origins[at.fleet] = new(math.MaxInt), append(origins[at.fleet], at.stop)
		}
	}
	for _, c := range chains {
		first := r.Trips[c.first]
		inTime := *reached[fleetStop{r.fleetOf(c.first), first.Origin()}] <= first.Departure
		if inTime && role[c.first] == apart {
			return fmt.Errorf("the proof fails: a vehicle can run trip %s after another of its trips", first.ID)
		}
		if !inTime && role[c.first] != apart || role[c.first] == bridge {
			continue
		}
		end := fleetStop{r.fleetOf(c.last), r.Trips[c.last].Destination()}
		if before, known := left[end]; known && before <= c.ready {
			continue
		}
		left[end] = c.ready
		for _, stop := range origins[end.fleet] {
			if run := r.empty(end.fleet, end.stop, stop); run != never {
				earliest := reached[fleetStop{end.fleet, stop}]
				*earliest = min(*earliest, c.ready+run)
			}
		}
	}
	return nil
}

// chain is a trip with those linked to it.
type chain struct{ first, last, ready int }

// chainsInOrder puts each chain before all that can follow it.
func (r *rules) chainsInOrder() []chain {
	var chains []chain
	for first := range r.Trips {
		if r.linkedFrom[first] != none {
			continue
		}
		last := first
		for r.linkedTo[last] != none {
			last = r.linkedTo[last]
		}
		chains = append(chains, chain{first, last, r.Trips[last].Arrival() + r.turn(last)})
	}
	slices.SortFunc(chains, func(a, b chain) int {
		return cmp.Or(r.Trips[a.first].Departure-r.Trips[b.first].Departure, a.ready-b.ready, a.first-b.first)
	})
	return chains
}
