package vehsched_test

import (
	"context"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// nearCase is a tiny line plan with a timetable of today, which may break it, and limits on change.
type nearCase struct {
	*model.Model
	today   model.Times
	options vehsched.Options
}

func randomNearCase(rng *rand.Rand, round int) nearCase {
	for {
		m := model.New(testplan.Random(rng, testplan.Shape{
			Lines: 2 + rng.IntN(2), Stops: 2 + rng.IntN(2), Period: 4 + rng.IntN(5), MaxFrequency: 1 + rng.IntN(2),
			MaxLegs: 1 + rng.IntN(2), OneFleet: true, NoHeadways: rng.IntN(3) > 0,
		}))
		c := nearCase{options: vehsched.Options{Threads: 1 + round%3, Seed: uint64(round), Effort: 100}}
		if round%3 == 0 {
			c.options.Rule = randomRule(rng)
		}
		if len(m.Trips) < 3 || len(m.Trips) > 6 || timetableCount(m)*float64(m.Period) > 20_000 || len(allTurns(m, c.options.Rule)) == 0 {
			continue
		}
		today := testplan.Schedule(rng, m)
		for range rng.IntN(3) {
			testplan.Require(rng, m, today, testplan.Kinds[rng.IntN(len(testplan.Kinds))])
		}
		m.Source.Lines[0].Empty = rng.IntN(10) == 0
		if rng.IntN(8) == 0 {
			events := today.Times[rng.IntN(len(m.Trips))]
			events[len(events)-1]++
		}
		c.Model, c.today, c.options.Today = model.New(m.Source), today.Times, m.PlanTrips(today.Times)
		c.options.Near.MaxShift = new([]int{1, 1, 2, m.Period}[rng.IntN(4)])
		if rng.IntN(4) == 0 {
			c.options.Near.MaxChanged = new(rng.IntN(3))
		}
		if rng.IntN(6) == 0 {
			c.options.Near.Frozen = []string{m.Source.Lines[1].ID}
		}
		return c
	}
}

// distance measures times straight from the definitions, and reports whether they are within the limits.
func (c nearCase) distance(times model.Times) (d model.Distance, within bool) {
	changed, near := map[string]bool{}, c.options.Near
	for trip, events := range times {
		line := c.Source.Lines[c.RouteOf(trip).Line]
		for event, time := range events {
			shift := min(model.Mod(time-c.today[trip][event], c.Period), model.Mod(c.today[trip][event]-time, c.Period))
			if shift > 0 && !line.Empty {
				changed[line.ID], d.Largest, d.Total = true, max(d.Largest, shift), d.Total+shift
			}
		}
	}
	d.Changed = len(changed)
	return d, d.Largest <= *near.MaxShift && (near.MaxChanged == nil || d.Changed <= *near.MaxChanged) &&
		!slices.ContainsFunc(near.Frozen, func(id string) bool { return changed[id] })
}

// nearest returns, by fleet, the least distance of a valid plan with exactly that fleet as its best.
func (c nearCase) nearest() map[int]model.Distance {
	nearest, choices := map[int]model.Distance{}, allTurns(c.Model, c.options.Rule)
	eachRotation(c.Model, func(times model.Times) {
		d, within := c.distance(times)
		if !within {
			return
		}
		limit := noPlan
		for vehicles, known := range nearest {
			if !d.Less(known) {
				limit = min(limit, vehicles)
			}
		}
		if vehicles := fewestValid(c.Model, times, choices, limit); vehicles < limit {
			nearest[vehicles] = d
		}
	})
	return nearest
}

func (c nearCase) distanceOf(t *testing.T, p *plan.Plan) model.Distance {
	t.Helper()
	times, err := c.TimesOf(p.Trips)
	if err != nil {
		t.Fatal(err)
	}
	d, _ := c.distance(times)
	return d
}

func TestStaircaseMatchesBruteForce(t *testing.T) {
	t.Parallel()
	rng, steps := rand.New(rand.NewPCG(10, 10)), 0
	for round := range *rounds {
		c := randomNearCase(rng, round)
		got, err := vehsched.Savings(t.Context(), c.Source, c.options, nil)
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		nearest, want, found := c.nearest(), map[int]model.Distance{}, map[int]model.Distance{}
		checkStarvedSavings(t, round, c, nearest)
		fewestLines, smallest := noPlan, got.TodayVehicles
		for vehicles := range got.TodayVehicles {
			if d, reached := nearest[vehicles]; reached && d.Changed < fewestLines {
				want[vehicles], fewestLines, smallest = d, d.Changed, min(smallest, vehicles)
			}
		}
		for _, step := range got.Steps {
			found[step.Vehicles] = c.distanceOf(t, step.Plan)
			if d := found[step.Vehicles]; !step.Proven || d.Changed != step.ChangedLines || d.Largest != step.LargestShift {
				t.Fatalf("round %d: step %+v lies at %+v", round, step, d)
			}
		}
		if !reflect.DeepEqual(found, want) || got.Vehicles != smallest || got.LowerBound != smallest || (got.Conflict != nil) != (len(nearest) == 0) {
			t.Fatalf("round %d, %+v: got %v with bound %d, want %v\n%s", round, c.options.Rule, found, got.LowerBound, want, asJSON(c.Source))
		}
		if len(want) == 0 && len(nearest) > 0 {
			c.checkMended(t, got, slices.Min(slices.Collect(maps.Keys(nearest))))
		}
		steps += len(want)
	}
	if steps < *rounds/3 {
		t.Errorf("there were only %d steps, so little was tested", steps)
	}
}

// checkMended holds a staircase without steps to today's timetable if that is valid, and else to the best that is.
func (c nearCase) checkMended(t *testing.T, got *vehsched.Staircase, fewest int) {
	t.Helper()
	today, err := vehsched.Count(t.Context(), c.Source, c.options.Today)
	if err != nil {
		t.Fatal(err)
	}
	if got.Undecided || got.Mended == nil && len(plan.Verify(c.Source, today)) > 0 || got.Mended != nil && got.Mended.Vehicles != fewest {
		t.Fatalf("got %+v, and the fewest valid fleet is %d\n%s", got, fewest, asJSON(c.Source))
	}
}

func TestLimitsOnChangeMatchBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(11, 11))
	for round := range *rounds / 2 {
		c, want := randomNearCase(rng, round), noPlan
		nearest := c.nearest()
		for vehicles := range nearest {
			want = min(want, vehicles)
		}
		c.options.Method = []vehsched.Method{vehsched.Auto, vehsched.Integrated}[round/3%2]
		checkStarvedSolve(t, round, c.Source, c.options, want)
		p, err := vehsched.Solve(t.Context(), c.Source, c.options)
		if got := fleetOf(t, p, err); got != want || p.Status == plan.Feasible {
			t.Fatalf("round %d, %s: %s with %d..%d, want %d\n%s", round, c.options.Method, p.Status, p.LowerBound, got, want, asJSON(c.Source))
		}
		if want != noPlan && c.options.Method == vehsched.Auto && c.distanceOf(t, p).Changed != nearest[want].Changed {
			t.Fatalf("round %d: the polish changes %d lines, and %d would do", round, c.distanceOf(t, p).Changed, nearest[want].Changed)
		}
	}
}

func todayCase(tb testing.TB, name string) (*lineplan.LinePlan, vehsched.Options) {
	tb.Helper()
	l := testplan.Case(tb, "today/"+name)
	file, err := os.Open(testplan.Shared(tb, "cases/today/"+name+".today.json"))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	today, err := plan.Read(file)
	if err != nil {
		tb.Fatal(err)
	}
	return l, vehsched.Options{Today: today.Trips, Near: plan.Near{MaxShift: new(3)}}
}

func TestSavingsAreRepeatableAndSurviveACancel(t *testing.T) {
	l, options := todayCase(t, "cairns")
	options.Effort, options.Threads = 1, 2
	first, err := vehsched.Savings(t.Context(), l, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	if second, _ := vehsched.Savings(t.Context(), l, options, nil); !reflect.DeepEqual(first, second) {
		t.Error("two runs with one seed differ")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	shown := 0
	stopped, err := vehsched.Savings(ctx, l, options, func(s *vehsched.Staircase) {
		if len(s.Steps) > 0 {
			shown = s.Vehicles
			cancel()
		}
	})
	if err != nil || shown == 0 || stopped.Vehicles > shown {
		t.Errorf("%d vehicles were shown, and after the cancel there is %+v, %v", shown, stopped, err)
	}
}

func BenchmarkSavings(b *testing.B) {
	for _, name := range []string{"olten", "cairns", "swiss", "erding", "zug", "belgium"} {
		b.Run(name, func(b *testing.B) {
			l, options := todayCase(b, name)
			for b.Loop() {
				if s, err := vehsched.Savings(b.Context(), l, options, nil); err != nil || s.Vehicles != s.LowerBound {
					b.Fatal(s, err)
				}
				options.Seed++
			}
		})
	}
}

func BenchmarkSolveWithRequirements(b *testing.B) {
	for _, name := range []string{"olten", "cairns", "swiss", "erding", "zug", "belgium"} {
		b.Run(name, func(b *testing.B) {
			l, options := todayCase(b, name)
			options.Near = plan.Near{}
			options.TimeLimit = time.Minute
			for b.Loop() {
				if p, err := vehsched.Solve(b.Context(), l, options); err != nil || p.Status != plan.Optimal {
					b.Fatal(p, err)
				}
				options.Seed++
			}
		})
	}
}
