package anneal

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// reshape moves one event of a trip a little.
func (s *Search) reshape(trip int) {
	index := s.trips[trip].chain
	if b := &s.net.Chains[index]; len(b.Steps) > 0 && (len(s.chains[index].windows) > 0 || s.stretched(index)) {
		s.displace(index, b.First+s.rng.IntN(len(b.Steps)+1), s.pickSmall())
	}
}

func (s *Search) stretched(index int32) bool {
	return s.chains[index].length > s.net.Model.Routes[s.net.Chains[index].Route].MinTime
}

// clear moves an event at which a window is broken just far enough to keep its headway.
func (s *Search) clear(id int32) {
	w, all := &s.windows[id], &s.net.Windows[id]
	x := model.Mod(s.chains[w.b].start-s.chains[w.a].start-w.low, w.period)
	// Either b falls back behind a's next passage, or it gets ahead of the last one.
	gaps, from, to, need, room := all.Ahead, w.a, w.b, w.period-x, -w.low
	if back := x - w.width; s.rng.IntN(need*need+back*back) < need*need {
		gaps, from, to, need, room = all.Behind, w.b, w.a, back, w.width+w.low
	}
	var nodes [2]int
	by, seen := 0, 0
	for _, gap := range gaps {
		if short := need - (s.offsets[gap.To] - s.offsets[gap.From] - gap.Min - room); short > 0 {
			if seen++; s.rng.IntN(seen) == 0 {
				nodes, by = [2]int{gap.From, gap.To}, short
			}
		}
	}
	s.work += int64(len(gaps))
	switch {
	case by == 0:
	case s.coin():
		s.displace(to, nodes[1], by)
	default:
		s.displace(from, nodes[0], -by)
	}
}

// displace moves a node of a chain. The part before it, and the part after it,
// each either move with it or give way as little as their bounds allow.
func (s *Search) displace(index int32, node, by int) {
	b, own := &s.net.Chains[index], &s.chains[index]
	offsets := s.offsets[b.First : b.Last+1]
	s.move.offsets = append(s.move.offsets[:0], offsets...)
	at, draw := node-b.First, s.rng.IntN(5)
	tailMoves, headMoves := draw <= 1, draw == 1 || draw == 2
	offsets[at] += by
	for i := at + 1; i < len(offsets); i++ {
		if tailMoves {
			offsets[i] += by
		}
		offsets[i] = min(max(offsets[i], offsets[i-1]+b.Steps[i-1].Min), offsets[i-1]+b.Steps[i-1].Max)
	}
	for i := at - 1; i >= 0; i-- {
		if headMoves {
			offsets[i] += by
		}
		offsets[i] = min(max(offsets[i], offsets[i+1]-b.Steps[i].Max), offsets[i+1]-b.Steps[i].Min)
	}
	head, tail := offsets[0], offsets[len(offsets)-1]+b.Tail-own.length
	for i := range offsets {
		offsets[i] -= head
	}
	s.work += int64(len(offsets) / 2)
	s.include(index, head)
	s.follow(index, head, false)
	s.follow(index, tail, true)
	if slices.Equal(offsets, s.move.offsets) {
		s.decide(0)
		return
	}
	s.move.reshaped = index
	s.remeasure(index)
	if !s.decide(s.style.stretchCost * float64(tail-head)) {
		copy(offsets, s.move.offsets)
		s.restoreMeasures(index)
	}
}

// follow lets some of the trips beyond a chain's moved end move with it.
func (s *Search) follow(index int32, by int, forward bool) {
	if by == 0 {
		return
	}
	if size, head := s.pickSize(), len(s.move.shifted); size > 1 {
		push := forward == (by > 0)
		s.dragFrom(index, by, forward, push)
		s.drag(head, head+size-1, forward, push)
	}
}

// remeasure updates what depends on a chain's shape, and remembers how it was.
func (s *Search) remeasure(index int32) {
	own := &s.chains[index]
	s.move.length, s.move.windows = own.length, s.move.windows[:0]
	own.length = s.offsets[s.net.Chains[index].Last] + s.net.Chains[index].Tail
	for _, id := range own.windows {
		s.move.windows = append(s.move.windows, s.windows[id])
		s.measure(id)
	}
}

func (s *Search) restoreMeasures(index int32) {
	s.chains[index].length = s.move.length
	for i, id := range s.chains[index].windows {
		s.windows[id] = s.move.windows[i]
	}
}
