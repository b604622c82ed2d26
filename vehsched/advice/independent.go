package advice

import (
	"context"
	"math/bits"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// mostIndependent keeps the combinations, each of which is verified, to 63.
const mostIndependent = 6

// findIndependent takes the cheapest parts of the steps that go with all taken before.
// Among equals it prefers those of later steps, so that its choice leads furthest.
func (a *adviser) findIndependent(ctx context.Context) {
	ctx, cancel := effort.PartOf(ctx, 2)
	defer cancel()
	candidates := slices.DeleteFunc(slices.Clone(a.parts), func(p part) bool { return p.saves <= 0 || len(p.lines) == 0 })
	slices.Reverse(candidates)
	slices.SortStableFunc(candidates, cheaperFirst)
	var taken []part
	used := map[int]bool{}
	for _, p := range candidates {
		if len(taken) == mostIndependent || slices.ContainsFunc(p.lines, func(line int) bool { return used[line] }) {
			continue
		}
		alone, verified := a.fitIn(ctx, p, taken)
		if verified == nil {
			continue
		}
		taken = append(taken, p)
		verified.TravelTime = a.travelTime(alone.Times)
		a.Independent = append(a.Independent, Option{a.describe(p, alone), a.withBound(verified)})
		for _, line := range p.lines {
			used[line] = true
		}
	}
}

// fitIn returns a part's own schedule and plan, or nil unless it works with each subset of others.
// The small subsets come first, since a clash shows in them.
func (a *adviser) fitIn(ctx context.Context, p part, others []part) (alone *model.Schedule, verified *plan.Plan) {
	subsets := make([]uint, 1<<len(others))
	for i := range subsets {
		subsets[i] = uint(i)
	}
	slices.SortStableFunc(subsets, func(x, y uint) int { return bits.OnesCount(x) - bits.OnesCount(y) })
	for _, subset := range subsets {
		if ctx.Err() != nil {
			return nil, nil
		}
		times := a.mixed(a.today.Times, p.times, p.lines)
		saves := p.saves
		for i, other := range others {
			if subset>>i&1 == 1 {
				times = a.mixed(times, other.times, other.lines)
				saves += other.saves
			}
		}
		s := a.matched(a.m, times)
		if s == nil || a.m.Vehicles(s) != a.TodayVehicles-saves {
			return nil, nil
		}
		turns.Resemble(a.m, s, a.today.Next, a.options.Rule)
		if subset != 0 && int(subset) != len(subsets)-1 {
			// The limits on change hold for it if they do for all parts together.
			if len(plan.Verify(a.m.Source, a.m.Plan(s, a.options.Rule, 0))) > 0 {
				return nil, nil
			}
			continue
		}
		combined := a.verified(a.m, s, a.options.Near)
		if combined == nil {
			return nil, nil
		}
		if subset == 0 {
			alone = s
			verified = combined
		}
	}
	return alone, verified
}
