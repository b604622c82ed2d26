package anneal

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// link is a wait that an objective would like short, such as a busy change. It
// is the time from node from to node to, less lead, modulo period. Links only
// guide the moves.
type link struct {
	from, to     int
	lead, period int
	weight       float64
}

func (s *Search) linkWait(l *link) int {
	return model.Mod(s.time(l.to)-s.time(l.from)-l.lead, l.period)
}

// travelled returns how far the move has taken a node.
func (s *Search) travelled(node int) int {
	c := &s.chains[s.chainOf[node]]
	return c.base - c.was.base + s.offsets[node] - s.wasOffsets[node]
}

// pickLink returns one of a chain's links, most likely a heavy one, or nil.
func (s *Search) pickLink(index int32) *link {
	links := s.links[index]
	if len(links) == 0 {
		return nil
	}
	return &links[s.rng.IntN(1+s.rng.IntN(len(links)))]
}

// tighten moves a chain so that one of its links has no wait.
func (s *Search) tighten(index int32) {
	l := s.pickLink(index)
	if l == nil {
		return
	}
	node, by := l.from, nearest(s.linkWait(l), l.period)
	if s.chainOf[node] != index {
		node, by = l.to, -by
	}
	switch {
	case by == 0:
	case abs(by) <= 6*s.tick:
		s.displace(index, node, by)
	default:
		s.shiftChain(index, by)
	}
}

// pull takes along, one at a time, the chain whose link the move has hurt most,
// with some noise, until the move has a number of chains.
func (s *Search) pull(size int) {
	whole := s.coin()
	for len(s.move.chains) < size {
		node, by := s.mostHurt()
		if by == 0 {
			return
		}
		if index := s.chainOf[node]; whole || abs(by) > 6*s.tick {
			s.shift(index, s.withinAnchors(index, by))
			s.keepRigid(index)
		} else {
			s.bend(index, node, by)
		}
	}
}

// mostHurt returns the node outside the move of a link whose wait has grown, and the shift that undoes that.
func (s *Search) mostHurt() (node, by int) {
	const heaviest = 16
	most := 0.0
	for _, index := range s.move.chains {
		links := s.links[index]
		links = links[:min(heaviest, len(links))]
		s.work += int64(len(links))
		for i := range links {
			l := &links[i]
			if other := s.chainOf[l.from] + s.chainOf[l.to] - index; s.inMove(other) || s.region.excludes(other) {
				continue
			}
			wait, longer := s.linkWait(l), s.travelled(l.to)-s.travelled(l.from)
			hurt := l.weight * float64(wait-model.Mod(wait-longer, l.period))
			if hurt <= most {
				continue
			}
			if hurt *= s.rng.Float64(); hurt > most {
				most, node, by = hurt, l.from, longer
				if s.chainOf[l.from] == index {
					node, by = l.to, -longer
				}
			}
		}
	}
	return node, by
}
