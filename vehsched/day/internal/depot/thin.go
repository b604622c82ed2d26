package depot

import (
	"math"
	"slices"
)

// chooseTurns thins each network by a score that is made for the layers that share it.
func (r *relaxation) chooseTurns(most int, floor float64, scorer func(same []*layer) func(tail int32, a arc) float64) {
	const workPerNode, workPerTurn = 30, 4
	done := map[*network]bool{}
	for _, l := range r.layers {
		if done[l.network] {
			continue
		}
		done[l.network] = true
		same := slices.DeleteFunc(slices.Clone(r.layers), func(other *layer) bool { return other.network != l.network })
		kept, scored := l.thinned(most, floor, scorer(same))
		for _, other := range same {
			other.kept = kept
		}
		r.worker.Work += int64(workPerNode*len(l.nodes) + workPerTurn*scored)
	}
}

// chooseTurnsByTime takes short runs to early departures, which look best until there are masses.
func (r *relaxation) chooseTurnsByTime() {
	const most = 32
	r.chooseTurns(min(r.grain.turns, most), math.Inf(-1), func(same []*layer) func(int32, arc) float64 {
		nodes := same[0].nodes
		return func(tail int32, a arc) float64 {
			return -float64(2*a.seconds + nodes[a.head].leaves - nodes[tail].time)
		}
	})
}

// chooseTurnsByProspect takes those after which a block gains the most at the present prices, range and hours aside.
func (r *relaxation) chooseTurnsByProspect() {
	const most = 32
	networks := make([]*network, len(r.layers))
	for kind, l := range r.layers {
		networks[kind] = l.network
	}
	behind, _ := prospects(networks, weighing{r.jobs, r.goal.perSecond, r.goal.perKept}, r.worker)
	r.chooseTurns(min(r.grain.turns, most), math.Inf(-1), func(same []*layer) func(int32, arc) float64 {
		return func(tail int32, a arc) float64 {
			best := absent
			for _, l := range same {
				if behind[l.kind][tail] > absent && behind[l.kind][a.head]-behind[l.kind][tail] > best {
					best = behind[l.kind][a.head] - behind[l.kind][tail]
				}
			}
			return best - r.goal.perSecond*float64(a.seconds)
		}
	})
}

// chooseTurnsByMass draws the turns after each job with a chance that grows with
// their mass. Taking the heaviest would send all vehicles to the same few jobs.
func (r *relaxation) chooseTurnsByMass() {
	const lightest = -20 // the logarithm of a mass that will not matter at the next temperature
	var gumbel [1 << 10]float64
	for i := range gumbel {
		gumbel[i] = -math.Log(r.worker.random.ExpFloat64() + 1e-300)
	}
	perSecond, draws := r.goal.perSecond/r.temperature, r.worker.random.Uint32()
	r.chooseTurns(r.grain.turns, lightest, func(same []*layer) func(int32, arc) float64 {
		// By node and layer: the masses on both sides of the state with the most mass.
		ahead := make([]float64, len(same)*len(same[0].nodes))
		behind := make([]float64, len(ahead))
		for i, l := range same {
			for node := range int32(len(l.nodes)) {
				at := int(node)*len(same) + i
				ahead[at], behind[at] = l.typicalMasses(node)
			}
		}
		return func(tail int32, a arc) float64 {
			mass := 2 * absent
			for i := range same {
				through := ahead[int(tail)*len(same)+i] + behind[int(a.head)*len(same)+i]
				if through > mass {
					mass = through
				}
			}
			draws = draws*1664525 + 1013904223
			return mass - perSecond*float64(a.seconds) + gumbel[draws>>22]
		}
	})
}

// typicalMasses returns the mass that leaves a node and the mass behind it, in its heaviest state.
// A waiting node that no kept arc reaches has no mass yet, and gets that behind its departures.
func (l *layer) typicalMasses(node int32) (ahead, behind float64) {
	best := state{ahead: absent, behind: absent}
	for _, s := range l.statesOf(node) {
		if s.live() && s.ahead+s.behind > best.ahead+best.behind {
			best = s
		}
	}
	if !best.live() && l.nodes[node].role == waiting {
		for _, a := range l.arcs[node] {
			_, behind = l.typicalMasses(a.head)
			best.behind = addLogs(best.behind, behind)
		}
	}
	return best.ahead + l.gain[node], best.behind
}

// fewestTurns are kept after each job whatever their scores, as a dive may come to need them.
const fewestTurns = 10

// thinned returns a network's arcs by node, with only the direct turns of the highest score: at most so
// many after a job, and few below a floor. It also returns how many it scored.
func (n *network) thinned(most int, floor float64, score func(tail int32, a arc) float64) (kept [][]arc, scored int) {
	type offer struct {
		arc
		score float64
	}
	kept = slices.Clone(n.arcs)
	var turns []arc
	best := make([]offer, 0, most+1) // the highest first
	for job, tail := range n.nodeOf {
		if !n.serves(int32(job)) {
			continue
		}
		turns = n.appendTurns(turns[:0], int32(job))
		scored += len(turns)
		if len(turns) > fewestTurns {
			best = best[:0]
			bar := math.Inf(-1)
			for _, a := range turns {
				o, at := offer{a, score(tail, a)}, len(best)
				if o.score <= bar {
					continue
				}
				best = append(best, o)
				for ; at > 0 && best[at-1].score < o.score; at-- {
					best[at] = best[at-1]
				}
				best[at] = o
				last := len(best) - 1
				if last >= most || last >= fewestTurns && best[last].score < floor {
					bar = best[last].score
					best = best[:last]
				}
			}
			turns = turns[:len(best)]
			for i, o := range best {
				turns[i] = o.arc
			}
		}
		kept[tail] = slices.Concat(n.arcs[tail], turns)
	}
	return kept, scored
}
