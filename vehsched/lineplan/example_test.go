package lineplan_test

import (
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func ExampleRead() {
	_, err := lineplan.Read(strings.NewReader(`{"period": 60, "lines": [
  {"id": "1", "frequncy": 2, "forward": [{"stop": "A"}, {"stop": "B", "run": [12, 14]}]}
]}`))
	fmt.Println(err)
	// Output: line 2, column 15 (lines[0]): unknown field "frequncy"; did you mean "frequency"?
}

func ExampleExample() {
	l := lineplan.Example()
	fmt.Println(l.Name, "has", len(l.Lines), "lines, in units of", l.Unit())
	// Output: Dutch intercity network (approximate) has 24 lines, in units of 1m0s
}
