package cover

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/heuristic"
)

// settle gives turns to the subproblems whose bound is not yet met.
func (s *Master) settle(deadline int64) error {
	for {
		open := slices.DeleteFunc(s.subproblems(), s.isSettled)
		if len(open) == 0 {
			return nil
		}
		for i, sub := range open {
			if s.meter.Past(deadline) {
				return nil
			}
			if s.isSettled(sub) {
				continue
			}
			if err := s.takeTurn(sub, max((deadline-s.meter.Work)/int64(len(open)-i), 1)); err != nil {
				return err
			}
			s.report()
		}
	}
}

// subproblems returns the components' own subproblems, the smallest first, then the joint ones.
func (s *Master) subproblems() []*subproblem {
	var own, joint []*subproblem
	for _, c := range s.components {
		own = append(own, c.own)
		if c.joint != nil && c.joint.components[0] == c {
			joint = append(joint, c.joint)
		}
	}
	slices.SortStableFunc(own, func(a, b *subproblem) int { return len(a.routes) - len(b.routes) })
	return append(own, joint...)
}

func (s *Master) isSettled(sub *subproblem) bool {
	sub.consider(s.search.CoverOf(sub.routes))
	s.meter.Work += int64(len(sub.routes))
	return sub.settled()
}

// takeTurn anneals or tries a proof, with at most so much work.
func (s *Master) takeTurn(sub *subproblem, most int64) error {
	work := min(sub.proofWork, max(most, sub.savedWork))
	if !sub.proofIsNext || work < 2*sub.failedWork {
		work = min(sub.annealWork, most)
		s.anneal(sub, work)
		sub.proofIsNext, sub.savedWork = true, sub.savedWork+work
		sub.annealWork = max(sub.annealWork, min(sub.proofWork/4, 4*work))
		return nil
	}
	learnt, err := s.prove(sub, work)
	sub.savedWork = 0
	if !learnt && s.meter.Context().Err() == nil {
		sub.proofIsNext, sub.failedWork, sub.proofWork = false, work, max(sub.proofWork, 2*work)
		sub.annealWork = max(sub.annealWork, work/2)
	}
	return err
}

func (s *Master) anneal(sub *subproblem, work int64) {
	before := s.search.Totals
	gap := circulation.VehiclesOf(s.search.CoverOf(sub.routes)) - sub.bound()
	s.search.Save(sub.routes, &heuristic.Saving, before.Vehicles-gap, work)
	if s.search.Better(&before) {
		sub.markUnpolished()
	}
}
