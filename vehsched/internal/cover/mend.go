package cover

import "slices"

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
	// This also takes the witnesses that the new cuts may spare.
	open := len(slices.DeleteFunc(s.scopes(), s.isSettled)) > 0
	if s.pending == nil {
		// Where a scope is open, the turns that follow anneal anyway.
		if !open && s.search.vehicles > s.bound() {
			s.forgetGuesses()
			s.retry()
		}
		return
	}
	before := s.search.vehicles
	var focus []int
	for _, c := range s.pending {
		if s.search.breaks(c) {
			for _, condition := range c.conditions {
				focus = append(focus, condition.Routes...)
			}
		}
		if s.search.impose(c); c.proven {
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
	for _, c := range s.guesses[:half] {
		s.search.lift(c)
	}
	s.guesses, s.idle = s.guesses[half:], 0
	s.search.lower()
	s.search.commit()
}

// register gives a proven cut to the scope of the components that it names.
func (s *Master) register(c *cut) {
	first := s.componentOf[c.conditions[0].Routes[0]]
	var scopes []*scope
	inside := true
	for _, condition := range c.conditions {
		component := s.componentOf[condition.Routes[0]]
		inside = inside && component == first
		if !slices.Contains(scopes, component.widest()) {
			scopes = append(scopes, component.widest())
		}
	}
	if !inside {
		join(scopes).add(c)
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
	work, w := firstMendWork*int64(1+min(len(focus), 200)/40), mending
	tries := mendTries
	if len(s.componentOf[focus[0]].routes) <= fewRoutes || s.componentOf[focus[0]].division != nil {
		tries--
	}
	for range tries {
		s.search.save(focus, &w, target, work)
		work, w.kept = 4*work, w.kept/3
	}
}

// retry looks again for the vehicles that earlier cuts have cost.
func (s *Master) retry() {
	var focus []int
	gap := 0
	for _, c := range s.components {
		s.conquerTie(c)
		if above := vehiclesOf(s.search.piecesOn(c.routes)) - c.own.proven; above > 0 {
			focus = append(focus, c.routes...)
			gap += above
		}
		if c.joint != nil && c.joint.components[0] == c {
			gap -= c.joint.bound() - c.joint.separateBound()
		}
	}
	if gap > 0 {
		s.search.save(focus, &mending, s.search.vehicles-gap, min(retryWork, annealWorkPerRoute*int64(len(focus))))
	}
}

// adopt takes a cover of a scope from an exact method. That knows nothing of the
// guesses and of other scopes' cuts, so the draft keeps it only if it still gains.
func (s *Master) adopt(sc *scope, circulations []Circulation) {
	pieces := s.piecesOf(circulations)
	sc.consider(pieces)
	d := s.search.draft
	all := AllRoutes(s.m)
	before, old, replaced := d.totals, d.piecesOn(all), d.piecesOn(sc.routes)
	d.exchange(replaced, pieces)
	d.commit()
	var focus []int
	for _, p := range d.raised {
		focus = append(focus, p.Routes...)
	}
	s.seekTie(focus, before.vehicles-vehiclesOf(replaced)+vehiclesOf(pieces))
	if !d.better(&before) {
		d.exchange(d.piecesOn(all), old)
		d.commit()
	} else if s.offered == nil {
		sc.roughen()
	}
}

// polish makes new circulations easy to timetable, and restores those of the last
// result wherever that costs nothing.
func (s *Master) polish() {
	if s.search.excess > 0 {
		return
	}
	s.restore()
	for _, c := range s.components {
		var focus []int
		for _, p := range s.search.piecesOn(c.routes) {
			if s.offered == nil && c.rough || s.offered != nil && !s.search.offered[p.key] {
				focus = append(focus, slices.Compact(slices.Clone(p.Routes))...)
			}
		}
		// A trip with its return has few ways to be regrouped.
		share := min(len(c.whole.Routes)-1, 8)
		s.search.polish(focus, polishWorkPerRoute*int64(len(focus)*share)/8)
		c.rough = false
	}
	s.restore()
}

// restore takes back each independent difference from the last result that the
// cuts and the fleet do not need.
func (s *Master) restore() {
	d := s.search.draft
	if s.offered == nil {
		return
	}
	for _, difference := range differences(d.piecesOn(AllRoutes(s.m)), s.offered) {
		before := d.totals
		if d.exchange(difference.now, difference.then); before.better(&d.totals) {
			d.undo(0)
		}
		d.commit()
		s.meter.work += 200 * int64(len(difference.now))
	}
}

// difference is two groups of pieces that serve the same trips.
type difference struct{ now, then []*piece }

// differences drops the sets that two covers share, and groups the others by the
// routes that they have in common.
func differences(now, then []*piece) []difference {
	surplus := map[setKey]int{}
	for _, p := range now {
		surplus[p.key]++
	}
	for _, p := range then {
		surplus[p.key]--
	}
	leader := map[int]int{}
	find := func(route int) int {
		for next, has := leader[route]; has; next, has = leader[route] {
			route = next
		}
		return route
	}
	unshared := func(pieces []*piece, sign int) (rest []*piece) {
		for _, p := range pieces {
			if sign*surplus[p.key] <= 0 {
				continue
			}
			surplus[p.key] -= sign
			rest = append(rest, p)
			for _, route := range p.Routes {
				if a, b := find(route), find(p.Routes[0]); a != b {
					leader[a] = b
				}
			}
		}
		return rest
	}
	now, then = unshared(now, 1), unshared(then, -1)
	var groups []difference
	place := map[int]int{}
	for _, p := range now {
		root := find(p.Routes[0])
		if _, known := place[root]; !known {
			place[root], groups = len(groups), append(groups, difference{})
		}
		groups[place[root]].now = append(groups[place[root]].now, p)
	}
	for _, p := range then {
		group := &groups[place[find(p.Routes[0])]]
		group.then = append(group.then, p.with(p.least))
	}
	return groups
}
