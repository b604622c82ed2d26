package exact_test

import (
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// A train leaves 27 to 40 minutes after another, as early as it can, but not
// within 5 minutes of the half hour that the first one repeats at.
func Example() {
	s := exact.New()
	first, second := s.NewTime(0), s.NewTime(0)
	s.Charge(exact.Gap{From: first, To: second, Min: 27}, 1)
	s.Require(exact.Always, exact.Gap{From: second, To: first, Min: -40})
	s.Window(exact.Always, 30,
		[]exact.Gap{{From: first, To: second, Min: 5}},
		[]exact.Gap{{From: second, To: first, Min: -25}})

	best := 0
	for s.Solve(context.Background(), 0) == exact.Feasible {
		best = s.Value(second) - s.Value(first)
		s.Limit(s.Cost() - 1)
	}
	fmt.Println(best)
	// Output: 35
}
