package savings

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// mostProvers bounds the memory: each has its own statement of the problem.
const mostProvers = 4

// prover runs a hitter on its share of the open fleets. The last one first finds the smallest fleet.
type prover struct {
	*problem
	options   Options
	index, of int
	hitter    *hitter
	tooLarge  bool
	deadline  int64
}

func (p *prover) share(*ledger) float64 {
	if p.tooLarge {
		return 0
	}
	return 1
}

func (p *prover) run(ctx context.Context, l *ledger, work int64) {
	if p.hitter == nil {
		if p.hitter = newHitter(p.problem, p.options.Seed, uint64(p.index)); p.hitter == nil {
			p.tooLarge = true
			return
		}
		p.deadline = p.hitter.work()
	}
	for p.deadline += work; p.hitter.work() < p.deadline && !l.done(p.options.Today) && ctx.Err() == nil; {
		p.hitter.advance(ctx, l, p.target(l), p.deadline-p.hitter.work())
	}
}

// boundFirst is how many times the work of its steps the last prover gives to the smallest fleet.
const boundFirst = 4

// target returns the open question that has had the least work.
func (p *prover) target(l *ledger) int {
	open := l.open(p.options.Today)
	own := slices.DeleteFunc(slices.Clone(open), func(vehicles int) bool { return vehicles%p.of != p.index })
	if len(own) == 0 {
		own = open
	}
	spent := p.hitter.spent
	target := slices.MinFunc(own, func(a, b int) int { return cmp.Compare(spent[a], spent[b]) })
	if p.index == p.of-1 && l.bound < l.smallest(p.options.Today) && spent[anyFleet] <= boundFirst*int64(len(own))*spent[target] {
		return anyFleet
	}
	return target
}

// mover is the local search. It takes a vehicle from a step, or brings a step nearer to today.
type mover struct {
	*problem
	today    int
	search   *anneal.Search
	rng      *rand.Rand
	deadline int64
	attempts int64
}

func newMover(p *problem, options Options) *mover {
	rng := rand.New(rand.NewPCG(options.Seed, 1<<32))
	return &mover{problem: p, today: options.Today, search: anneal.New(p.net, p.rule, rng.Uint64()), rng: rng}
}

func (m *mover) share(l *ledger) float64 {
	switch {
	case len(l.steps) == 0:
		return 0
	case len(l.cores) == 0 || m.rule != plan.Rule{}:
		return 1
	}
	// With no rule, the hitters find plans as readily as proofs.
	return 0.2
}

// workPerNode is the least work of an attempt, for each node of the network.
const workPerNode = 500

func (m *mover) run(ctx context.Context, l *ledger, work int64) {
	for m.deadline += work; m.search.Work() < m.deadline && !l.done(m.today) && ctx.Err() == nil; m.attempts++ {
		open, patience := l.open(m.today), int64(m.net.Nodes)*(workPerNode+m.attempts)
		target := open[m.rng.IntN(len(open))]
		from, above := l.best(target), l.best(target+1)
		if above != nil && above.Vehicles > target && (from == nil || m.rng.IntN(2) == 0) {
			fewer := m.search.Fewer(ctx, above.Schedule, nil, patience)
			if fewer != nil {
				m.offer(ctx, l, m.search.Closer(ctx, fewer, patience/2))
			}
		} else if from != nil {
			m.offer(ctx, l, m.search.Closer(ctx, from.Schedule, patience))
		} else if fewer := m.search.Fewer(ctx, l.steps[len(l.steps)-1].Schedule, nil, patience); fewer != nil {
			m.offer(ctx, l, fewer)
		}
	}
}
