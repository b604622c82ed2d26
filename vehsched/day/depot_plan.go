package day

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
)

// Search limits the search for the blocks of a day with depot tables. Other days need none.
type Search struct {
	// The search ends when nothing is left to gain, or at the first of these limits. Zero means none.
	// A unit of Effort is about a tenth of a second for each thread, and gives repeatable results.
	TimeLimit time.Duration
	Effort    int
	Threads   int // 0 means all cores
	Seed      uint64
	// Progress, if set, is called when the best blocks or the bound improve.
	Progress func(Progress)
}

// Progress is the state of a search that has valid blocks.
type Progress struct{ Vehicles, LowerBound, EmptySeconds int }

// defaultSearch is for calls that take no limits.
var defaultSearch = Search{Effort: 50, Threads: 2}

// Blocks is the function [Blocks] under these limits. With depot tables, the end of ctx
// gives the best blocks so far, and where there are none the error is a [NoPlanError].
func (o Search) Blocks(ctx context.Context, s *Service) (*Plan, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if s == nil || !s.HasDepotTables() {
		return Blocks(ctx, s)
	}
	started := time.Now()
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	p, err := newTables(r).plan(ctx, o.after(time.Since(started)), request{})
	if err != nil {
		return nil, err
	}
	return p, r.addRemarks(context.WithoutCancel(ctx), p)
}

func (o Search) validate() error {
	if o.TimeLimit < 0 {
		return errors.New("the time limit is negative")
	}
	return effort.CheckLimits(o.Effort, o.Threads)
}

// after returns the limits once some time has gone.
func (o Search) after(spent time.Duration) Search {
	if o.TimeLimit > 0 {
		o.TimeLimit = max(o.TimeLimit-spent, time.Nanosecond)
	}
	return o
}

// run calls the engine, and keeps back some time for what follows.
func (o Search) run(ctx context.Context, p *depot.Problem, options depot.Options, after time.Duration) depot.Result {
	const mostThreads = 16 // more would only work on the same few blocks
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit-min(after, o.TimeLimit/4))
		defer cancel()
	}
	options.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	options.Work = int64(o.Effort) * effort.Unit
	options.Seed = o.Seed
	if o.Progress != nil {
		options.Progress = func(best depot.Score, bound int) { o.Progress(Progress{best.Vehicles, bound, best.Seconds}) }
	}
	return depot.Solve(ctx, p, options)
}

// request asks for other blocks than the fewest.
type request struct {
	enough int  // fewer vehicles are no better
	whole  bool // no published turn is given up
	// start is a plan under the same rules. The search begins with its blocks, and its bounds are taken over.
	start *Plan
}

// plan searches for blocks that keep the tables, and checks them and their proof. The
// search starts from the blocks that ignore the tables, and from the published ones.
func (t *tables) plan(ctx context.Context, o Search, asked request) (*Plan, error) {
	started := time.Now()
	free, cut, err := t.solve(context.WithoutCancel(ctx))
	if err != nil {
		return nil, err
	}
	problem := t.problem()
	problem.Enough = asked.enough
	options := depot.Options{Weights: t.weightsOf(cut), Starts: [][][]int32{t.jobsOf(free), t.jobsOf(t.published.Blocks)}}
	if asked.start != nil {
		options.Blocks = t.engineBlocks(asked.start)
	}
	if asked.whole {
		problem.TieKeptTurns()
	}
	result := o.after(time.Since(started)).run(ctx, problem, options, t.timeToCheck())
	if !result.Score.Valid() {
		return nil, noPlan(problem, result, t.naming())
	}
	p := t.describeBlocks(result.Blocks)
	if p.EmptySeconds() != result.Score.Seconds || result.FleetBound > len(p.Blocks) {
		return nil, internal(fmt.Errorf("the search gave %+v and a bound of %d for blocks with %d empty seconds", result.Score, result.FleetBound, p.EmptySeconds()))
	}
	p.Depots.complete = result.Complete
	if asked.whole || asked.enough > 0 { // the search's bounds are not those of the day
		p.Proof.Weights = &Weights{Trips: make([]int64, len(t.Trips)), Unit: 1, Prices: make([]int64, len(t.Capacities))}
		if asked.start != nil {
			p.Proof = asked.start.Proof
			p.Depots.LowerBound = asked.start.Depots.LowerBound
		}
		return p, internalIf(t.checkBlocks(t.audited(), p))
	}
	p.Depots.LowerBound = result.FleetBound
	p.Depots.EmptySecondsBound = result.SecondsBound
	p.Proof.Weights = &Weights{Trips: make([]int64, len(t.Trips)), Unit: result.Proof.Unit, Prices: result.Proof.Prices, Bound: result.Proof.Bound}
	for job, weight := range result.Proof.Weights {
		p.Proof.Weights.Trips[t.order[job]] = weight
	}
	return p, internalIf(t.checkPlan(context.WithoutCancel(ctx), p))
}

func internalIf(err error) error {
	if err != nil {
		return internal(err)
	}
	return nil
}

// engineBlocks returns the kinds and the jobs of a plan's blocks.
func (t *tables) engineBlocks(p *Plan) []depot.Block {
	var blocks []depot.Block
	for i, jobs := range t.jobsOf(p.tripsOfBlocks()) {
		blocks = append(blocks, depot.Block{Kind: slices.Index(t.kinds, t.kindOf(p.Blocks[i])), Jobs: jobs})
	}
	return blocks
}

// timeToCheck is about what the verifier takes, which looks at pairs of trips.
func (t *tables) timeToCheck() time.Duration {
	const perPair, perLimitedPair, least, mostForLimits = 1.5, 1000, 50 * time.Millisecond, 1500 * time.Millisecond
	pairs := float64(len(t.Trips)) * float64(len(t.Trips)) * float64(len(t.kinds))
	takes := least + time.Duration(perPair*pairs)
	if slices.ContainsFunc(t.Vehicles, func(v VehicleType) bool { return v.RangeKm > 0 || v.MaxHours > 0 }) {
		takes += min(time.Duration(perLimitedPair*pairs), mostForLimits)
	}
	return takes
}

// weightsOf returns by job the weights that say the same as a proof by trips and bridges.
func (t *tables) weightsOf(proof Proof) []int64 {
	weights := make([]int64, len(t.Trips))
	for _, trip := range proof.Trips {
		weights[t.rank[trip]]++
	}
	for _, trip := range proof.Bridges {
		weights[t.rank[trip]]--
	}
	return weights
}

// describeBlocks returns the plan of the engine's blocks, without bounds.
func (t *tables) describeBlocks(found []depot.Block) *Plan {
	found = slices.Clone(found)
	slices.SortFunc(found, func(a, b depot.Block) int {
		return cmp.Or(t.fleetOf(t.order[a.Jobs[0]])-t.fleetOf(t.order[b.Jobs[0]]), int(a.Jobs[0]-b.Jobs[0]))
	})
	trips := make([][]int, len(found))
	for i, block := range found {
		trips[i] = t.tripsOf(block.Jobs)
	}
	p := t.describe(trips, t.blockIDs(trips))
	for i, block := range found {
		id := p.Blocks[i].ID
		p.Blocks[i] = t.blockOfKind(t.kinds[block.Kind], trips[i])
		p.Blocks[i].ID = id
		p.Blocks[i].DepotVisits = t.tripsOf(block.Visits)
	}
	t.summarise(p)
	return p
}

// summarise adds what follows from the depots, vehicles and visits of a plan's blocks.
func (t *tables) summarise(p *Plan) {
	p.Depots = &DepotSummary{PublishedEmptySeconds: t.publishedEmptySeconds()}
	p.Runs = slices.DeleteFunc(p.Runs, func(run Run) bool { return slices.Contains(p.Blocks[run.Block].DepotVisits, run.After) })
	for i := range p.Blocks {
		block := &p.Blocks[i]
		block.Km = 0
		for _, leg := range t.legs(*block, t.km) {
			block.Km += leg.Km
			if leg.Kind == PullOut || leg.Kind == PullIn {
				p.Depots.PullSeconds += leg.End - leg.Start
			}
		}
		p.Depots.VehicleCost += t.vehicleOf(t.kindOf(*block)).Cost
	}
}

// publishedEmptySeconds lets each published block run from the depot that costs it least, and
// make its turns as it does, whatever the tables say. It returns nil if they are no vehicles.
func (t *tables) publishedEmptySeconds() *int {
	if t.published.Vehicles == 0 {
		return nil
	}
	total := 0
	for _, block := range t.published.Blocks {
		turns := 0
		for i, next := range block[1:] {
			if seconds := t.turnWay(block[i], next).seconds; seconds < never {
				turns += seconds
			}
		}
		pulls := never
		for depot := range t.Depots {
			pulls = min(pulls, t.out[depot][t.start[block[0]]].seconds+t.in[depot][t.end[block[len(block)-1]]].seconds)
		}
		total += turns
		if pulls < never {
			total += pulls
		}
	}
	return &total
}
