package anneal

// reshape moves one event of a chain a little.
func (s *Search) reshape(index int32) {
	c := &s.net.Chains[index]
	if len(c.Steps) == 0 || !s.shapeMatters(index) {
		return
	}
	node, by := c.First+s.rng.IntN(len(c.Steps)+1), s.pickSmall()
	if node > c.First && s.tick > 1 && s.coin() {
		// On a fine clock chance alone would seldom give a run or dwell its least time.
		if play := c.Steps[node-c.First-1].Min - (s.offsets[node] - s.offsets[node-1]); play < 0 {
			by = play
		}
	}
	s.displace(index, node, by)
}

// shapeMatters reports false where a chain runs at full speed and nothing could gain from its running slower.
func (s *Search) shapeMatters(index int32) bool {
	c, terminals := &s.chains[index], s.fleet.terminals
	stretched := c.ready-c.leaves > s.net.Model.Routes[s.net.Chains[index].Route].MinTime
	return stretched || c.windows != nil || c.stations != nil || s.links != nil || s.today != nil || terminals[c.from].Limited || terminals[c.to].Limited
}

// clear moves an event at which a window is broken just far enough to keep it.
// For a requirement it may move all such events of one chain.
func (s *Search) clear(w *window) {
	if w.gaps.Required && s.coin() {
		index := s.eitherChain(w)
		s.mend(w, index, s.coin())
		s.keepRigid(index)
		s.followEnds(index)
		s.finish()
		return
	}
	// Either b falls back behind a's next passage, or it gets ahead of the last one.
	x := s.phase(w)
	d := side{window: w, apart: x + w.low}
	if forth, back := w.period-x, x-w.width; s.rng.IntN(forth*forth+back*back) >= forth*forth {
		d.ahead, d.apart = true, d.apart-w.period
	}
	second := w.a == s.origin() || s.coin()
	node, by, seen := 0, 0, 0
	for _, gap := range d.list() {
		if lack := d.lack(gap, s.offsets); lack > 0 {
			if seen++; s.rng.IntN(seen) == 0 {
				node, by = d.widen(gap, second)
				by *= lack
			}
		}
	}
	s.work += int64(len(d.list()))
	if by != 0 {
		s.displace(s.chainOf[node], node, by)
	}
}

// displace moves a node of a chain, with some of the trips beyond the chain's ends.
func (s *Search) displace(index int32, node, by int) {
	s.bend(index, node, by)
	s.followEnds(index)
	s.finish()
}

// bend moves a node of a chain. The part before it, and the part after it,
// each either move with it or give way as little as their bounds allow.
func (s *Search) bend(index int32, node, by int) {
	c := &s.net.Chains[index]
	first, last := node, node
	switch s.rng.IntN(6) {
	case 0:
		last = c.Last
	case 1:
		first = c.First
	case 2:
		first, last = c.First, c.Last
	case 3:
		other := c.First + s.rng.IntN(len(c.Steps)+1)
		first, last = min(node, other), max(node, other)
	}
	if first == c.First && last == c.Last {
		s.shift(index, by)
	} else {
		s.place(index, first, last, by)
		s.remeasure(index)
	}
	s.keepAnchors(index)
	s.keepRigid(index)
}

// followEnds lets some of the trips beyond a chain's moved ends move with them.
func (s *Search) followEnds(index int32) {
	c := &s.chains[index]
	for side, by := range [2]int{c.leaves - c.was.leaves, c.ready - c.was.ready} {
		if by == 0 {
			continue
		}
		if size, head := s.pickSize(), len(s.move.dragged); size > 1 {
			forward := side == 1
			push := forward == (by > 0)
			s.dragFrom(drag{index, by}, forward, push)
			s.dragOn(head, head+size-1, forward, push)
		}
	}
}
