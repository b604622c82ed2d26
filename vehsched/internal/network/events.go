package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// EventBounds returns, for each event of the chain, the bounds on the run or
// dwell that ends there. They are the model's, cut down as eventBounds says.
func (b *Chain) EventBounds() []lineplan.Duration {
	bounds := make([]lineplan.Duration, len(b.low))
	for event := 1; event < len(bounds); event++ {
		bounds[event].Min, bounds[event].Max = b.between(event-1, event)
	}
	return bounds
}

// NewDetailed is New with a node for every event, for an objective that depends on them all.
func NewDetailed(m *model.Model) *Network {
	n := withChains(m)
	n.detailed = true
	return n.constrained()
}
