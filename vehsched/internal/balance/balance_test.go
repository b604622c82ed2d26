package balance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func oneWay(from, to string, run int) lineplan.Line {
	return lineplan.Line{
		ID: from + to, OneWay: true,
		Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run}}},
	}
}

// cheapest tries every way to send the spare vehicles to where they lack.
func cheapest(spare, lacking []int, times [][]int) int {
	if len(spare) == 0 {
		return 0
	}
	best := 1 << 30
	for i, to := range lacking {
		best = min(best, times[spare[0]][to]+cheapest(spare[1:], slices.Delete(slices.Clone(lacking), i, i+1), times))
	}
	return best
}

func shortestTimes(stops int, runs map[[2]int]int) [][]int {
	times := make([][]int, stops)
	for from := range times {
		times[from] = slices.Repeat([]int{1 << 20}, stops)
		times[from][from] = 0
	}
	for way, run := range runs {
		times[way[0]][way[1]] = run
		if runs[[2]int{way[1], way[0]}] == 0 {
			times[way[1]][way[0]] = run
		}
	}
	for via := range times {
		for from := range times {
			for to := range times {
				times[from][to] = min(times[from][to], times[from][via]+times[via][to])
			}
		}
	}
	return times
}

func TestEmptyRunsAreTheCheapest(t *testing.T) {
	const stops = 7
	rng := rand.New(rand.NewPCG(3, 5))
	for range 300 {
		linePlan, runs := &lineplan.LinePlan{Period: 60}, map[[2]int]int{}
		var spare, lacking []int
		for len(runs) < 6 {
			if from, to := rng.IntN(stops), rng.IntN(stops); from != to && runs[[2]int{from, to}] == 0 {
				runs[[2]int{from, to}] = 1 + rng.IntN(20)
				linePlan.Lines = append(linePlan.Lines, oneWay(fmt.Sprint(from), fmt.Sprint(to), runs[[2]int{from, to}]))
				spare, lacking = append(spare, to), append(lacking, from)
			}
		}
		if _, err := AddEmptyRuns(linePlan); err != nil {
			t.Fatal(err)
		}
		if err := tripgraph.CheckBalance(model.New(linePlan)); err != nil {
			t.Fatal(err)
		}
		got := 0
		for _, line := range linePlan.Lines[len(runs):] {
			got += line.Frequency * line.Forward[1].Run.Min
		}
		if want := cheapest(spare, lacking, shortestTimes(stops, runs)); got != want {
			t.Fatalf("the empty runs for %v take %d, want %d", runs, got, want)
		}
	}
}

func TestFleetsAreBalancedApartAndHinderNobody(t *testing.T) {
	there, back := oneWay("A", "B", 10), oneWay("B", "A", 12)
	there.Fleet, there.Turnaround = "tram", new(4)
	linePlan := &lineplan.LinePlan{Period: 60, Defaults: lineplan.Defaults{Headway: 3}, Lines: []lineplan.Line{there, back}}
	notes, err := AddEmptyRuns(linePlan)
	if err != nil || len(notes) != 3 || notes[2] != "empty run B – A: 1 trip of 10 min (fleet tram)" {
		t.Fatalf("got %q, %v", notes, err)
	}
	m := model.New(linePlan)
	if empty := m.Routes[3]; empty.Turnaround != 4 || m.Tracks[empty.Legs[0].Track].Headway != 0 || !linePlan.Lines[3].Empty {
		t.Errorf("got %+v", empty)
	}
	if notes, _ := AddEmptyRuns(linePlan); notes != nil {
		t.Errorf("a balanced line plan got %q", notes)
	}
}

func TestUnconnectedTerminalsAreJoinedByAnEstimate(t *testing.T) {
	linePlan := &lineplan.LinePlan{Period: 60, Lines: []lineplan.Line{oneWay("A", "B", 50), oneWay("C", "D", 50)}}
	for i, lat := range []float64{0, 0.5, 0.55, 0.05} {
		linePlan.Stops = append(linePlan.Stops, lineplan.Stop{ID: string(rune('A' + i)), Lat: &lat, Lon: new(0.0)})
	}
	// A tenth of the lines' length takes 5 minutes, and 6.5 with the detour.
	notes, _ := AddEmptyRuns(linePlan)
	if text := strings.Join(notes, "\n"); !strings.Contains(text, "B – C: 1 trip of 7 min, estimated") || !strings.Contains(text, "D – A") {
		t.Errorf("got %s", text)
	}
}
