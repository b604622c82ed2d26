package vehsched_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// On their own these lines need two vehicles and one. Sharing them saves one.
func ExampleSolve() {
	linePlan, err := lineplan.Read(strings.NewReader(`{
		"period": 60,
		"defaults": {"turnaround": 5},
		"lines": [
			{"id": "long", "forward": [{"stop": "Centre"}, {"stop": "Coast", "run": 32}]},
			{"id": "short", "forward": [{"stop": "Centre"}, {"stop": "Campus", "run": 15}]}
		]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	p, err := vehsched.Solve(context.Background(), linePlan, vehsched.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Vehicles, p.Status, len(p.Circulations))
	// Output: 2 optimal 1
}
