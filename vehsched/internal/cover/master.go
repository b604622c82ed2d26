package cover

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/heuristic"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The work of the first turn of each kind.
const (
	annealWorkPerRoute = 4_000
	polishWorkPerRoute = 4_000
	proofWorkPerRoute  = 50_000
	firstProofWork     = 3_000_000
	// maxUnlistedWork ends the attempts to list circulations without a limit.
	maxUnlistedWork = 10_000_000
)

// Circulation is the routes that some vehicles share, in no particular order.
type Circulation = circulation.Circulation

// Options steer a Master.
type Options struct {
	Rule   plan.Rule
	Engine lp.Engine
	Seed   uint64
	// Short splits Euler tours into short circulations at the same cost, which
	// a rule with a limit always does.
	Short bool
	// Progress, if set, hears of better covers (0 vehicles: none yet) and bounds.
	Progress func(vehicles, bound int)
}

// Result is the best cover so far.
type Result struct {
	Circulations []Circulation // nil if none yet
	// Vehicles is that of the circulations. No cover that keeps the forbidding cuts
	// has fewer than Bound.
	Vehicles, Bound int
	Work            int64 // of this call
}

// Master solves LinToVeh for a balanced line plan, again and again as cuts come in.
// It is for one goroutine.
type Master struct {
	m       *model.Model
	options Options
	tally   *model.Tally
	meter   effort.Meter
	search  *heuristic.Annealer
	leaving [][]int // by terminal: routes

	components  []*component
	componentOf []*component // by route
	pending     []*circulation.Cut
	guesses     []*circulation.Cut   // the oldest first
	idle        int                  // calls since the last cut
	offered     []*circulation.Rated // the last result
	reported    [2]int
	err         error
}

// NewMaster returns at once; Solve does the work.
func NewMaster(m *model.Model, options Options) *Master {
	return &Master{m: m, options: options, tally: m.NewTally(options.Rule)}
}

// Forbid adds a proven cut: these circulations cannot all run on at most these
// vehicles each. Bound takes it into account, unless the rule has no limit and the
// component has too many circulations to list.
func (s *Master) Forbid(circulations []Circulation) { s.addCut(circulations, true) }

// Avoid keeps later results from a combination as Forbid does, but never raises
// Bound. A result costs more if modest work finds no tie. If Solve is then called
// again and again with no new cut, the oldest guesses are dropped.
func (s *Master) Avoid(circulations []Circulation) { s.addCut(circulations, false) }

func (s *Master) addCut(circulations []Circulation, proven bool) {
	if c := circulation.NewCut(s.m, circulations, proven); c != nil {
		s.pending = append(s.pending, c)
	}
}

// Solve works until Bound is the best that it can be, the context ends or it has
// done workLimit work (0: no limit). A later call goes on from there.
//
// A call can overrun its limit by the fixed work of a first cover, of mending and
// of polish. So that many short calls still end in a proof, it can also overrun by
// as much as earlier calls spent on annealing since the last attempt at one.
//
// The only error is a *NoCoverError.
func (s *Master) Solve(ctx context.Context, workLimit int64) (Result, error) {
	s.meter = effort.NewMeter(ctx)
	if workLimit <= 0 {
		workLimit = effort.Unlimited
	}
	if s.search == nil {
		s.err = s.start()
	}
	if s.err == nil {
		s.mend()
		s.err = s.settle(max(workLimit, s.meter.Work+workLimit/2))
	}
	if s.err != nil {
		return Result{Work: s.meter.Work}, s.err
	}
	s.polish()
	s.report()
	return s.result(), nil
}

func (s *Master) limited() bool {
	return s.options.Rule.MaxLines > 0 || s.options.Rule.MaxTrips > 0
}

func (s *Master) start() error {
	s.search = heuristic.New(s.m, s.options.Rule, &s.meter, s.options.Seed)
	s.leaving = tripgraph.Leaving(s.m)
	s.componentOf = make([]*component, len(s.m.Routes))
	for _, routes := range tripgraph.Components(s.m) {
		c := &component{routes: routes, whole: circulation.Rate(s.m, s.tally, tripgraph.EveryTrip(s.m, routes))}
		c.own, c.unpolished = newSubproblem([]*component{c}), s.limited() || s.options.Short
		c.own.proven = c.whole.Least
		s.components = append(s.components, c)
		for _, route := range routes {
			s.componentOf[route] = c
		}
		s.search.Start(c.whole)
		if s.search.Excess > 0 {
			if err := checkRoutes(s.meter.Context(), s.m, s.options.Rule, c, s.leaving); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Master) bound() int {
	bound := 0
	for _, c := range s.components {
		if sub := c.widest(); sub.components[0] == c {
			bound += sub.bound()
		}
	}
	return bound
}

func (s *Master) report() {
	if s.options.Progress == nil {
		return
	}
	state := [2]int{s.search.Vehicles, s.bound()}
	if s.search.Excess > 0 {
		state[0] = 0
	}
	if state != s.reported {
		s.reported = state
		s.options.Progress(state[0], state[1])
	}
}

func (s *Master) result() Result {
	result := Result{Bound: s.bound(), Work: s.meter.Work}
	if s.search.Excess > 0 {
		return result
	}
	s.offered = s.search.CoverOf(tripgraph.AllRoutes(s.m))
	s.search.Offer(s.offered)
	result.Vehicles, result.Circulations = s.search.Vehicles, make([]Circulation, len(s.offered))
	for i, p := range s.offered {
		result.Circulations[i] = Circulation{Routes: slices.Clone(p.Routes), Vehicles: p.Vehicles}
	}
	slices.SortStableFunc(result.Circulations, func(a, b Circulation) int { return slices.Compare(a.Routes, b.Routes) })
	return result
}
