package bnb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

func Example() {
	// Pack items of weight 5, 4 and 3 and worth 10, 7 and 6 into a bag for 7.
	problem := &lp.Problem{
		Columns: []lp.Column{{Cost: -10, Upper: 1, Integer: true}, {Cost: -7, Upper: 1, Integer: true}, {Cost: -6, Upper: 1, Integer: true}},
		Rows:    []lp.Row{{Upper: 7, Terms: []lp.Term{{Column: 0, Value: 5}, {Column: 1, Value: 4}, {Column: 2, Value: 3}}}},
	}
	result, err := bnb.Solve(context.Background(), problem, bnb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.X)
	// Output: optimal -13 [0 1 1]
}
