package cover

import (
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

func TestCheckBalanceNamesTheStopsAndTheSurplus(t *testing.T) {
	out, back := oneWay("A", "B", 5), oneWay("B", "A", 5)
	if err := tripgraph.CheckBalance(modelOf(60, out, back)); err != nil {
		t.Error(err)
	}
	out.Frequency, out.Fleet, back.Fleet = 3, "bus", "bus"
	err := tripgraph.CheckBalance(modelOf(60, out, back))
	for _, want := range []string{`stop "B" for fleet "bus" (surplus 2)`, `stop "A" for fleet "bus" (short of 2)`} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v lacks %q", err, want)
		}
	}
}

func TestFleetsAndLoopsMakeComponentsOfTheirOwn(t *testing.T) {
	tram := line("A", "B", 5)
	tram.Fleet = "tram"
	m := modelOf(60, line("A", "B", 20), tram, oneWay("E", "E", 61), line("B", "C", 10))
	if got, want := tripgraph.Components(m), [][]int{{0, 1, 5, 6}, {2, 3}, {4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("components %v, want %v", got, want)
	}
	if got := tripgraph.EulerBound(m, tripgraph.AllRoutes(m)); got != 4 {
		t.Errorf("Euler bound %d, want 1+1+2", got)
	}
}
