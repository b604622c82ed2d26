package plan_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const shuttleLinePlan = `{"period": 60, "defaults": {"turnaround": 5},
  "lines": [{"id": "2", "forward": [{"stop": "A"}, {"stop": "D", "run": [20, 23]}]}]}`

const shuttlePlan = `{
  "format": "taktfleet-plan/1",
  "status": "optimal",
  "vehicles": 1,
  "lower_bound": 1,
  "rule": {"max_lines": 0, "max_trips": 0, "linked": false},
  "circulations": [
    {"vehicles": 1, "trips": ["2/forward/1", "2/backward/1"]}
  ],
  "trips": [
    {"id": "2/forward/1", "line": "2", "direction": "forward", "repetition": 1, "calls": [{"stop": "A", "departure": 45}, {"stop": "D", "arrival": 65}]},
    {"id": "2/backward/1", "line": "2", "direction": "backward", "repetition": 1, "calls": [{"stop": "D", "departure": 12}, {"stop": "A", "arrival": 32}]}
  ]
}
`

func ExampleVerify() {
	l, err := lineplan.Read(strings.NewReader(shuttleLinePlan))
	if err != nil {
		log.Fatal(err)
	}
	p, err := plan.Read(strings.NewReader(shuttlePlan))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Verify(l, p))
	*p.Trips[0].Calls[1].Arrival += 4
	for _, fault := range plan.Verify(l, p) {
		fmt.Printf("%s: %s\n", fault.Kind, fault)
	}
	// Output:
	// []
	// bounds: trip 2/forward/1: the run from A to D is 24, outside [20, 23]
	// circulation: circulation 1 needs 2 vehicles, not 1
}
