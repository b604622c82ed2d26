package search

import "github.com/taktfleet/taktfleet/vehsched/internal/network"

// hint returns node times to start from: the draft's, or else those of layOut.
func (o Options) hint(net *network.Network, cycles [][]int) []int {
	if o.Draft != nil {
		return net.NodeTimes(o.Draft)
	}
	return layOut(net, cycles)
}

// layOut returns node times at full speed, in which each block leaves as soon
// as the trip before it in the cycles is ready. The cycles, and the blocks that
// are in none, are spread over the period.
func layOut(net *network.Network, cycles [][]int) []int {
	m := net.Model
	starts := make(map[int]int, len(net.Blocks))
	for index, cycle := range cycles {
		now := spread(index, m.Period)
		for _, trip := range cycle {
			block, shift := net.BlockOf[trip], net.Start(trip).Offset
			if _, placed := starts[block]; !placed {
				starts[block] = now - shift
			}
			now = starts[block] + shift + m.RouteOf(trip).MinTime
		}
	}
	return net.Fastest(func(block int) int {
		if start, placed := starts[block]; placed {
			return start
		}
		return spread(block, m.Period)
	})
}

// spread returns the i-th of some clock times of which any run lies well apart,
// by steps of the golden ratio.
func spread(i, period int) int {
	const golden = 0.6180339887
	return int(float64(i*period)*golden) % period
}
