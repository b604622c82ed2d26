package cover

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var engines = []lp.Engine{lp.Auto, lp.Sparse, lp.Gonum}

func TestOptimumAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	uncoverable := 0
	for round := range 900 {
		m, rule := smallModel(random, 9), randomRule(random)
		options := Options{Rule: rule, Engine: engines[round%3], Seed: uint64(round), Short: round%2 == 0}
		want := bruteForce(m, rule)
		if want == noCoverExists {
			uncoverable++
			if _, err := NewMaster(m, options).Solve(t.Context(), 0); !errors.As(err, new(*NoCoverError)) {
				t.Fatalf("round %d, %+v: error %v, want a NoCoverError", round, rule, err)
			}
		} else if got := optimum(t, m, options); got != want {
			t.Fatalf("round %d, %+v: %d vehicles, want %d", round, options, got, want)
		}
	}
	if uncoverable == 0 || uncoverable > 450 {
		t.Errorf("%d plans had no cover: the test is lopsided", uncoverable)
	}
}

// The annealing solves most small plans by itself, so this starts the exact
// methods from the first cover, on plans too large for brute force.
func TestExactMethodsAgreeWithEachOther(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for round := range 150 {
		m := model.New(testplan.Random(random, testplan.Shape{
			Lines: 7 + random.IntN(6), Stops: 6 + random.IntN(8), Period: 30, TwoWay: round%3 > 0, NoHeadways: true,
		}))
		rule := plan.Rule{MaxLines: 2 + random.IntN(2), MaxTrips: 3 * random.IntN(3), Linked: round%2 == 0}
		var fleets []int
		for _, engine := range []lp.Engine{lp.Auto, lp.Sparse} {
			master := NewMaster(m, Options{Rule: rule, Engine: engine})
			master.meter = effort.NewMeter(t.Context())
			master.err = master.start()
			for _, c := range master.components {
				c.own.proofIsNext = true
			}
			result, err := master.Solve(t.Context(), 0)
			if err == nil {
				checkCover(t, m, rule, result)
			}
			fleets = append(fleets, result.Vehicles, result.Bound)
		}
		if slices.Min(fleets) != slices.Max(fleets) {
			t.Fatalf("round %d, %+v: vehicles and bounds %v differ", round, rule, fleets)
		}
	}
}

func TestExamplesOfThePaper(t *testing.T) {
	for _, example := range []struct {
		name string
		rule plan.Rule
		want int
	}{
		{"paper-theorem-6", plan.Rule{Linked: true, MaxLines: 4}, 3},
		{"paper-theorem-6", plan.Rule{MaxTrips: 8}, 2},
		{"paper-example-8", plan.Rule{MaxTrips: 2}, 3},
		{"paper-example-8", plan.Rule{MaxTrips: 3}, 2},
		{"paper-example-10", plan.Rule{}, 1},
	} {
		for _, engine := range engines {
			if got := optimum(t, caseModel(t, example.name), Options{Rule: example.rule, Engine: engine}); got != example.want {
				t.Errorf("%s, %+v, %s: %d vehicles, want %d", example.name, example.rule, engine, got, example.want)
			}
		}
	}
}

func TestLemma5FleetNeverRisesWithTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for round := range 40 {
		m := model.New(testplan.Random(random, testplan.Shape{Lines: 6, Stops: 5, Period: 30, TwoWay: true}))
		for _, family := range []func(int) plan.Rule{
			func(k int) plan.Rule { return plan.Rule{Linked: true, MaxLines: k} },
			func(k int) plan.Rule { return plan.Rule{MaxLines: k} },
			func(k int) plan.Rule { return plan.Rule{MaxTrips: k + 1} },
		} {
			last := noCoverExists
			for _, k := range []int{1, 2, 3, 4, 5, len(m.Trips)} {
				fleet := optimum(t, m, Options{Rule: family(k)})
				if fleet > last {
					t.Fatalf("round %d: %+v needs %d vehicles, a smaller limit %d", round, family(k), fleet, last)
				}
				last = fleet
			}
			if euler := tripgraph.EulerBound(m, tripgraph.AllRoutes(m)); last != euler {
				t.Fatalf("round %d: ended at %d vehicles, not at the Euler bound %d", round, last, euler)
			}
		}
	}
}

func ring(size, run int) []lineplan.Line {
	var lines []lineplan.Line
	for i := range size {
		lines = append(lines, line(strconv.Itoa(i), strconv.Itoa((i+1)%size), run))
	}
	return lines
}

// A ring of K lines, K odd and above β, takes one period to go round.
func TestTheorem6LinkingCostsHalfAsMuchAgain(t *testing.T) {
	for lines := 2; lines <= 9; lines++ {
		size := lines + 1 + lines%2
		m := modelOf(10*size, ring(size, 10)...)
		linked := optimum(t, m, Options{Rule: plan.Rule{Linked: true, MaxLines: lines}})
		general := optimum(t, m, Options{Rule: plan.Rule{MaxTrips: 2 * lines}})
		if linked != 3 || general != 2 {
			t.Errorf("β = %d: %d vehicles linked and %d in general, want 3 and 2", lines, linked, general)
		}
	}
}

// The paper asks only for no cycle of β lines or fewer, which its own Theorem 6
// refutes: one lap of a ring of up to 2β lines is not linked. So the ring here is longer.
func TestLemma7WithoutShortCyclesAllCirculationsAreLinked(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	for round := range 60 {
		limit, stops := 1+round%3, 1
		var lines []lineplan.Line
		if round%2 == 0 {
			stops = 2*limit + 1
			lines = ring(stops, 7)
		}
		for range 5 {
			lines = append(lines, line(strconv.Itoa(random.IntN(stops)), strconv.Itoa(stops), 1+random.IntN(40)))
			stops++
		}
		m := modelOf(60, lines...)
		general, linked := plan.Rule{MaxTrips: 2 * limit}, plan.Rule{Linked: true, MaxLines: limit}
		if a, b := listed(t, m, general), listed(t, m, linked); !slices.Equal(a, b) {
			t.Fatalf("round %d: the general circulations are %v, the linked ones %v", round, a, b)
		}
		if a, b := optimum(t, m, Options{Rule: general}), optimum(t, m, Options{Rule: linked}); a != b {
			t.Fatalf("round %d: %d vehicles in general, %d linked", round, a, b)
		}
	}
}

func TestWithoutALimitEachComponentIsOneTour(t *testing.T) {
	m := modelOf(60, line("A", "B", 25), line("B", "C", 25), line("C", "D", 10), line("E", "F", 31))
	for _, rule := range []plan.Rule{{}, {Linked: true}} {
		result := solved(t, NewMaster(m, Options{Rule: rule}), 0)
		want := []Circulation{{Routes: []int{0, 1, 2, 3, 4, 5}, Vehicles: 2}, {Routes: []int{6, 7}, Vehicles: 2}}
		if !reflect.DeepEqual(result.Circulations, want) || result.Bound != 4 {
			t.Errorf("%+v: got %+v, want %v", rule, result, want)
		}
	}
}

func TestShortSplitsATourAtNoCost(t *testing.T) {
	m := modelOf(60, line("A", "B", 27), line("B", "C", 27), line("C", "D", 14), line("D", "E", 14))
	result := solved(t, NewMaster(m, Options{Short: true}), 0)
	if result.Vehicles != 3 || len(result.Circulations) != 3 {
		t.Errorf("got %+v, want three circulations of one vehicle", result)
	}
}

// Lines 1 and 2 run twice and line 3 once. Line 3 fits in with either at no cost.
func TestTiesKeepFrequenciesApart(t *testing.T) {
	lines := []lineplan.Line{line("A", "B", 20), line("A", "C", 20), line("A", "D", 22)}
	lines[0].Frequency, lines[1].Frequency = 2, 2
	for seed := range uint64(5) {
		result := solved(t, NewMaster(modelOf(60, lines...), Options{Short: true, Seed: seed}), 0)
		want := []Circulation{{Routes: []int{0, 0, 1, 1, 2, 2, 3, 3}, Vehicles: 3}, {Routes: []int{4, 5}, Vehicles: 1}}
		if !reflect.DeepEqual(result.Circulations, want) {
			t.Errorf("seed %d: got %v, want %v", seed, result.Circulations, want)
		}
	}
}

func TestTripsOfNoTimeNeedNoVehicle(t *testing.T) {
	m := modelOf(60, line("A", "B", 0), line("B", "C", 0), line("C", "D", 31), line("D", "E", 10))
	if got := optimum(t, m, Options{Rule: plan.Rule{MaxLines: 1}}); got != 3 {
		t.Errorf("%d vehicles, want 0+0+2+1", got)
	}
}

func TestNoCoverNamesATripAndTheCause(t *testing.T) {
	triangle := []lineplan.Line{oneWay("A", "B", 5), oneWay("B", "C", 5), oneWay("C", "A", 5)}
	// Both lines from A to B would have to return with the one line from B to A.
	crowded := append(slices.Clone(triangle), oneWay("A", "B", 5), oneWay("B", "A", 5), oneWay("B", "C", 5), oneWay("C", "B", 5),
		oneWay("C", "A", 5), oneWay("A", "C", 5))
	for _, c := range []struct {
		lines []lineplan.Line
		want  string
	}{
		{triangle, `trip 1/forward/1 fits no circulation of at most 2 trips: its vehicle needs 3 trips or more to run from stop "A"`},
		{crowded, "cannot all be served once, each by a circulation of at most 2 trips"},
	} {
		for _, engine := range engines {
			_, err := NewMaster(modelOf(60, c.lines...), Options{Rule: plan.Rule{MaxTrips: 2}, Engine: engine}).Solve(t.Context(), 0)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: error %v, want %q", engine, err, c.want)
			}
		}
	}
}

func TestNoCoverNamesTheLimitToBlame(t *testing.T) {
	outAndBack := []lineplan.Line{oneWay("A", "B", 5), oneWay("B", "A", 5)}
	// The one-way lines are joined by a two-way line, which a linked circulation must run twice.
	detour := []lineplan.Line{oneWay("A", "B", 5), line("B", "C", 5), oneWay("C", "A", 5), oneWay("B", "D", 5), oneWay("D", "C", 5), oneWay("C", "E", 5), oneWay("E", "B", 5)}
	for _, c := range []struct {
		lines []lineplan.Line
		rule  plan.Rule
		want  string
	}{
		{outAndBack, plan.Rule{MaxLines: 1, MaxTrips: 3, Linked: true}, "needs at least 2 lines to run"},
		{outAndBack, plan.Rule{MaxLines: 2, MaxTrips: 1}, "needs 2 trips or more to run"},
		{detour, plan.Rule{MaxLines: 9, MaxTrips: 3, Linked: true}, "needs at least 4 trips or a line more often one way than the other to run"},
	} {
		_, _, err := Model(t.Context(), modelOf(60, c.lines...), c.rule)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want %q", c.rule, err, c.want)
		}
	}
}

func largeModel(seed uint64) *model.Model {
	return model.New(testplan.Random(rand.New(rand.NewPCG(seed, 9)), testplan.Shape{
		Lines: 40, Stops: 40, Period: 60, TwoWay: true, OneFleet: true, NoHeadways: true,
	}))
}

func TestShortCallsAddUpToAProof(t *testing.T) {
	m, options := largeModel(1), Options{Rule: plan.Rule{MaxLines: 3}}
	master := NewMaster(m, options)
	last := solved(t, master, 1)
	for calls := 0; last.Bound < last.Vehicles; calls++ {
		result := solved(t, master, 20_000)
		if result.Bound < last.Bound || result.Vehicles > last.Vehicles || calls > 20_000 {
			t.Fatalf("call %d went from %d..%d to %d..%d", calls, last.Bound, last.Vehicles, result.Bound, result.Vehicles)
		}
		last = result
	}
	if want := optimum(t, m, options); last.Vehicles != want {
		t.Errorf("%d vehicles, want %d", last.Vehicles, want)
	}
}

func TestACancelledCallStillGivesACover(t *testing.T) {
	m, options := largeModel(2), Options{Rule: plan.Rule{MaxLines: 2}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	master := NewMaster(m, options)
	result, err := master.Solve(ctx, 0)
	if err != nil || result.Bound != tripgraph.EulerBound(m, tripgraph.AllRoutes(m)) {
		t.Fatalf("bound %d, error %v", result.Bound, err)
	}
	checkCover(t, m, options.Rule, result)
	if got, want := solved(t, master, 0).Vehicles, optimum(t, m, options); got != want {
		t.Errorf("went on to %d vehicles, want %d", got, want)
	}
}

func TestEqualSeedsGiveEqualResults(t *testing.T) {
	run := func() Result {
		master := NewMaster(largeModel(3), Options{Rule: plan.Rule{MaxTrips: 6}, Seed: 4})
		master.Forbid(solved(t, master, 2e6).Circulations[:3])
		return solved(t, master, 2e6)
	}
	if a, b := run(), run(); !reflect.DeepEqual(a, b) {
		t.Errorf("%+v and %+v differ", a, b)
	}
}

type referenceRow struct {
	name, flags string
	rule        plan.Rule
	bound       int
}

func referenceRows(tb testing.TB) []referenceRow {
	tb.Helper()
	data, err := os.ReadFile(testplan.Shared(tb, "cases/reference.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	var rows []referenceRow
	for _, text := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		cells := strings.Split(text, "\t")
		flags := strings.Fields(cells[1])
		number := func(flag string) int {
			if i := slices.Index(flags, flag); i >= 0 {
				value, _ := strconv.Atoi(flags[i+1])
				return value
			}
			return 0
		}
		bound, _ := strconv.Atoi(cells[2])
		rule := plan.Rule{MaxLines: number("--max-lines"), MaxTrips: number("--max-trips"), Linked: slices.Contains(flags, "--linked")}
		rows = append(rows, referenceRow{cells[0], cells[1], rule, bound})
	}
	return rows
}

func TestReferenceBoundsAreProven(t *testing.T) {
	for _, row := range referenceRows(t) {
		m, tried := caseModel(t, row.name), engines[:1]
		if row.name == "toy" || row.name == "nl-intercity" || row.name == "nl-sprinter" && row.rule.MaxLines <= 4 {
			tried = engines
		}
		for _, engine := range tried {
			result := solved(t, NewMaster(m, Options{Rule: row.rule, Engine: engine}), 2e9)
			// Other rows may have a bound that takes a timetable into account.
			if result.Bound != result.Vehicles || result.Bound > row.bound || row.rule.Linked && result.Bound < row.bound {
				t.Errorf("%s %s, %s: %d vehicles and bound %d, want %d", row.name, row.flags, engine, result.Vehicles, result.Bound, row.bound)
			}
		}
	}
}

func BenchmarkReference(b *testing.B) {
	for _, row := range referenceRows(b) {
		m := caseModel(b, row.name)
		b.Run(row.name+" "+row.flags, func(b *testing.B) {
			for b.Loop() {
				optimum(b, m, Options{Rule: row.rule})
			}
		})
	}
}
