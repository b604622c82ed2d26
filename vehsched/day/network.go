package day

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// network is a service as the engines see it.
type network struct {
	flow.Network
	*rules
	trips  [][]int // by job: a trip and those linked to it
	jobOf  []int32 // by trip
	places []place
}

// leeway says by how many minutes the gap from one trip to another may change, at least and at most.
type leeway func(a, b int) (least, most int)

func noLeeway(int, int) (least, most int) { return 0, 0 }

// network holds for all times within the leeway, of which no trip's is above maxShift.
func (r *rules) network(within leeway, maxShift int) *network {
	n := &network{rules: r, jobOf: make([]int32, len(r.Trips))}
	for first := range r.Trips {
		if r.linkedFrom[first] != none {
			continue
		}
		var chain []int
		for trip := first; trip != none; trip = r.linkedTo[trip] {
			n.jobOf[trip] = int32(len(n.trips))
			chain = append(chain, trip)
		}
		n.trips = append(n.trips, chain)
	}
	placeOf := n.numberPlaces()
	n.Jobs = make([]flow.Job, len(n.trips))
	for job := range n.Jobs {
		n.Jobs[job] = n.newJob(n.head(int32(job)), n.tail(int32(job)), placeOf)
		n.KeepPublished = n.KeepPublished || n.Jobs[job].After != none && r.keeps(keep.Turns)
	}
	n.listExceptions(within, maxShift)
	return n
}

func (n *network) head(job int32) int { return n.trips[job][0] }
func (n *network) tail(job int32) int { return n.trips[job][len(n.trips[job])-1] }

func (n *network) newJob(head, tail int, placeOf map[place]int32) flow.Job {
	first, last := &n.Trips[head], &n.Trips[tail]
	job := flow.Job{
		From: placeOf[n.startPlace(head)], To: placeOf[n.endPlace(tail)],
		Leaves: first.Departure, Ready: last.Arrival() + n.turn(tail),
		FirstRoute: int32(first.Route), LastRoute: int32(last.Route), After: none,
	}
	if n.takesNoTime(head) {
		job.StartRank = int32(head + 1)
	}
	if job.Ready == last.Departure {
		job.EndRank = int32(tail + 1)
	}
	if before := n.publishedFrom[head]; before != none && n.linkedTo[before] == none {
		job.After = n.jobOf[before]
	}
	return job
}

// solution is the fewest blocks, with the way to them from the published ones if turns are kept.
type solution struct {
	*network
	*flow.Solution
}

func (r *rules) solution(ctx context.Context) (solution, error) {
	n := r.network(noLeeway, 0)
	found, err := flow.Solve(ctx, &n.Network)
	return solution{n, found}, err
}

// solve returns the fewest blocks in order of time, and their proof.
func (r *rules) solve(ctx context.Context) (blocks [][]int, proof Proof, err error) {
	s, err := r.solution(ctx)
	if err != nil {
		return nil, proof, err
	}
	return s.blocks(s.Before), s.proof(), nil
}

// blocks returns those that the job before each job makes, in order of time.
func (n *network) blocks(before []int32) (blocks [][]int) {
	after := slices.Repeat([]int32{none}, len(n.Jobs))
	for job, previous := range before {
		if previous != none {
			after[previous] = int32(job)
		}
	}
	for first, previous := range before {
		if previous != none {
			continue
		}
		var block []int
		for job := int32(first); job != none; job = after[job] {
			block = append(block, n.trips[job]...)
		}
		blocks = append(blocks, block)
	}
	slices.SortFunc(blocks, func(a, b []int) int { return cmp.Or(n.fleetOf(a[0])-n.fleetOf(b[0]), n.byTime(a[0], b[0])) })
	return blocks
}

func (s solution) proof() Proof {
	heads := func(jobs []int32) (trips []int) {
		for _, job := range jobs {
			trips = append(trips, s.head(job))
		}
		slices.SortFunc(trips, s.byTime)
		return trips
	}
	return Proof{Trips: heads(s.Apart), Bridges: heads(s.Bridges)}
}
