package anneal

// mend moves one chain of a broken window so that it holds: as a whole if that
// is wanted and the shapes allow it, and else node by node, as little as it can.
func (s *Search) mend(w *window, index int32, whole bool) {
	x, second := s.phase(w), index == w.b
	if 2*x-w.width > w.period {
		x -= w.period
	}
	if whole && w.width >= 0 {
		s.shiftApart(w, index, min(max(x, 0), w.width)-x)
		return
	}
	for _, ahead := range [2]bool{true, false} {
		d := side{w, ahead, x + w.low}
		for _, gap := range d.list() {
			if lack := d.lack(gap, s.offsets); lack > 0 {
				node, direction := d.widen(gap, second)
				s.place(index, node, node, direction*lack)
			}
		}
		s.work += int64(len(d.list()) / 2)
	}
	s.touch(index).reshaped = true
	s.remeasure(index)
}

// shiftApart shifts one chain of a window so that the window's phase grows by some time.
func (s *Search) shiftApart(w *window, index int32, by int) {
	if index == w.b {
		s.shift(index, int(w.sign)*by)
	} else {
		s.shift(index, -by)
	}
}

// keepAnchors moves back the nodes of a chain that have gone beyond its anchors.
func (s *Search) keepAnchors(index int32) {
	for _, id := range s.chains[index].anchors {
		if w := &s.windows[id]; s.justBroken(w) {
			s.mend(w, index, false)
		}
	}
}

// keepRigid lets the chains that are rigidly tied to a moved one follow it. So
// a symmetric line moves as a mirrored pair.
func (s *Search) keepRigid(index int32) {
	// Ties that cannot all be kept would go back and forth.
	const mostMends = 2
	for _, id := range s.chains[index].rigid {
		w := &s.windows[id]
		if other := w.other(index); s.justBroken(w) && s.touch(other).mended < mostMends {
			s.chains[other].mended++
			s.mend(w, other, true)
			s.keepAnchors(other)
			s.keepRigid(other)
		}
	}
}

// carry moves the chains whose windows the move has broken, and so on from
// those, until the move has a number of chains. They either keep their
// distance, or are pushed as a whole, or only at the nodes that are in the way.
func (s *Search) carry(size int) {
	manner, first := s.rng.IntN(4), len(s.move.chains)
	for head := 0; head < len(s.move.chains) && len(s.move.chains) < size; head++ {
		index := s.move.chains[head]
		if head >= first {
			s.pushTurns(index)
		}
		for _, id := range s.chains[index].windows {
			w := &s.windows[id]
			other := w.other(index)
			if other == s.origin() || s.inMove(other) || !s.justBroken(w) {
				continue
			}
			if x := s.wasPhase(w); manner == 0 && x <= w.width {
				s.shiftApart(w, other, nearest(x-s.phase(w), w.period))
			} else {
				s.mend(w, other, manner <= 1 || manner == 2 && s.coin())
			}
			s.keepAnchors(other)
			s.keepRigid(other)
		}
	}
}

// pushTurns moves the trips that a chain now leaves too little time to turn.
func (s *Search) pushTurns(index int32) {
	c := &s.chains[index]
	if by := c.leaves - c.was.leaves; by < 0 {
		s.dragFrom(drag{index, by}, false, true)
	}
	if by := c.ready - c.was.ready; by > 0 {
		s.dragFrom(drag{index, by}, true, true)
	}
}
