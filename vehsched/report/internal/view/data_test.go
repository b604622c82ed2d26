package view

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func randomData(t *testing.T, seed uint64) (data *Data, vehicles int) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	l := testplan.Random(rng, testplan.Shape{Lines: 5, MaxRun: 25})
	m := model.New(l)
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		times[trip] = m.RouteOf(trip).Fastest(rng.IntN(m.Period))
	}
	p, err := vehsched.Count(t.Context(), l, m.PlanTrips(times))
	if err != nil {
		t.Fatal(err)
	}
	return New(l, p, nil, nil), p.Vehicles
}

func TestAtEveryMomentEachVehicleRunsOrStands(t *testing.T) {
	for seed := range uint64(200) {
		d, vehicles := randomData(t, seed)
		for now := range d.Period {
			found := 0
			for _, trip := range d.Trips {
				for time := trip.Times[0]; time < trip.Times[len(trip.Times)-1]; time++ {
					if time%d.Period == now {
						found++
					}
				}
			}
			for _, terminal := range d.Terminals {
				standing := 0
				for _, step := range terminal.Standing {
					if step.Time <= now {
						standing = step.Vehicles
					}
				}
				found += standing
			}
			if found != vehicles {
				t.Fatalf("seed %d: %d vehicles at time %d, want %d", seed, found, now, vehicles)
			}
		}
	}
}

func TestCirculationsAndFleetsAddUp(t *testing.T) {
	for seed := range uint64(200) {
		d, vehicles := randomData(t, seed)
		for i, c := range d.Circulations {
			// The trips run at their least times, so slack is all that fills the last period.
			if c.LeastTime+c.Slack != c.Vehicles*d.Period || c.Over != d.Period-c.Slack {
				t.Fatalf("seed %d: circulation %d is %+v", seed, i, c)
			}
		}
		for _, fleet := range d.Fleets() {
			vehicles -= fleet.Vehicles
		}
		if vehicles != 0 {
			t.Fatalf("seed %d: the fleets are %d vehicles short", seed, vehicles)
		}
	}
}

func TestColoursDifferWhileThePaletteLasts(t *testing.T) {
	d := New(testplan.Random(rand.New(rand.NewPCG(1, 0)), testplan.Shape{Lines: paletteSize, Stops: 20}), nil, nil, nil)
	used := map[int]bool{}
	for _, line := range d.Lines {
		used[line.Colour] = true
	}
	if len(used) != paletteSize {
		t.Errorf("%d lines have %d colours", paletteSize, len(used))
	}
}

func TestStopsArePlacedByTheCoordinatesThatMostHave(t *testing.T) {
	at := func(id string, lat, lon float64) lineplan.Stop { return lineplan.Stop{ID: id, Lat: &lat, Lon: &lon} }
	xy := func(id string, x, y float64) lineplan.Stop { return lineplan.Stop{ID: id, X: &x, Y: &y} }
	run := &lineplan.Duration{Min: 1, Max: 1}
	lines := []lineplan.Line{{ID: "1", Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: run}, {Stop: "C", Run: run}}}}
	for name, test := range map[string]struct {
		stops      []lineplan.Stop
		geographic bool
		laidOut    int
		fromAToB   float64
	}{
		"a degree east at 60° north": {[]lineplan.Stop{at("A", 60, 5), at("B", 60, 6), at("C", 60, 7)}, true, 0, 55.6},
		"across the date line":       {[]lineplan.Stop{at("A", 60, 179.5), at("B", 60, -179.5)}, true, 1, 55.6},
		"0, 0 is no place":           {[]lineplan.Stop{at("A", 60, 5), at("B", 60, 6), at("C", 0, 0)}, true, 1, 55.6},
		"mostly x and y":             {[]lineplan.Stop{xy("A", 0, 0), xy("B", 3, 4), at("C", 60, 7)}, false, 1, 5},
		"all in one place":           {[]lineplan.Stop{xy("A", 1, 1), xy("B", 1, 1), xy("C", 1, 1)}, false, 3, 1},
		"none":                       {nil, false, 3, 1},
	} {
		d := New(&lineplan.LinePlan{Period: 60, Stops: test.stops, Lines: lines}, nil, nil, nil)
		length := math.Hypot(d.Stops[0].X-d.Stops[1].X, d.Stops[0].Y-d.Stops[1].Y)
		if d.Geographic != test.geographic || d.LaidOut != test.laidOut || !(math.Abs(length-test.fromAToB) < 0.1) {
			t.Errorf("%s: geographic %v, %d laid out, %.2f from A to B", name, d.Geographic, d.LaidOut, length)
		}
	}
}
