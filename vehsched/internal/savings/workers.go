package savings

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// mostProvers bounds the memory: each has its own statement of the problem.
const mostProvers = 4

// stepProver runs a hitter on its share of the open fleets. The last one first finds the smallest fleet.
type stepProver struct {
	*problem
	index, of int
	seed      uint64
	hitter    *hitter
	tooLarge  bool
}

func (p *stepProver) Share(*ledger) float64 {
	if p.tooLarge {
		return 0
	}
	return 1
}

func (p *stepProver) Run(ctx context.Context, l *ledger, work int64) int64 {
	if p.hitter == nil {
		stocks := p.Near(p.rule)
		if stocks == nil {
			p.tooLarge = true
			return 0
		}
		p.hitter = newHitter(stocks, p.seed, uint64(p.index))
	}
	h := p.hitter
	start := h.work()
	for h.work()-start < work && !l.Done() && ctx.Err() == nil {
		h.advance(ctx, l, p.target(l), start+work-h.work())
	}
	return h.work() - start
}

// boundFirst is how many times the work of its steps the last prover gives to the smallest fleet.
const boundFirst = 4

// target returns the open question that has had the least work.
func (p *stepProver) target(l *ledger) int {
	open := l.Open(l.today)
	own := slices.DeleteFunc(slices.Clone(open), func(vehicles int) bool { return vehicles%p.of != p.index })
	if len(own) == 0 {
		own = open
	}
	spent := p.hitter.spent
	target := slices.MinFunc(own, func(a, b int) int { return cmp.Compare(spent[a], spent[b]) })
	if p.index == p.of-1 && l.fleetOpen() && spent[anyFleet] <= boundFirst*int64(len(own))*spent[target] {
		return anyFleet
	}
	return target
}

// outsider gives a Prover turns for as long as the smallest fleet is open.
type outsider struct {
	prover Prover
}

func (o outsider) Share(l *ledger) float64 {
	if !l.fleetOpen() {
		return 0
	}
	return o.prover.Share(l.Bound, l.age)
}

func (o outsider) Run(ctx context.Context, l *ledger, work int64) int64 {
	l.Bound = max(l.Bound, o.prover.Advance(ctx, work))
	return work
}

// mover is the local search. It takes a vehicle from a step, or brings a step nearer to today.
type mover struct {
	*problem
	search   *anneal.Search
	rng      *rand.Rand
	attempts int64
}

func newMover(p *problem, seed uint64) *mover {
	rng := rand.New(rand.NewPCG(seed, 1<<32))
	return &mover{problem: p, search: anneal.New(p.Net, p.rule, rng.Uint64()), rng: rng}
}

func (m *mover) Share(l *ledger) float64 {
	switch {
	case len(l.Steps) == 0:
		return 0
	case len(l.cores) == 0 || m.rule != plan.Rule{}:
		return 1
	}
	// With no rule, the hitters find plans as readily as proofs.
	return 0.2
}

// workPerNode is the least work of an attempt, for each node of the network.
const workPerNode = 500

func (m *mover) Run(ctx context.Context, l *ledger, work int64) int64 {
	start := m.search.Work()
	for m.search.Work()-start < work && !l.Done() && ctx.Err() == nil {
		open := l.Open(l.today)
		if found := m.attempt(ctx, l, open[m.rng.IntN(len(open))]); found != nil {
			l.offer(ctx, m.Timetabler, found)
		}
	}
	return m.search.Work() - start
}

// attempt looks for a better step for a fleet, and may return nil.
func (m *mover) attempt(ctx context.Context, l *ledger, target int) *model.Schedule {
	patience := int64(m.Net.Nodes) * (workPerNode + m.attempts)
	m.attempts++
	own := l.At(target)
	above := l.At(target + 1)
	switch {
	case above != nil && above.Vehicles > target && (own == nil || m.rng.IntN(2) == 0):
		fewer := m.search.Fewer(ctx, above.Schedule, nil, patience)
		if fewer == nil {
			return nil
		}
		return m.search.Closer(ctx, fewer, patience/2)
	case own != nil:
		return m.search.Closer(ctx, own.Schedule, patience)
	}
	return m.search.Fewer(ctx, l.Steps[len(l.Steps)-1].Schedule, nil, patience)
}
