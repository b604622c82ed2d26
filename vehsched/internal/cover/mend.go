package cover

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/heuristic"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// The work of mending a cover after cuts. Each try takes four times the last.
const (
	firstMendWork = 15_000
	mendTries     = 4
	// A small component, or one with a division, does without the last try.
	fewRoutes = 16
	retryWork = 100_000
)

// idleCalls is how many calls without a new cut may end above the bound before
// guesses are dropped.
const idleCalls = 3

// mend imposes the new cuts and looks for a tie, first close to what they name.
func (s *Master) mend() {
	// This also takes the incumbents that the new cuts may spare.
	open := len(slices.DeleteFunc(s.subproblems(), s.isSettled)) > 0
	if s.pending == nil {
		// Where a subproblem is open, the turns that follow anneal anyway.
		if !open && s.search.Vehicles > s.bound() {
			s.forgetGuesses()
			s.retry()
		}
		return
	}
	before := s.search.Vehicles
	var focus []int
	for _, c := range s.pending {
		if s.search.Breaks(c) {
			for _, condition := range c.Conditions {
				focus = append(focus, condition.Routes...)
			}
		}
		s.search.Impose(c)
		if c.Proven {
			s.register(c)
		} else {
			s.guesses = append(s.guesses, c)
		}
	}
	s.pending, s.idle = nil, 0
	s.seekTie(focus, before)
	if s.offered != nil {
		s.retry()
	}
}

// forgetGuesses drops the older half of the guesses when a caller keeps asking for
// better. Else a wrong guess could hide the optimum for ever.
func (s *Master) forgetGuesses() {
	if s.idle++; s.idle < idleCalls {
		return
	}
	half := (len(s.guesses) + 1) / 2
	s.search.Lift(s.guesses[:half])
	s.guesses, s.idle = s.guesses[half:], 0
	// An incumbent that only guesses kept out may be the last cover at its bound.
	for _, sub := range s.subproblems() {
		if sub.upper() < circulation.VehiclesOf(s.search.CoverOf(sub.routes)) {
			s.adopt(sub, sub.incumbent)
		}
	}
}

// register gives a proven cut to the subproblem of the components that it names.
// A cut across components says nothing of any one of them alone.
func (s *Master) register(c *circulation.Cut) {
	first := s.componentOf[c.Conditions[0].Routes[0]]
	var subproblems []*subproblem
	inside := true
	for _, condition := range c.Conditions {
		component := s.componentOf[condition.Routes[0]]
		inside = inside && component == first
		if !slices.Contains(subproblems, component.widest()) {
			subproblems = append(subproblems, component.widest())
		}
	}
	if !inside {
		join(subproblems).add(c)
		return
	}
	first.own.add(c)
	if first.joint != nil {
		first.joint.check(c)
	}
}

func (s *Master) seekTie(focus []int, target int) {
	if len(focus) == 0 {
		return
	}
	// A move takes work in proportion to the circulations, which have no set size.
	work, w := firstMendWork*int64(1+min(len(focus), 200)/40), heuristic.Mending
	tries := mendTries
	if len(s.componentOf[focus[0]].routes) <= fewRoutes || s.componentOf[focus[0]].division != nil {
		tries--
	}
	for range tries {
		s.search.Save(focus, &w, target, work)
		work, w.Kept = 4*work, w.Kept/3
	}
}

// retry looks again for the vehicles that earlier cuts have cost.
func (s *Master) retry() {
	var focus []int
	gap := 0
	for _, c := range s.components {
		s.conquerTie(c)
		if above := circulation.VehiclesOf(s.search.CoverOf(c.routes)) - c.own.proven; above > 0 {
			focus = append(focus, c.routes...)
			gap += above
		}
		if c.joint != nil && c.joint.components[0] == c {
			gap -= c.joint.bound() - c.joint.separateBound()
		}
	}
	if gap > 0 {
		s.search.Save(focus, &heuristic.Mending, s.search.Vehicles-gap, min(retryWork, annealWorkPerRoute*int64(len(focus))))
	}
}

// adopt takes a cover of a subproblem from an exact method. That knows nothing of the
// guesses and of other subproblems' cuts, so the working cover keeps it only if it still gains.
func (s *Master) adopt(sub *subproblem, rated []*circulation.Rated) {
	sub.consider(rated)
	d := s.search
	all := tripgraph.AllRoutes(s.m)
	before, old, replaced := d.Totals, d.CoverOf(all), d.CoverOf(sub.routes)
	d.Replace(replaced, rated)
	s.seekTie(d.RaisedRoutes(), before.Vehicles-circulation.VehiclesOf(replaced)+circulation.VehiclesOf(rated))
	if !d.Better(&before) {
		d.Replace(d.CoverOf(all), old)
	} else if s.offered == nil {
		sub.markUnpolished()
	}
}

// polish makes new circulations easy to timetable, and restores those of the last
// result wherever that costs nothing.
func (s *Master) polish() {
	if s.search.Excess > 0 {
		return
	}
	s.search.Restore(s.offered)
	for _, c := range s.components {
		var focus []int
		for _, p := range s.search.CoverOf(c.routes) {
			if s.offered == nil && c.unpolished || s.offered != nil && !s.search.WasOffered(p) {
				focus = append(focus, slices.Compact(slices.Clone(p.Routes))...)
			}
		}
		// A trip with its return has few ways to be regrouped.
		share := min(len(c.whole.Routes)-1, 8)
		s.search.Polish(focus, polishWorkPerRoute*int64(len(focus)*share)/8)
		c.unpolished = false
	}
	s.search.Restore(s.offered)
}
