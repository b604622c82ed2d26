package cover

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const noCoverExists = math.MaxInt

func caseModel(tb testing.TB, name string) *model.Model {
	tb.Helper()
	return model.New(testplan.Case(tb, name))
}

func way(from, to string, run int) []lineplan.Call {
	return []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run}}}
}

func line(from, to string, run int) lineplan.Line {
	return lineplan.Line{Forward: way(from, to, run)}
}

func oneWay(from, to string, run int) lineplan.Line {
	return lineplan.Line{Forward: way(from, to, run), OneWay: true}
}

// modelOf numbers the lines from 1.
func modelOf(period int, lines ...lineplan.Line) *model.Model {
	for i := range lines {
		lines[i].ID = strconv.Itoa(i + 1)
	}
	return model.New(&lineplan.LinePlan{Period: period, Lines: lines})
}

// smallModel has at most so many trips. Now and then two lines swap their ways
// back, which then do not end where the ways out began.
func smallModel(random *rand.Rand, trips int) *model.Model {
	for {
		source := testplan.Random(random, testplan.Shape{
			Lines: 2 + random.IntN(4), Stops: 2 + random.IntN(3), MaxFrequency: 1 + random.IntN(3), NoHeadways: true,
		})
		a, b := &source.Lines[0], &source.Lines[1]
		if random.IntN(4) == 0 && !a.OneWay && !b.OneWay && a.Frequency == b.Frequency && a.Fleet == b.Fleet {
			a.Backward, b.Backward = model.Mirrored(b.Forward), model.Mirrored(a.Forward)
		}
		if m := model.New(source); len(m.Trips) <= trips {
			return m
		}
	}
}

func randomRule(random *rand.Rand) plan.Rule {
	return plan.Rule{
		MaxLines: []int{0, 0, 1, 2, 2, 3}[random.IntN(6)], MaxTrips: []int{0, 0, 0, 1, 2, 3, 4, 5}[random.IntN(8)],
		Linked: random.IntN(3) == 0,
	}
}

// eachCover tries every way to turn, and visits those that keep the rule.
func eachCover(m *model.Model, rule plan.Rule, visit func([]Circulation)) {
	next, taken := make([]int, len(m.Trips)), make([]bool, len(m.Trips))
	var turn func(trip int)
	turn = func(trip int) {
		if trip < len(next) {
			for to := range next {
				if !taken[to] && m.RouteOf(to).From == m.RouteOf(trip).To {
					next[trip], taken[to] = to, true
					turn(trip + 1)
					taken[to] = false
				}
			}
			return
		}
		var circulations []Circulation
		for _, cycle := range model.Cycles(next) {
			if !m.Obeys(rule, cycle) {
				return
			}
			c, time := Circulation{}, 0
			for _, trip := range cycle {
				c.Routes, time = append(c.Routes, m.Trips[trip].Route), time+m.RouteOf(trip).MinTime
			}
			slices.Sort(c.Routes)
			c.Vehicles = model.CeilDiv(time, m.Period)
			circulations = append(circulations, c)
		}
		visit(circulations)
	}
	turn(0)
}

func total(circulations []Circulation) int {
	vehicles := 0
	for _, c := range circulations {
		vehicles += c.Vehicles
	}
	return vehicles
}

func bruteForce(m *model.Model, rule plan.Rule) int {
	best := noCoverExists
	eachCover(m, rule, func(circulations []Circulation) { best = min(best, total(circulations)) })
	return best
}

// checkCover fails unless a result's tours serve every trip once within the rule.
func checkCover(tb testing.TB, m *model.Model, rule plan.Rule, result Result) {
	tb.Helper()
	var trips []int
	for i, tour := range Tours(m, result.Circulations) {
		c, time := result.Circulations[i], 0
		for k, trip := range tour {
			time += m.RouteOf(trip).MinTime
			if m.RouteOf(trip).To != m.RouteOf(tour[(k+1)%len(tour)]).From {
				tb.Fatalf("tour %v breaks after trip %d", tour, trip)
			}
		}
		if !m.Obeys(rule, tour) || time > c.Vehicles*m.Period || len(tour) != len(c.Routes) || !slices.IsSorted(c.Routes) {
			tb.Fatalf("circulation %v of time %d with tour %v is wrong under %+v", c, time, tour, rule)
		}
		trips = append(trips, tour...)
	}
	slices.Sort(trips)
	if len(trips) != len(m.Trips) || len(slices.Compact(trips)) != len(m.Trips) {
		tb.Fatalf("%v does not serve each of %d trips once", result.Circulations, len(m.Trips))
	}
	if total(result.Circulations) != result.Vehicles || result.Bound > result.Vehicles {
		tb.Fatalf("the sums of %+v are wrong", result)
	}
}

// solved returns a checked result.
func solved(tb testing.TB, master *Master, work int64) Result {
	tb.Helper()
	result, err := master.Solve(tb.Context(), work)
	if err != nil {
		tb.Fatal(err)
	}
	checkCover(tb, master.m, master.options.Rule, result)
	return result
}

// optimum returns the proven fewest vehicles.
func optimum(tb testing.TB, m *model.Model, options Options) int {
	tb.Helper()
	result := solved(tb, NewMaster(m, options), 0)
	if result.Bound != result.Vehicles {
		tb.Fatalf("%+v: ended with %d vehicles and bound %d", options.Rule, result.Vehicles, result.Bound)
	}
	return result.Vehicles
}
