package network

import "github.com/taktfleet/taktfleet/vehsched/lineplan"

// EventBounds returns, for each event of the chain, the bounds on the run or
// dwell that ends there. They are the model's, cut down as eventBounds says.
func (b *Chain) EventBounds() []lineplan.Duration {
	bounds := make([]lineplan.Duration, len(b.low))
	for event := 1; event < len(bounds); event++ {
		bounds[event].Min, bounds[event].Max = b.between(event-1, event)
	}
	return bounds
}

// NodeEvents returns the event at which each of the chain's nodes lies.
func (b *Chain) NodeEvents() []int {
	var events []int
	for event, point := range b.points {
		if point.Node == b.First+len(events) {
			events = append(events, event)
		}
	}
	return events
}
