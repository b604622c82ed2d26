package anneal

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// LimitChanged sets how many lines may differ from today in later searches, at
// most as many as the network allows. The network must have today's times.
func (s *Search) LimitChanged(lines int) {
	s.today.most = max(0, min(lines, s.net.MostChanged))
}

// Fewer looks for a valid schedule with at least one vehicle fewer than a given
// one, which need not keep the limit on changed lines. It takes the vehicle from
// one of the terminals, or any for nil. It returns nil if the work is not enough.
func (s *Search) Fewer(ctx context.Context, from *model.Schedule, terminals []int, work int64) *model.Schedule {
	if len(s.standsOf(terminals)) == 0 {
		return nil
	}
	nodes := s.net.NodeTimes(from.Times)
	found := s.attempts(ctx, s.work+work, func() {
		s.load(nodes, from.Next)
		s.TakeVehicle(terminals)
	})
	if !found {
		return nil
	}
	if s.today != nil {
		s.goHomeGreedily(ctx)
	}
	return s.Schedule()
}

// attempts repairs what begin sets up, afresh and with more patience each time, until the work has reached end.
func (s *Search) attempts(ctx context.Context, end int64, begin func()) bool {
	const firstPatience = 100_000
	for patience := int64(firstPatience + 50*s.net.Nodes); s.work < end && ctx.Err() == nil; patience += patience / 4 {
		begin()
		if s.Repair(ctx, min(patience, end-s.work)) {
			return true
		}
	}
	return false
}

// Closer returns a valid schedule that lies no further from today than a given
// one, and needs no more vehicles. It first lessens the changed lines, then the
// total shift. The schedule must be valid, and the network have today's times.
func (s *Search) Closer(ctx context.Context, from *model.Schedule, work int64) *model.Schedule {
	t, vehicles, end := s.today, s.net.Model.Vehicles(from), s.work+work
	defer s.LimitChanged(t.most)
	s.LimitChanged(math.MaxInt)
	s.Load(from)
	if len(s.broken) > 0 {
		return from
	}
	s.limitFleet(vehicles)
	s.goHomeGreedily(ctx)
	best := s.solution(0)
	withLineLess := func() {
		s.LimitChanged(best.apart.changed - 1)
		s.load(best.nodes, best.next)
		s.limitFleet(vehicles)
	}
	for best.apart.changed > 0 && s.attempts(ctx, end-work/3, withLineLess) {
		s.goHomeGreedily(ctx)
		best = s.solution(0)
	}
	if best.apart.changed > 0 && s.work < end {
		s.LimitChanged(best.apart.changed)
		c := cooler{Search: s, goal: nearness{t}, vehicles: vehicles}
		if found := c.run(ctx, round{from: best, style: style{heat: 0.3}, work: end - s.work}); found != nil && found.beats(best) {
			best = found
		}
	}
	return s.scheduleOf(best.nodes, best.next)
}

// goHomeGreedily gives lines today's times again, and moves parts of the others
// towards them, wherever that breaks nothing and costs no other objective anything.
func (s *Search) goHomeGreedily(ctx context.Context, others ...objective) {
	t := s.today
	s.beStrict(others...)
	for before := (apart{changed: math.MaxInt}); t.apart.less(before) && ctx.Err() == nil; {
		before = t.apart
		for _, size := range [2]int{1, len(s.chains)} {
			for _, chains := range t.chainsOf {
				if t.shiftOf(t.lineOf[chains[0]]) > 0 && ctx.Err() == nil {
					s.beginMove()
					s.restoreLine(chains[0], size)
					s.decideIfNearer()
				}
			}
		}
		for index := int32(0); index < s.origin() && ctx.Err() == nil; index++ {
			s.nudgeHome(index)
		}
	}
}

// nudgeHome tries to move a chain's head or tail to today's time at each of its nodes.
func (s *Search) nudgeHome(index int32) {
	c := &s.net.Chains[index]
	for _, p := range s.today.pins[index] {
		for _, nodes := range [3][2]int{{p.node, c.Last}, {c.First, p.node}, {p.node, p.node}} {
			if by := s.today.wayHome(p); by != 0 {
				s.beginMove()
				s.place(index, nodes[0], nodes[1], by)
				s.remeasure(index)
				s.keepRigid(index)
				s.decideIfNearer()
			}
		}
	}
}

func (s *Search) decideIfNearer() {
	s.today.update()
	s.conclude(s.today.apart.less(s.today.wasApart) && s.accepts(0))
}

// nearness is the goal of lying near today. Solutions are ranked by their distance in any case.
type nearness struct{ *today }

func (n nearness) prepare(c *cooler) {
	n.objectives = []objective{n.today}
	n.shiftPrice, n.linePrice = 1, c.typical
	n.mix = mix{mend: 0.1, focus: 0.3, changed: 0.9, restore: 0.5, reshape: 0.6, reorder: 0.05, carry: 0.6, reach: 4}
}

func (nearness) refresh(context.Context) bool { return true }

func (nearness) cost() float64 { return 0 }

func (nearness) cool(*cooler, style) {}

func (nearness) polish(context.Context) {}

// typicalMove returns what shifting a chain by a tick adds to the total shift.
func (n nearness) typicalMove(context.Context) float64 {
	events := 0
	for _, pins := range n.pins {
		for _, p := range pins {
			events += p.events
		}
	}
	return max(1, float64(events*n.tick)/float64(len(n.pins)))
}
