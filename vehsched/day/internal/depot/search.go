package depot

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
)

// Options steer a search. It ends with its context, at the limit of work, or when nothing is left to gain.
type Options struct {
	Threads int
	Work    int64 // for each thread; zero means no limit
	Seed    uint64
	// Starts are ways to run the jobs that may break the tables. What can be kept of each is tried first.
	Starts [][][]int32
	// Blocks are tried first too, with their kinds. Only their kinds and jobs are read.
	Blocks []Block
	// Weights, by job, are tried first as a proof. They may be nil.
	Weights []int64
	// Progress, if set, is called when the best valid plan or the bound on the fleet improves.
	Progress func(best Score, fleetBound int)
}

// Result is the best that a search found. Its blocks are a plan only if the score is valid.
type Result struct {
	Blocks []Block
	Score  Score
	Proof  Proof
	// FleetBound is at least the proof's. SecondsBound holds for plans that tie on the aims before it.
	FleetBound, SecondsBound int
	// Complete says that the blocks are proven to be the best in every aim.
	Complete bool

	// Where there is proven to be no plan, one of these says why. The Stranded job is in no
	// block at all. Unplaced jobs are left over by the blocks that run the most.
	Stranded  int32
	Unplaced  []int32
	Shortfall Shortfall
}

// Solve searches for the best blocks. Its first plan is made whatever the context says.
func Solve(ctx context.Context, p *Problem, o Options) Result {
	known := &knowledge{Problem: p, best: p.score(nil), proving: true, branching: true}
	known.proof = Proof{Weights: make([]int64, len(p.Jobs)), Prices: make([]int64, len(p.Capacities)), Unit: 1}
	var shown Score
	shownBound := 0
	show := func() {
		if o.Progress != nil && known.best.Valid() && (known.best != shown || known.fleetBound != shownBound) {
			shown = known.best
			shownBound = known.fleetBound
			o.Progress(shown, shownBound)
		}
	}
	first := alone(context.WithoutCancel(ctx), known)
	for _, start := range append([][][]int32{nil}, o.Starts...) {
		known.offerCompleted(p.adopt(start), first)
	}
	var given []Block
	for _, block := range o.Blocks {
		block, valid := p.Block(block.Kind, block.Jobs)
		if valid {
			given = append(given, block)
		}
	}
	if given != nil {
		known.offerCompleted(given, first)
	}
	show()
	networks := newNetworks(p)
	job := stranded(networks, p.Missing(known.blocks), first)
	if job != None {
		return Result{Score: known.best, Stranded: job}
	}
	known.fleetBound = 1
	if o.Weights != nil {
		tryWeights(first, networks, o.Weights, make([]int64, len(p.Capacities)), 0)
		show()
	}

	workers := newWorkers(o)
	tasks := make([]rounds.Task[*knowledge], len(workers))
	for i, w := range workers {
		tasks[i] = w
	}
	const firstRound, longestRound = 200_000, 30_000_000
	rounds.Run(ctx, known, tasks, rounds.Options{Threads: o.Threads, WorkLimit: o.Work, First: firstRound, Longest: longestRound, Merged: show})
	for _, w := range workers {
		// How far a turn got that the end cut short depends on timing, so what it finds now is dropped.
		w.finish(known.Fork())
	}
	return known.result()
}

func newWorkers(o Options) []*worker {
	workers := []*worker{
		{routine: steer, share: (*knowledge).wholeDayShare},
		{routine: prove, share: func(k *knowledge) float64 {
			switch {
			case !k.wantsProof() || len(k.Jobs) > manyJobs && k.best.Valid() && (len(k.guides) == 0 || !k.guides[0].dived):
				return 0
			case len(k.guides) == 0 || !k.guides[0].cold:
				return 0.5
			}
			return 2
		}},
		{routine: exchange, share: func(*knowledge) float64 { return 1 }},
		{routine: branch, share: func(k *knowledge) float64 {
			if k.branching {
				return 1
			}
			return 0.2
		}},
		{routine: recombine, share: func(*knowledge) float64 { return 0.5 }},
	}
	for range max(o.Threads, 1) {
		workers = append(workers, &worker{routine: improve, share: func(*knowledge) float64 { return 1 }})
	}
	for i, w := range workers {
		w.random = rand.New(rand.NewPCG(o.Seed, uint64(i)))
	}
	return workers
}

// wholeDayShare is that of cooling the whole day. It is the best way to a good plan, but on a large day it may not get there in time.
func (k *knowledge) wholeDayShare() float64 {
	if len(k.Jobs) > manyJobs || len(k.guides) > 1 {
		return 1
	}
	return 8
}

func (k *knowledge) result() Result {
	r := Result{Blocks: slices.Clone(k.blocks), Score: k.best, Proof: k.proof, FleetBound: k.fleetBound, Complete: k.complete, Stranded: None}
	slices.SortFunc(r.Blocks, func(a, b Block) int { return int(a.Jobs[0] - b.Jobs[0]) })
	switch {
	case k.best.Valid():
		r.SecondsBound = k.secondsBound()
	case k.complete && k.best.Missing > 0:
		r.Unplaced = k.Missing(k.blocks)
	case k.complete && k.shortfall.Vehicles < k.best.Over:
		r.Shortfall.Vehicles = k.best.Over
		for i, used := range k.Used(k.blocks) {
			if used >= k.Capacities[i].Count {
				r.Shortfall.Capacities = append(r.Shortfall.Capacities, i)
			}
		}
	default:
		r.Shortfall = k.shortfall
	}
	return r
}
