package anneal

// reshape lengthens or shortens one run or dwell of a trip. The time comes from
// another one, or moves the trip's start or its end.
func (s *Search) reshape(trip int) {
	index := s.trips[trip].block
	b := &s.net.Blocks[index]
	if len(b.Steps) == 0 || len(s.blocks[index].windows) == 0 {
		return
	}
	first, last := s.rng.IntN(len(b.Steps)), len(b.Steps)
	by := s.within(index, first, s.pickSmall())
	if s.rng.IntN(3) == 0 {
		if other := s.rng.IntN(len(b.Steps)); other > first {
			last, by = other, -s.within(index, other, -by)
		}
	}
	if by == 0 {
		return
	}
	extra := 0.0
	switch {
	case last < len(b.Steps):
		s.include(index, 0)
	case s.coin():
		s.include(index, 0)
		s.follow(index, by, true)
		extra = stretchCost * float64(by)
	default:
		s.include(index, -by)
		s.follow(index, -by, false)
		extra = stretchCost * float64(by)
	}
	s.move.reshaped = index
	s.bend(index, first, last, by)
	if !s.decide(extra) {
		s.bend(index, first, last, -by)
	}
}

// follow lets some of the trips beyond a block's moved end move with it.
func (s *Search) follow(index int32, by int, forward bool) {
	if size := s.pickSize(); size > 1 {
		push := forward == (by > 0)
		s.dragFrom(index, by, forward, push)
		s.drag(1, size, forward, push)
	}
}

// within cuts a change of a step down to what its bounds allow.
func (s *Search) within(index int32, step, by int) int {
	b := &s.net.Blocks[index]
	now := s.offsets[b.First+step+1] - s.offsets[b.First+step]
	return min(max(now+by, b.Steps[step].Min), b.Steps[step].Max) - now
}

// bend moves the nodes of a block from after step first until before step last.
func (s *Search) bend(index int32, first, last, by int) {
	b := &s.net.Blocks[index]
	for node := b.First + first + 1; node <= b.First+last; node++ {
		s.offsets[node] += by
	}
	s.blocks[index].length = s.offsets[b.Last] + b.Tail
	for _, id := range s.blocks[index].windows {
		s.measure(id)
	}
}
