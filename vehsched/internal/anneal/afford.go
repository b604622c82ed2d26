package anneal

import "math"

// affordable reports whether the move raises the cost of the faults by at most
// allowed, and leaves no anchor that holds. The cheap constraints come first,
// and it gives up as soon as mending all others would not be enough.
func (s *Search) affordable(allowed float64) bool {
	mv := &s.move
	mv.changes, mv.rise = mv.changes[:0], 0
	for _, index := range mv.chains {
		s.touchEnds(index)
	}
	s.lookAtBroken()
	for _, index := range mv.chains {
		if !s.windowsAffordable(index, allowed) {
			return false
		}
	}
	s.balance()
	for _, index := range mv.stands {
		s.record(s.fleet.stands[index].fault, s.fleet.stands[index].excess)
	}
	if t := s.today; t != nil && t.limited() && mv.rise-mv.hope <= allowed {
		t.update()
		s.look(t.fault)
	}
	return (s.stations == nil || s.stationsAffordable(allowed)) && mv.rise <= allowed
}

// lookAtBroken finds out what the move may gain. With much broken that costs more than it saves.
func (s *Search) lookAtBroken() {
	mv := &s.move
	mv.hope = 0
	if len(s.broken) > 32*(1+len(mv.chains)) {
		mv.hope = math.Inf(1)
		return
	}
	s.work += int64(len(s.broken) / 4)
	for _, id := range s.broken {
		switch f := &s.all[id]; {
		case f.kind == windowFault && !s.inMove(s.windows[id].a) && !s.inMove(s.windows[id].b):
		case f.kind == standFault && s.fleet.stands[f.index].touched != mv.stamp:
		default:
			mv.hope += s.cost(id, f.excess)
			if f.kind == windowFault {
				s.record(id, s.breach(&s.windows[id]))
			}
		}
	}
}

func (s *Search) windowsAffordable(index int32, allowed float64) bool {
	mv := &s.move
	for _, id := range s.chains[index].windows {
		w := &s.windows[id]
		switch f := &s.all[w.fault]; {
		case f.seen == mv.stamp:
		case f.kind == choiceFault:
			s.look(w.fault)
		case s.breach(w) == f.excess:
		case f.excess == 0 && w.a == s.origin():
			return false
		default:
			s.record(id, s.breach(w))
			if mv.rise-mv.hope > allowed {
				return false
			}
		}
	}
	return mv.rise-mv.hope <= allowed
}

func (s *Search) stationsAffordable(allowed float64) bool {
	mv := &s.move
	for _, index := range mv.chains {
		for _, at := range s.chains[index].stations {
			if mv.rise-mv.hope > allowed {
				return false
			}
			s.look(s.stations[at].fault)
		}
	}
	for _, index := range mv.stands {
		if at := s.fleet.stands[index].station; at != none {
			s.look(s.stations[at].fault)
		}
	}
	return true
}

// look measures a constraint, unless the move has done so.
func (s *Search) look(id int32) {
	if s.all[id].seen != s.move.stamp {
		s.record(id, s.excess(id))
	}
}

func (s *Search) record(id int32, excess int) {
	mv, f := &s.move, &s.all[id]
	f.seen = mv.stamp
	if f.excess > 0 {
		mv.hope = max(0, mv.hope-s.cost(id, f.excess))
	}
	if excess != f.excess {
		mv.rise += s.cost(id, excess-f.excess)
		mv.changes = append(mv.changes, change{id, excess})
	}
}
