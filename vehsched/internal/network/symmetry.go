package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// addSymmetry states that each forward trip has a backward trip that mirrors it.
func (n *Network) addSymmetry(r model.Requirement) {
	period := n.Model.Period
	for _, forward := range n.uses(r.From) {
		var options [][]Window
		for _, backward := range n.uses(r.To) {
			var own [][]Window
			for _, offset := range n.mirrorOffsets(&n.Chains[forward.chain]) {
				own = append(own, n.mirror(forward.chain, backward.chain, r.Range.Min-offset).windows(period))
			}
			// The offsets lie evenly round the clock, so one window of a shorter period stands for all.
			if len(own) > 1 && len(own[0]) == 1 {
				own[0][0].Period /= len(own)
				own = own[:1]
			}
			options = append(options, own...)
		}
		n.require(options)
	}
}

// mirrorOffsets returns each c for which c minus the shift of any of a chain's
// trips is the shift of one. The line's other route has the same shifts. Two
// such c differ by a shift that maps the trips onto each other.
func (n *Network) mirrorOffsets(chain *Chain) []int {
	var shifts []int
	for i := range chain.Trips {
		shifts = append(shifts, n.shift(chain.FirstTrip+i))
	}
	shifts = slices.Compact(shifts)
	return slices.DeleteFunc(slices.Clone(shifts), func(c int) bool {
		return slices.ContainsFunc(shifts, func(shift int) bool {
			_, found := slices.BinarySearch(shifts, model.Mod(c-shift, n.Model.Period))
			return !found
		})
	})
}

// mirror asks that the k-th time of one chain and the k-th last of another have this sum.
func (n *Network) mirror(forward, backward, sum int) course {
	a, b := &n.Chains[forward], &n.Chains[backward]
	c := course{a: forward, b: backward, mirrored: true}
	for event := range min(len(a.low), len(b.low)) {
		p := pair{from: event, to: len(b.low) - 1 - event, within: lineplan.Duration{Min: -sum, Max: -sum}}
		if event > 0 {
			lowA, highA := a.between(event-1, event)
			lowB, highB := b.between(p.to, p.to+1)
			p.drift = lineplan.Duration{Min: lowB - highA, Max: highB - lowA}
		}
		c.pairs = append(c.pairs, p)
	}
	return c
}
