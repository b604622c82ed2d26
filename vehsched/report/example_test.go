package report_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func ExampleWrite() {
	linePlan, err := lineplan.Read(strings.NewReader(`{
		"name": "Harbour shuttle", "period": 60, "defaults": {"turnaround": 5},
		"lines": [{"id": "1", "forward": [{"stop": "Station"}, {"stop": "Harbour", "run": 40}]}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	best, err := vehsched.Solve(context.Background(), linePlan, vehsched.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var html bytes.Buffer
	if err := report.Write(&html, report.Content{LinePlan: linePlan, Plan: best}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(regexp.MustCompile("<title>.*</title>").FindString(html.String()))
	// Output: <title>Harbour shuttle: 2 vehicles</title>
}
