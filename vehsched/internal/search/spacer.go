package search

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/spacing"
)

// spacer solves each component of mixed frequencies with nothing but its even
// spacing. Dropping the headways, the rule and the requirements only adds plans, so
// that gives a bound. The plans that it finds are drafts.
type spacer struct {
	parts []*spacedPart
}

type spacedPart struct {
	component int
	model     *model.Model
	solver    *spacing.Solver // nil before the first turn and after the last
	seed      uint64
	spent     int64
	drafted   int // the vehicles of the last draft, or 0
	solved    bool
}

func newSpacer(p *problem, seed uint64) *spacer {
	s := &spacer{}
	for index, c := range p.components {
		if spacing.Applies(p.Model, c.routes) {
			s.parts = append(s.parts, &spacedPart{component: index, seed: seed})
		}
	}
	return s
}

// share is high at first, since most components are solved at once.
func (p *spacedPart) share() float64 {
	patience := 50_000_000.0
	if p.solver != nil && !p.solver.Promising() {
		patience = 200_000
	}
	return max(0.15, 2*patience/(patience+float64(p.spent)))
}

// next returns the open part that has had the least work for its share, or nil.
func (s *spacer) next(b *board) (next *spacedPart) {
	least := math.Inf(1)
	for _, p := range s.parts {
		if p.solved || !b.open(p.component) {
			continue
		}
		if had := float64(p.spent) / p.share(); had < least {
			next, least = p, had
		}
	}
	return next
}

func (s *spacer) Share(b *board) float64 {
	share := 0.0
	for _, p := range s.parts {
		if !p.solved && b.open(p.component) {
			share = max(share, p.share())
		}
	}
	if b.ruled() || len(b.Requirements) > 0 {
		// What it leaves out then tends to cost more than the spacing does.
		return share / 4
	}
	return share
}

func (s *spacer) Run(ctx context.Context, b *board, work int64) (spent int64) {
	for spent < work && ctx.Err() == nil {
		p := s.next(b)
		if p == nil {
			break
		}
		took := p.advance(ctx, b, min(work-spent, work/2+1)) + int64(len(s.parts))
		p.spent += took
		spent += took
	}
	return spent
}

// advance works on a part and returns the work that it took.
func (p *spacedPart) advance(ctx context.Context, b *board, work int64) int64 {
	if p.solver == nil {
		p.model = b.Restrict(b.components[p.component].routes)
		p.solver = spacing.New(p.model, p.seed)
	}
	spent := p.solver.Run(ctx, work)
	b.raise(p.component, p.solver.Bound())
	vehicles := p.solver.Vehicles()
	if (p.drafted == 0 || vehicles < p.drafted) && (b.Schedule == nil || vehicles < b.used[p.component]) {
		p.drafted = vehicles
		p.draft(b)
	}
	// Once its own plan meets the best bound, it has no more to tell.
	if vehicles <= b.bounds[p.component] {
		p.solved, p.solver, p.model = true, nil, nil
	}
	return spent
}

// draft posts the solver's schedule, unless that is too far from a plan to be mended.
func (p *spacedPart) draft(b *board) {
	if len(p.model.Requirements) > 0 {
		return
	}
	s := p.solver.Schedule()
	if !slices.ContainsFunc(model.Cycles(s.Next), func(cycle []int) bool { return !p.model.Obeys(b.rule, cycle) }) {
		b.drafts = append(b.drafts, draft{p.component, p.model.Vehicles(s), s})
	}
}
