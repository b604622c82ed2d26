package cover

import (
	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// branch looks for a cover on target vehicles, or for any. None says that the
// model is proven to hold no such cover.
func (s *Master) branch(p *partition, target int, anyCover bool, work int64) (chosen []Circulation, none bool) {
	if p.unserved() != model.None {
		return nil, true
	}
	bound, cutoff := float64(target), float64(target)+0.5
	options := bnb.Options{Engine: s.options.Engine, WorkLimit: work, KnownBound: &bound, Cutoff: &cutoff}
	if anyCover {
		options.Cutoff = nil
	}
	result, err := bnb.Solve(s.meter.ctx, p.problem, options)
	s.meter.work += result.Work
	if err != nil {
		return nil, false
	}
	return p.chosen(result.X), result.Status == bnb.Infeasible
}
