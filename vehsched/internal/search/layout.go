package search

import "github.com/taktfleet/taktfleet/vehsched/internal/network"

// hint returns node times to start from: the draft's, or else those of layOut.
func (o Options) hint(net *network.Network, cycles [][]int) []int {
	if o.Draft != nil {
		return net.NodeTimes(o.Draft)
	}
	return layOut(net, cycles)
}

// layOut returns node times at full speed, in which each chain leaves as soon
// as the trip before it in the cycles is ready. The cycles, and the chains that
// are in none, are spread over the period.
func layOut(net *network.Network, cycles [][]int) []int {
	m := net.Model
	starts := make(map[int]int, len(net.Chains))
	for index, cycle := range cycles {
		now := spread(index, m.Period)
		for _, trip := range cycle {
			chain, shift := net.ChainOf[trip], net.Start(trip).Offset
			if _, placed := starts[chain]; !placed {
				starts[chain] = now - shift
			}
			now = starts[chain] + shift + m.RouteOf(trip).MinTime
		}
	}
	return net.Fastest(func(chain int) int {
		if start, placed := starts[chain]; placed {
			return start
		}
		return spread(chain, m.Period)
	})
}

// spread returns the i-th of some clock times of which any run lies well apart,
// by steps of the golden ratio.
func spread(i, period int) int {
	const golden = 0.6180339887
	return int(float64(i*period)*golden) % period
}
