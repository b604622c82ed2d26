// Package testnet makes random graphs for the tests of the engines.
package testnet

import (
	"context"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// Graph returns a graph with links of every kind, and a timetable that breaks none.
func Graph(rng *rand.Rand, period, events, activities int) (*reduced.Graph, []int32) {
	for {
		times := make([]int, events)
		for event := range times {
			times[event] = rng.IntN(period)
		}
		list := make([]reduced.Activity, activities)
		for i := range list {
			a := reduced.Activity{From: rng.IntN(events), To: rng.IntN(events), Weight: rng.Int64N(9) << 10}
			a.Span = min(1+rng.IntN(2*period), period-1)
			a.Lower = times[a.To] - times[a.From] - rng.IntN(a.Span+1)
			list[i] = a
		}
		if n := reduced.Reduce(context.Background(), period, events, list); n.Nodes > 0 && n.Unit == 1 {
			return &n.Graph, n.Restrict(times)
		}
	}
}
