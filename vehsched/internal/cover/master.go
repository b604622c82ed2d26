package cover

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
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
	meter   meter
	search  *annealer

	components  []*component
	componentOf []*component // by route
	pending     []*cut
	guesses     []*cut   // the oldest first
	idle        int      // calls since the last cut
	offered     []*piece // the last result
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
	if c := newCut(s.m, circulations, proven); c != nil {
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
	s.meter = meter{ctx: ctx}
	if workLimit <= 0 {
		workLimit = unlimited
	}
	if s.search == nil {
		s.err = s.start()
	}
	if s.err == nil {
		s.mend()
		s.err = s.settle(max(workLimit, s.meter.work+workLimit/2))
	}
	if s.err != nil {
		return Result{Work: s.meter.work}, s.err
	}
	s.polish()
	s.report()
	return s.result(), nil
}

func (s *Master) limited() bool {
	return s.options.Rule.MaxLines > 0 || s.options.Rule.MaxTrips > 0
}

func (s *Master) start() error {
	s.search = newAnnealer(s.m, s.options.Rule, &s.meter, s.options.Seed)
	s.componentOf = make([]*component, len(s.m.Routes))
	for _, routes := range Components(s.m) {
		c := &component{routes: routes, whole: newPiece(s.m, s.tally, everyTrip(s.m, routes))}
		c.own, c.rough = newScope([]*component{c}), s.limited() || s.options.Short
		c.own.proven = c.whole.least
		s.components = append(s.components, c)
		for _, route := range routes {
			s.componentOf[route] = c
		}
		if s.search.start(c.whole); s.search.excess > 0 {
			if err := checkRoutes(s.m, s.options.Rule, c, s.search.leaving); err != nil {
				return err
			}
		}
	}
	return nil
}

// settle gives turns to the scopes whose bound is not yet met.
func (s *Master) settle(deadline int64) error {
	for {
		open := slices.DeleteFunc(s.scopes(), s.isSettled)
		if len(open) == 0 {
			return nil
		}
		for i, sc := range open {
			if s.meter.past(deadline) {
				return nil
			}
			if s.isSettled(sc) {
				continue
			}
			if err := s.takeTurn(sc, max((deadline-s.meter.work)/int64(len(open)-i), 1)); err != nil {
				return err
			}
			s.report()
		}
	}
}

// scopes returns the components' own scopes, the smallest first, then the joint ones.
func (s *Master) scopes() []*scope {
	var own, joint []*scope
	for _, c := range s.components {
		own = append(own, c.own)
		if c.joint != nil && c.joint.components[0] == c {
			joint = append(joint, c.joint)
		}
	}
	slices.SortStableFunc(own, func(a, b *scope) int { return len(a.routes) - len(b.routes) })
	return append(own, joint...)
}

func (s *Master) isSettled(sc *scope) bool {
	sc.consider(s.search.piecesOn(sc.routes))
	s.meter.work += int64(len(sc.routes))
	return sc.settled()
}

// takeTurn anneals or tries a proof, with at most so much work.
func (s *Master) takeTurn(sc *scope, most int64) error {
	work := min(sc.proofWork, max(most, sc.savedWork))
	if !sc.proofIsNext || work < 2*sc.failedWork {
		work = min(sc.annealWork, most)
		s.anneal(sc, work)
		sc.proofIsNext, sc.savedWork = true, sc.savedWork+work
		sc.annealWork = max(sc.annealWork, min(sc.proofWork/4, 4*work))
		return nil
	}
	learnt, err := s.prove(sc, work)
	if sc.savedWork = 0; !learnt && s.meter.ctx.Err() == nil {
		sc.proofIsNext, sc.failedWork, sc.proofWork = false, work, max(sc.proofWork, 2*work)
		sc.annealWork = max(sc.annealWork, work/2)
	}
	return err
}

func (s *Master) anneal(sc *scope, work int64) {
	before := s.search.totals
	gap := vehiclesOf(s.search.piecesOn(sc.routes)) - sc.bound()
	s.search.save(sc.routes, &saving, before.vehicles-gap, work)
	if s.search.better(&before) {
		sc.roughen()
	}
}

func (s *scope) roughen() {
	for _, c := range s.components {
		c.rough = true
	}
}

func (s *Master) bound() int {
	bound := 0
	for _, c := range s.components {
		if sc := c.widest(); sc.components[0] == c {
			bound += sc.bound()
		}
	}
	return bound
}

func (s *Master) report() {
	if s.options.Progress == nil {
		return
	}
	state := [2]int{s.search.vehicles, s.bound()}
	if s.search.excess > 0 {
		state[0] = 0
	}
	if state != s.reported {
		s.reported = state
		s.options.Progress(state[0], state[1])
	}
}

func (s *Master) result() Result {
	result := Result{Bound: s.bound(), Work: s.meter.work}
	if s.search.excess > 0 {
		return result
	}
	s.offered = s.search.piecesOn(AllRoutes(s.m))
	s.search.offer(s.offered)
	result.Vehicles, result.Circulations = s.search.vehicles, make([]Circulation, len(s.offered))
	for i, p := range s.offered {
		result.Circulations[i] = Circulation{Routes: slices.Clone(p.Routes), Vehicles: p.Vehicles}
	}
	slices.SortStableFunc(result.Circulations, func(a, b Circulation) int { return slices.Compare(a.Routes, b.Routes) })
	return result
}
