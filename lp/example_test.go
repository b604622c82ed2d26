package lp_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/taktfleet/taktfleet/lp"
)

func Example() {
	// Minimise 2x + 3y with x + y ≥ 4 and x ≤ 3.
	problem := &lp.Problem{
		Columns: []lp.Column{{Name: "x", Cost: 2, Upper: 3}, {Name: "y", Cost: 3, Upper: math.Inf(1)}},
		Rows:    []lp.Row{{Lower: 4, Upper: math.Inf(1), Terms: []lp.Term{{Column: 0, Value: 1}, {Column: 1, Value: 1}}}},
	}
	solution, err := lp.Solve(context.Background(), problem, lp.Auto)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, solution.Objective, solution.X, solution.Duals)
	// Output: optimal 9 [3 1] [3]
}
