package depot

import "slices"

// unfolding is a graph whose paths are blocks, exactly: a state is a kind, a node
// and a reserve. Stretches lead from state to state, or from None at the start of a
// block, or to None at its end.
type unfolding struct {
	stretches []stretch
	in, out   [][]int32 // by state, in stretches
}

type stretch struct {
	from, to      int32
	kind          int
	jobs          []int32
	seconds, kept int
	gone          bool // it is part of longer ones, or leads nowhere
}

// sieve lets through the blocks that gain at least so much.
type sieve struct {
	weighing
	behind [][]float64 // the prospects
	least  []float64   // by kind
}

// unfold returns a graph with all blocks that pass the sieve and perhaps more, or nil if that takes more than so many arcs.
func unfold(networks []*network, s sieve, mostArcs int, w *worker) *unfolding {
	u := &unfolding{}
	for kind, n := range networks {
		if !u.addKind(n, kind, s, mostArcs, w) {
			return nil
		}
	}
	u.shorten()
	return u
}

// unfoldCheapest unfolds the blocks whose reduced cost exceeds the least by no more than a
// share of a gap. It returns the largest share, up to 1, that takes no more than so many arcs, or nil.
func unfoldCheapest(networks []*network, g goal, at prices, least, gap float64, mostArcs int, w *worker) (*unfolding, float64) {
	const smallest, shrinking = 0.01, 0.75
	s := sieve{weighing: weighing{at.jobs, g.perSecond, g.perKept}, least: make([]float64, len(networks))}
	s.behind, _ = prospects(networks, s.weighing, w)
	for share := 1.0; share > smallest && !w.pause(); share *= shrinking {
		for kind := range s.least {
			s.least[kind] = g.opening(kind, at.rows) - least - share*gap
		}
		u := unfold(networks, s, mostArcs, w)
		if u != nil {
			return u, share
		}
	}
	return nil, 0
}

func (u *unfolding) addKind(n *network, kind int, s sieve, mostArcs int, w *worker) bool {
	type place struct {
		node int32
		reserve
	}
	type visit struct {
		state int32
		reserve
		ahead float64 // the most that a path gains before it
	}
	k := &n.Kinds[kind]
	visits, index := make([][]visit, len(n.nodes)), map[place]int{}
	visits[0] = []visit{{None, k.full(), 0}}
	var arcs []arc
	for tail := range n.sink() {
		if len(visits[tail]) == 0 {
			continue
		}
		arcs = n.appendArcs(arcs[:0], tail)
		w.Work += int64(len(arcs) * (2 + len(visits[tail])))
		for _, from := range visits[tail] {
			for _, a := range arcs {
				ahead := from.ahead + n.gain(kind, tail, s.weighing) - s.perSecond*float64(a.seconds)
				if s.behind[kind][a.head] == absent || ahead+s.behind[kind][a.head] < s.least[kind] {
					continue
				}
				left, lasts := n.pass(k, tail, a, from.reserve)
				if !lasts {
					continue
				}
				next := n.stretchOf(a, kind, from.state)
				if a.head != n.sink() {
					at, known := index[place{a.head, left}]
					if !known {
						at = len(visits[a.head])
						index[place{a.head, left}] = at
						visits[a.head] = append(visits[a.head], visit{u.addState(), left, absent})
					}
					visits[a.head][at].ahead = max(visits[a.head][at].ahead, ahead)
					next.to = visits[a.head][at].state
				}
				u.add(next)
				w.Work += 20
			}
			if len(u.stretches) > mostArcs {
				return false
			}
		}
	}
	return true
}

func (n *network) stretchOf(a arc, kind int, from int32) stretch {
	s := stretch{from: from, to: None, kind: kind, seconds: int(a.seconds)}
	switch head := n.nodes[a.head]; head.role {
	case onJob:
		s.jobs = []int32{head.job}
	case keeping:
		s.kept = 1
	}
	return s
}

func (u *unfolding) addState() int32 {
	u.in = append(u.in, nil)
	u.out = append(u.out, nil)
	return int32(len(u.in) - 1)
}

func (u *unfolding) add(s stretch) {
	if s.from != None {
		u.out[s.from] = append(u.out[s.from], int32(len(u.stretches)))
	}
	if s.to != None {
		u.in[s.to] = append(u.in[s.to], int32(len(u.stretches)))
	}
	u.stretches = append(u.stretches, s)
}

// shorten bridges each state at which that makes no more stretches, which spares the program a row.
func (u *unfolding) shorten() {
	gone := func(s int32) bool { return u.stretches[s].gone }
	for changed := true; changed; {
		changed = false
		for state := len(u.in) - 1; state >= 0; state-- {
			in, out := slices.DeleteFunc(u.in[state], gone), slices.DeleteFunc(u.out[state], gone)
			u.in[state] = in
			u.out[state] = out
			if len(in)+len(out) == 0 || len(in)*len(out) > len(in)+len(out) {
				continue
			}
			changed = true
			for _, first := range in {
				for _, second := range out {
					a, b := u.stretches[first], u.stretches[second]
					u.add(stretch{from: a.from, to: b.to, kind: a.kind, jobs: slices.Concat(a.jobs, b.jobs), seconds: a.seconds + b.seconds, kept: a.kept + b.kept})
				}
			}
			for _, s := range slices.Concat(in, out) {
				u.stretches[s].gone = true
			}
		}
	}
	all := u.stretches
	*u = unfolding{in: make([][]int32, len(u.in)), out: make([][]int32, len(u.in))}
	for _, s := range all {
		if !s.gone {
			u.add(s)
		}
	}
}

// blocks splits a whole flow on the stretches into blocks.
func (u *unfolding) blocks(p *Problem, flow []float64) []Block {
	flow = slices.Clone(flow)
	var blocks []Block
	for first, s := range u.stretches {
		for s.from == None && flow[first] > 0.5 {
			var jobs []int32
			for at := int32(first); ; {
				flow[at]--
				jobs = append(jobs, u.stretches[at].jobs...)
				if u.stretches[at].to == None {
					break
				}
				out := u.out[u.stretches[at].to]
				at = out[max(slices.IndexFunc(out, func(next int32) bool { return flow[next] > 0.5 }), 0)]
			}
			block, valid := p.Block(s.kind, jobs)
			if valid {
				blocks = append(blocks, block)
			}
		}
	}
	return blocks
}
