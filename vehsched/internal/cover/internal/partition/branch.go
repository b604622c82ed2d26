package partition

import (
	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Solve looks for a cover on target vehicles, or for any. None says that the
// model is proven to hold no such cover. The caller knows that none is cheaper.
func (p *Model) Solve(meter *effort.Meter, engine lp.Engine, target int, anyCover bool, work int64) (chosen []circulation.Circulation, none bool) {
	if p.Unserved() != model.None {
		return nil, true
	}
	bound, cutoff := float64(target), float64(target)+0.5
	options := bnb.Options{Engine: engine, WorkLimit: work, KnownBound: &bound, Cutoff: &cutoff}
	if anyCover {
		options.Cutoff = nil
	}
	result, err := bnb.Solve(meter.Context(), p.Problem, options)
	meter.Work += result.Work
	if err != nil {
		return nil, false
	}
	return p.chosen(result.X), result.Status == bnb.Infeasible
}
