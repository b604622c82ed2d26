package pesp_test

import (
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/pesp"
)

// A train runs out and back every hour. The ten minutes to spare go to the turn
// that costs least, as far as its bound allows.
func Example() {
	network := &pesp.Network{Period: 60, Events: 4, Activities: []pesp.Activity{
		{From: 0, To: 1, Lower: 20, Upper: 22, Weight: 100}, // out
		{From: 1, To: 2, Lower: 5, Upper: 12, Weight: 1},    // turn
		{From: 2, To: 3, Lower: 20, Upper: 22, Weight: 100}, // back
		{From: 3, To: 0, Lower: 5, Upper: 64, Weight: 2},    // turn
	}}
	result, err := pesp.Solve(context.Background(), network, pesp.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, result.WeightedSlack)
	fmt.Println("the first turn takes", (result.Times[2]-result.Times[1]+60)%60)
	// Output:
	// optimal 13
	// the first turn takes 12
}
