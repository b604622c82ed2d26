package search

import (
	"os"
	"strconv"
)

func tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return value
}

func debug(b *board, runners []*runner) {
	if os.Getenv("DBG") == "" {
		return
	}
	for i, c := range b.components {
		if b.open(i) {
			p := runners[2].task.(*prover).parts[i]
			println("comp", len(c.trips), b.bounds[i], b.used[i], "proof", p.spent/1e6, p.settled, "anneal", runners[3].task.(*localSearch).spent[i]/1e6)
		}
	}
	println("passes", runners[0].task.(*coverLoop).passes)
}
