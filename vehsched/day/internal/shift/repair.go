package shift

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// repairer looks for shifts that save one more vehicle in a part. Annealing sees no slope while the
// fleet stays the same. The cuts that have refuted earlier shifts give one: by how much they demand
// too much. So it moves single ways until no known cut does, and then asks the matching for the next.
type repairer struct {
	*state
	random *rand.Rand
	pools  []pool // by part
	turn   int
}

// pool is the known cuts of a part, with what they demand of the repairer's trial shifts.
type pool struct {
	trial            []int     // by way of the problem
	terms            [][]int32 // by way of the part and shift, then by cut
	firsts           []int     // by way of the part: its first row of terms
	demands, weights []int32   // by cut
}

const mostPooledCuts = 300

func newRepairer(l *layout, seed uint64) *repairer {
	return &repairer{state: newState(l), random: rand.New(rand.NewPCG(seed, math.MaxUint64)), pools: make([]pool, len(l.parts))}
}

// Share is 0 under a limit on the changed routes, which ties the parts together.
func (r *repairer) Share(known *knowledge) float64 {
	if known.stalled && known.fleetOpen() && r.MaxChanged == r.Routes && len(r.openParts(known)) > 0 {
		return 1
	}
	return 0
}

func (r *repairer) openParts(known *knowledge) (open []int) {
	for at := range r.parts {
		if len(r.openWays(at, known)) > 0 {
			open = append(open, at)
		}
	}
	return open
}

func (r *repairer) Run(ctx context.Context, known *knowledge, work int64) int64 {
	open, start := r.openParts(known), r.work()
	r.turn++
	at := open[r.turn%len(open)]
	p, ways := &r.pools[at], r.parts[at].ways
	for r.work() < start+work && ctx.Err() == nil && known.parts[at].open() && known.fleetOpen() {
		if p.trial == nil || len(p.demands) == mostPooledCuts {
			*p = r.newPool(ways, known.parts[at].shifts)
		}
		if r.relieve(p, ways, int32(known.parts[at].fewest-1)) {
			continue
		}
		shifts := r.composed(known)
		for _, way := range ways {
			shifts[way] = p.trial[way]
		}
		if r.load(ctx, shifts) != nil {
			break
		}
		r.record(known)
		r.addCut(p, r.parts[at])
	}
	return r.work() - start
}

func (r *repairer) newPool(ways, shifts []int) pool {
	p := pool{trial: slices.Clone(shifts)}
	for _, way := range ways {
		p.firsts = append(p.firsts, len(p.terms))
		p.terms = append(p.terms, make([][]int32, r.Ways[way].Most-r.Ways[way].Least+1)...)
	}
	return p
}

// addCut takes the present one, which is that of the trial shifts. It leaves out leaks, as it proves nothing.
func (r *repairer) addCut(p *pool, of part) {
	for _, zone := range of.zones {
		r.fleet.Tighten(zone)
	}
	for i, way := range of.ways {
		jobs := &r.ways[way]
		for shift := r.Ways[way].Least; shift <= r.Ways[way].Most; shift++ {
			row := &p.terms[p.firsts[i]+shift-r.Ways[way].Least]
			*row = append(*row, int32(r.fleet.Excess(flow.None, jobs.starts, jobs.ends, minute*(shift-r.shifts[way]))))
		}
	}
	p.demands = append(p.demands, int32(of.sum(r.fleet.Needs)))
	p.weights = append(p.weights, 1)
}

// relieve reports whether some cut demands more than the target. If so, it makes the move that eases
// that cut and leaves the least excess in all. A cut weighs more each time, so that the search leaves a trap.
func (r *repairer) relieve(p *pool, ways []int, target int32) bool {
	var exceeded []int
	for cut, demand := range p.demands {
		if demand > target {
			exceeded = append(exceeded, cut)
		}
	}
	if exceeded == nil {
		return false
	}
	cut := exceeded[r.random.IntN(len(exceeded))]
	p.weights[cut]++
	var best change
	var from, to []int32
	least, ties := math.MaxInt, 0
	for i, way := range ways {
		rows := p.terms[p.firsts[i]:][:r.Ways[way].Most-r.Ways[way].Least+1]
		now := rows[p.trial[way]-r.Ways[way].Least]
		for at, then := range rows {
			c := change{way, r.Ways[way].Least + at}
			if then[cut] >= now[cut] || !r.mayMove(p.trial, c) {
				continue
			}
			r.fleet.Steps += int64(len(now)) / 2
			excess := p.excess(now, then, target)
			if excess < least {
				least = excess
				ties = 0
			}
			if excess == least {
				ties++
				if r.random.IntN(ties) == 0 {
					best = c
					from = now
					to = then
				}
			}
		}
	}
	r.fleet.Steps += int64(len(p.terms) + len(p.demands))
	if from == nil { // no single move helps
		p.trial = nil
		return true
	}
	p.trial[best.way] = best.shift
	for cut := range p.demands {
		p.demands[cut] += to[cut] - from[cut]
	}
	return true
}

// excess returns by how much the weighted cuts would demand too much, if one row of terms took the place of another.
func (p *pool) excess(now, then []int32, target int32) (sum int) {
	for cut, demand := range p.demands {
		sum += int(p.weights[cut]) * int(max(demand+then[cut]-now[cut]-target, 0))
	}
	return sum
}

// mayMove reports whether one change alone keeps the ranges and gaps.
func (l *layout) mayMove(shifts []int, c change) bool {
	old, index := shifts[c.way], &l.ways[c.way]
	shifts[c.way] = c.shift
	breaks := func(r Range) bool { return shifts[r.To]-shifts[r.From] < r.Least }
	hits := func(g Gap) bool { return shifts[g.To]-shifts[g.From] == g.Minutes }
	refused := slices.ContainsFunc(index.pushes, breaks) || slices.ContainsFunc(index.pulls, breaks) || slices.ContainsFunc(index.gaps, hits)
	shifts[c.way] = old
	return !refused
}
