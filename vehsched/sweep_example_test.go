package vehsched_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// threeSpokes has three lines from one hub, each 20 minutes out and back.
func threeSpokes() *lineplan.LinePlan {
	linePlan, err := lineplan.Read(strings.NewReader(`{"period": 60, "lines": [
		{"id": "1", "forward": [{"stop": "Hub"}, {"stop": "A", "run": 10}]},
		{"id": "2", "forward": [{"stop": "Hub"}, {"stop": "B", "run": 10}]},
		{"id": "3", "forward": [{"stop": "Hub"}, {"stop": "C", "run": 10}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	return linePlan
}

func ExampleCirculations() {
	cover, err := vehsched.Circulations(context.Background(), threeSpokes(), vehsched.Options{Rule: plan.Rule{MaxLines: 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cover.Status, cover.Vehicles, cover.EulerBound)
	// Output: optimal 2 1
}

func ExampleSweep() {
	result, err := vehsched.Sweep(context.Background(), threeSpokes(), vehsched.SweepOptions{Family: vehsched.Lines}, vehsched.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Printf("limit %d: fleet %d\n", row.Limit, row.Vehicles)
	}
	// Output:
	// limit 1: fleet 3
	// limit 2: fleet 2
	// limit 3: fleet 1
}
