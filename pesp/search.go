package pesp

import (
	"context"
	"math"
	"sync"

	"github.com/taktfleet/taktfleet/pesp/internal/anneal"
	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// search is the state of one call of Solve.
type search struct {
	network *Network
	options Options
	left    int64 // work for each thread

	// The engines count in whole numbers: scaled has the activities with their
	// weights times scale, rounded down so that bounds stay true.
	scaled  []reduced.Activity
	scale   float64
	reduced *reduced.Network // nil if cancelled before it was made
	anneal  *anneal.Search   // nil if the reduction left nothing to search

	times []int // the best timetable, or nil
	slack float64
	bound float64
}

func newSearch(ctx context.Context, n *Network, options Options) *search {
	s := &search{network: n, options: options, left: options.work(ctx), scale: scaleOf(n)}
	for _, a := range n.Activities {
		scaled := reduced.Activity{From: a.From, To: a.To, Lower: reduced.Mod(a.Lower, n.Period), Span: a.maxSlack(n.Period)}
		if scaled.Span > 0 {
			scaled.Weight = int64(a.Weight * s.scale)
		}
		s.scaled = append(s.scaled, scaled)
	}
	s.reduced = reduced.Reduce(ctx, n.Period, n.Events, s.scaled)
	if s.reduced != nil && s.reduced.Floor < s.reduced.Penalty {
		s.bound = float64(s.reduced.Floor) * float64(s.reduced.Unit) / s.scale
		if s.reduced.Nodes > 0 {
			s.anneal = anneal.New(&s.reduced.Graph, options.Seed)
		}
	}
	return s
}

// scaleOf returns the largest power of two by which the weights can be
// multiplied without overflow. A power of two keeps whole weights exact.
func scaleOf(n *Network) float64 {
	total := 0.0
	for _, a := range n.Activities {
		if a.maxSlack(n.Period) > 0 {
			total += a.Weight
		}
	}
	_, exponent := math.Frexp(float64(reduced.MaxCost(len(n.Activities))) / max(total*float64(n.Period), 1e-200))
	return math.Ldexp(1, exponent-1)
}

// scaledCost returns the weighted slack of a timetable as the engines count it.
func (s *search) scaledCost(times []int) (cost int64) {
	for i, a := range s.network.Activities {
		cost += s.scaled[i].Weight * int64(a.slackAt(times, s.network.Period))
	}
	return cost
}

// offer keeps a timetable if it holds and is the best so far. No timetable
// becomes the result in any other way.
func (s *search) offer(times []int) {
	slack := WeightedSlack(s.network, times)
	if s.times != nil && slack >= s.slack || Check(s.network, times) != nil {
		return
	}
	s.times, s.slack = make([]int, len(times)), slack
	for event, time := range times {
		s.times[event] = reduced.Mod(time, s.network.Period)
	}
	s.report(Progress{s.slack, s.bound})
}

// adopt takes over the bound and the timetable of an exact method.
func (s *search) adopt(r Result) {
	s.bound = max(s.bound, r.LowerBound)
	if r.Times != nil {
		s.offer(r.Times)
	}
}

func (s *search) offerNodes(times []int32) { s.offer(s.reduced.Expand(times)) }

func (s *search) report(p Progress) {
	if s.options.Progress != nil {
		p.LowerBound = min(max(p.LowerBound, s.bound), p.WeightedSlack)
		s.options.Progress(p)
	}
}

// proven reports whether the bound has met the best timetable, up to the
// rounding of weights that are not whole.
func (s *search) proven() bool {
	const tolerance = 1e-9
	return s.times != nil && s.slack-s.bound <= min(tolerance*s.slack, 0.5)
}

func (s *search) finished(ctx context.Context) bool {
	return s.proven() || s.anneal == nil || s.left <= 0 || ctx.Err() != nil
}

// spend takes up to the given work from what is left, and returns how much.
func (s *search) spend(work int64) int64 {
	work = max(1, min(work, s.left))
	if s.left != unlimited {
		s.left -= work
	}
	return work
}

// sideBySide runs two tasks with the given work each, on two threads if it may.
func (s *search) sideBySide(work int64, first, second func(work int64)) {
	if s.options.Threads == 1 {
		first(s.spend(work))
		second(s.spend(work))
		return
	}
	work = s.spend(work)
	var group sync.WaitGroup
	group.Go(func() { first(work) })
	second(work)
	group.Wait()
}

func (s *search) result() Result {
	switch {
	case s.times == nil:
		return Result{Status: Unknown, LowerBound: s.bound}
	case s.proven():
		return Result{Status: Optimal, Times: s.times, WeightedSlack: s.slack, LowerBound: s.slack}
	}
	return Result{Status: Feasible, Times: s.times, WeightedSlack: s.slack, LowerBound: s.bound}
}
