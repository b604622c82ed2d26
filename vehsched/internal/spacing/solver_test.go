package spacing

import (
	"context"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func line(from, to string, run, frequency int) lineplan.Line {
	return lineplan.Line{Frequency: frequency, Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run + 1}}}}
}

func modelOf(period int, lines ...lineplan.Line) *model.Model {
	for i := range lines {
		lines[i].ID = strconv.Itoa(i + 1)
	}
	return model.New(&lineplan.LinePlan{Period: period, Lines: lines})
}

// randomModel is connected, and has branches, one-way rings, free lines, and ways
// back that are made of two lines.
func randomModel(random *rand.Rand, size int) *model.Model {
	period, stops := 5+random.IntN(8), 1
	var lines []lineplan.Line
	add := func(from, to, frequency int, oneWay bool) {
		l := line(strconv.Itoa(from), strconv.Itoa(to), 1+random.IntN(period), frequency)
		if l.OneWay = oneWay; random.IntN(6) == 0 {
			l.Spacing = lineplan.Free
		}
		lines = append(lines, l)
	}
	for len(lines) < size {
		from, to, frequency := random.IntN(stops), stops, 1+random.IntN(4)
		if other := random.IntN(stops); random.IntN(4) == 0 && other != from {
			to = other
		} else {
			stops++
		}
		switch kind := random.IntN(8); {
		case kind == 0:
			add(from, to, frequency, true)
			add(to, stops, frequency, true)
			add(stops, from, frequency, true)
			stops++
		case kind == 1 && frequency > 1:
			add(from, to, frequency, true)
			add(to, from, frequency-1, true)
			add(to, from, 1, true)
		default:
			add(from, to, frequency, false)
		}
	}
	return modelOf(period, lines...)
}

// solved returns the proven fewest vehicles, and checks their schedule.
func solved(t *testing.T, m *model.Model, work int64) int {
	t.Helper()
	s := New(m, 1)
	for bound := 0; bound == 0 || s.Bound() < s.Vehicles(); bound = s.Bound() {
		s.Run(t.Context(), work)
		if got := m.Vehicles(s.Schedule()); got > s.Vehicles() || got < s.Bound() || s.Bound() < bound {
			t.Fatalf("the schedule has %d vehicles, for a range of %d to %d after the bound %d", got, s.Bound(), s.Vehicles(), bound)
		}
	}
	if faults := plan.Verify(m.Source, m.Plan(s.Schedule(), plan.Rule{}, 0)); len(faults) > 0 {
		t.Fatal(faults)
	}
	return s.Bound()
}

// The timetabler tries every turn and every running time, and shares no code with the solver.
func TestFleetIsTheLeastOverAllTimesAndTurns(t *testing.T) {
	random, aboveEuler := rand.New(rand.NewPCG(3, 1)), 0
	for round := range 400 {
		m := randomModel(random, 2+random.IntN(4))
		vehicles := solved(t, m, 1+int64(round%2)*effort.Unlimited)
		if vehicles == tripgraph.EulerBound(m, tripgraph.AllRoutes(m)) {
			continue
		}
		net := network.New(m)
		free := timetable.New(net).Free(plan.Rule{}, make([]int, net.Nodes))
		free.LimitVehicles(vehicles - 1)
		switch _, status := free.Search(t.Context(), 500_000); status {
		case exact.Feasible:
			t.Fatalf("round %d: there is a plan below the bound %d", round, vehicles)
		case exact.Infeasible:
			aboveEuler++
		}
	}
	if aboveEuler < 50 {
		t.Errorf("only %d plans had forced waits", aboveEuler)
	}
}

// Other numbers for the lines make another block the root, and the same plan another tree.
func TestFleetDoesNotDependOnTheOrderOfLines(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for round := range 100 {
		m := randomModel(random, 6+random.IntN(6))
		lines := append([]lineplan.Line(nil), m.Source.Lines...)
		random.Shuffle(len(lines), func(i, k int) { lines[i], lines[k] = lines[k], lines[i] })
		if a, b := solved(t, m, 20_000), solved(t, modelOf(m.Period, lines...), effort.Unlimited); a != b {
			t.Fatalf("round %d: %d vehicles in one order and %d in another", round, a, b)
		}
	}
}

// Each line leaves a vehicle standing for half of the time, so the Euler bound saves
// one. But two quarters of an hour and three times ten minutes never fill the clock.
func TestMixedFrequenciesCannotShareAVehicle(t *testing.T) {
	m := modelOf(120, line("A", "B", 15, 2), line("A", "C", 10, 3))
	if euler, got := tripgraph.EulerBound(m, tripgraph.AllRoutes(m)), solved(t, m, effort.Unlimited); euler != 1 || got != 2 {
		t.Errorf("%d vehicles with the Euler bound %d, want 2 and 1", got, euler)
	}
}

func TestARootIsNotRefutedByBranchesThatCanStillImprove(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(6, 1)), effort.NewMeter(t.Context())
	for round := range 100 {
		m := randomModel(random, 8)
		s := New(m, 1)
		s.start(&meter)
		s.root().refute(&meter, effort.Unlimited)
		if want := solved(t, m, effort.Unlimited); s.Bound() > want {
			t.Fatalf("round %d: bound %d, with a plan on %d", round, s.Bound(), want)
		}
	}
}

func TestACancelledRunStillGivesARange(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := randomModel(rand.New(rand.NewPCG(5, 1)), 12)
	s := New(m, 1)
	s.Run(ctx, effort.Unlimited)
	if want := solved(t, m, effort.Unlimited); s.Bound() > want || m.Vehicles(s.Schedule()) < want {
		t.Errorf("the range %d to %d lacks %d", s.Bound(), s.Vehicles(), want)
	}
}

func BenchmarkMixedFrequencies(b *testing.B) {
	for _, name := range []string{"athens", "visum-example", "nl-national", "mexico-city"} {
		m := model.New(testplan.Case(b, name))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, routes := range tripgraph.Components(m) {
					New(m.Restrict(routes), 1).Run(b.Context(), effort.Unlimited)
				}
			}
		})
	}
}
