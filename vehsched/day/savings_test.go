package day_test

import (
	"cmp"
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func savingsOf(t *testing.T, s *day.Service, o day.Options) *day.Staircase {
	t.Helper()
	stairs, err := day.Savings(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return stairs
}

// everyStep tries all shifts that are allowed, and returns the vehicles, changed routes and minutes of each step.
func everyStep(s *day.Service, o day.Options, allowed func(shifted *day.Service) bool) (steps [][3]int) {
	var ways [][3]int
	wayOf := make([]int, len(s.Trips))
	for i, t := range s.Trips {
		way := [3]int{t.Route, s.Stops[t.Origin()].Station, s.Stops[t.Destination()].Station}
		if !slices.Contains(ways, way) {
			ways = append(ways, way)
		}
		wayOf[i] = slices.Index(ways, way)
	}
	var all [][3]int
	shifted := *s
	shifted.Trips = slices.Clone(s.Trips)
	for shifts := slices.Repeat([]int{-o.MaxShift}, len(ways)+1); shifts[len(ways)] == -o.MaxShift; {
		changed, minutes, possible := map[int]bool{}, 0, true
		for way, shift := range shifts[:len(ways)] {
			if minutes += max(shift, -shift); shift != 0 {
				changed[ways[way][0]], possible = true, possible && !slices.Contains(o.Frozen, s.Routes[ways[way][0]].ID)
			}
		}
		for i, t := range s.Trips {
			shifted.Trips[i].Departure = t.Departure + 60*shifts[wayOf[i]]
			possible = possible && shifted.Trips[i].Departure >= 0
		}
		if possible && (o.MaxChanged == nil || len(changed) <= *o.MaxChanged) && allowed(&shifted) {
			all = append(all, [3]int{fewest(s, &shifted), len(changed), minutes})
		}
		for way := 0; ; way++ {
			if shifts[way]++; shifts[way] <= o.MaxShift {
				break
			}
			shifts[way] = -o.MaxShift
		}
	}
	slices.SortFunc(all, func(a, b [3]int) int { return slices.Compare(a[:], b[:]) })
	for _, step := range all {
		if step[1] > 0 && step[0] < fewest(s, s) && (steps == nil || step[1] < steps[0][1]) {
			steps = slices.Insert(steps, 0, step)
		}
	}
	return steps
}

func TestSavingsEqualBruteForce(t *testing.T) {
	withSteps := 0
	for seed := range uint64(120 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 4))
		routes := 2 + r.IntN(2)
		s := randomDay(r, 7+r.IntN(4), routes)
		for s.Published().Vehicles > 0 { // so that every step below the unshifted fleet is shown
			s.Trips[r.IntN(len(s.Trips))].Block = ""
		}
		o := day.Options{MaxShift: 4 - routes, Threads: 1 + r.IntN(2), Seed: seed}
		switch r.IntN(5) {
		case 0:
			o.MaxChanged = new(r.IntN(3))
		case 1:
			o.Frozen = []string{"r0"}
		}
		want := everyStep(s, o, func(shifted *day.Service) bool {
			return !slices.ContainsFunc(slices.Concat(s.Links, s.Fixed), func(l day.Link) bool {
				_, allowed := succession(s, shifted, l.From, l.To)
				return !allowed
			})
		})
		withSteps += min(len(want), 1)
		expectSteps(t, seed, savingsOf(t, s, o), want)
		o.TimeLimit = time.Duration(1 + r.IntN(int(time.Millisecond)))
		expectTrueClaims(t, seed, savingsOf(t, s, o), want)
	}
	if withSteps < 30 {
		t.Errorf("only %d days have a saving", withSteps)
	}
}

func expectSteps(t *testing.T, seed uint64, stairs *day.Staircase, want [][3]int) {
	t.Helper()
	var got [][3]int
	want = slices.DeleteFunc(slices.Clone(want), func(step [3]int) bool { return step[0] >= stairs.Today })
	for _, step := range stairs.Steps {
		if step.ChangedRoutes == 0 {
			continue
		}
		minutes := 0
		for _, shift := range step.Shifts {
			minutes += max(shift.Minutes, -shift.Minutes)
		}
		if got = append(got, [3]int{step.Vehicles, step.ChangedRoutes, minutes}); !step.Proven {
			t.Errorf("seed %d: the step of %d is not proven", seed, step.Vehicles)
		}
		expectValid(t, stairs.Unshifted.Service, step.Plan)
	}
	if !slices.Equal(got, want) || stairs.LowerBound != len(stairs.Last().Blocks) {
		t.Fatalf("seed %d: got %v and the bound %d, want %v", seed, got, stairs.LowerBound, want)
	}
}

// expectTrueClaims is for a search that was cut short, whose steps may be worse than the best.
func expectTrueClaims(t *testing.T, seed uint64, stairs *day.Staircase, best [][3]int) {
	t.Helper()
	for _, want := range best {
		if stairs.LowerBound > want[0] {
			t.Errorf("seed %d: the bound is %d, and %d can be reached", seed, stairs.LowerBound, want[0])
		}
		for _, step := range stairs.Steps {
			if step.Proven && want[0] <= step.Vehicles && want[1] < step.ChangedRoutes {
				t.Errorf("seed %d: %d routes for %d vehicles are called proven, beside %v", seed, step.ChangedRoutes, step.Vehicles, want)
			}
		}
	}
}

func TestTheStaircaseByChangedTurnsEqualsBruteForce(t *testing.T) {
	long := 0
	for seed := range uint64(200 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 8))
		s := randomDay(r, 8+r.IntN(2), 3)
		if seed%2 == 0 { // with time for most turns, many vehicles can be saved
			s.Fleets[0].EmptySpeed = 60
			s.Turnaround = day.Turnaround{}
			for trip := range s.Trips {
				s.Trips[trip].Departure *= 2
			}
		}
		s.Keep = keep.Set{keep.Turns}
		s.Reserve = 0
		all := bestScores(s)
		whole := slices.MinFunc(all, func(a, b score) int { return cmp.Or(a[1]-b[1], a[0]-b[0]) })
		want := slices.DeleteFunc(all, func(v score) bool { return v[0] > whole[0] })
		slices.Reverse(want)

		stairs := savingsOf(t, s, day.Options{})
		got := []score{scoreOf(stairs.Baseline)}
		for _, step := range stairs.Steps {
			got = append(got, scoreOf(step.Plan))
			expectValid(t, s, step.Plan)
			if changes := step.Plan.Changes(); len(changes) != step.Plan.ChangedTurns() || !step.Proven {
				t.Fatalf("seed %d: %d changed turns are listed as %v", seed, step.Plan.ChangedTurns(), changes)
			}
		}
		if !slices.Equal(got, want) || stairs.Today != whole[0] {
			t.Fatalf("seed %d: got %v from %d, want %v", seed, got, stairs.Today, want)
		}
		long += oneIf(len(got) > 2)
	}
	if long < 5 {
		t.Errorf("only %d staircases have two steps", long)
	}
}

// hub has routes that each leave stop A once an hour, and are back at some other minute.
func hub(minutes ...[2]int) builder {
	b := newDay(0, 0, 10, 20, 30, 40)
	for route, times := range minutes {
		for hour := 6; hour < 10; hour++ {
			b.trip(route, 0, route+1, 60*hour+times[0], 20, "").trip(route, route+1, 0, 60*hour+times[1]-20, 20, "")
		}
	}
	return b
}

func TestKeptConnectionsEqualBruteForce(t *testing.T) {
	changes, hindered := day.Changes{Least: 120, Short: 300, Long: 300}, 0
	for seed := range uint64(25 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 5))
		times := [][2]int{{10 + r.IntN(3), 68 + r.IntN(3)}, {10 + r.IntN(6), 68 + r.IntN(3)}}
		s := hub(times...).Service
		s.Turnaround.Seconds = 60 * (3 + r.IntN(5))
		o := day.Options{MaxShift: 1, KeepConnections: &changes, Threads: 1}
		want := everyStep(s, o, func(shifted *day.Service) bool {
			for from, back := range []int{1, 9} {
				onward := []int{10, 2}[from]
				today, wait := s.Trips[onward].Departure-s.Trips[back].Arrival(), shifted.Trips[onward].Departure-shifted.Trips[back].Arrival()
				if today >= 0 && today <= changes.Short && (wait < min(today, changes.Least) || wait > changes.Long) {
					return false
				}
			}
			return true
		})
		expectSteps(t, seed, savingsOf(t, s, o), want)
		hindered += oneIf(!slices.Equal(want, everyStep(s, o, func(*day.Service) bool { return true })))
	}
	if hindered == 0 {
		t.Error("no connection stood in the way")
	}
}

func TestATimedTransferHoldsThoughItIsMadeOnce(t *testing.T) {
	// Route 1 leaves B a minute after route 0 gets there, and would save a vehicle by leaving 2 minutes earlier.
	b := newDay(0, 0, 10, 20, 30).trip(0, 0, 1, 60, 20, "").trip(1, 1, 2, 81, 20, "").trip(2, 2, 3, 104, 20, "")
	b.Turnaround.Seconds = 300
	o := day.Options{MaxShift: 3, Frozen: []string{"r0", "2"}, KeepConnections: &day.Changes{Least: 120, Short: 480, Long: 600}}
	if stairs := savingsOf(t, b.Service, o); len(stairs.Steps) != 1 || stairs.Steps[0].Shifts[0].Minutes != -2 {
		t.Fatalf("untimed: %+v", stairs.Steps)
	}
	b.Transfers = []day.Transfer{{FromStop: 1, ToStop: 1, FromRoute: day.Any, ToRoute: day.Any, FromTrip: day.Any, ToTrip: day.Any}}
	if stairs := savingsOf(t, b.Service, o); stairs.Steps != nil || stairs.LowerBound != 3 || stairs.Kept.Timed != 1 {
		t.Errorf("timed: %+v", stairs)
	}
}

func TestKeptIntervalsStopRoutesFromBunching(t *testing.T) {
	// Route 1 follows route 0 from A after 6 minutes, and would save a vehicle by leaving 3 minutes earlier.
	b := newDay(0, 0, 10, 20).trip(0, 0, 1, 60, 40, "").trip(1, 0, 1, 66, 20, "").trip(2, 1, 2, 83, 20, "")
	o := day.Options{MaxShift: 3, Frozen: []string{"r0", "r2"}}
	if stairs := savingsOf(t, b.Service, o); len(stairs.Steps) != 1 {
		t.Fatalf("free: %+v", stairs.Steps)
	}
	if o.KeepIntervals = true; savingsOf(t, b.Service, o).Steps != nil {
		t.Error("the gap fell below two thirds")
	}
}

func TestASavingIsMeasuredAgainstThePublishedFleet(t *testing.T) {
	b := shuttle(func(int) string { return "x" })
	b.Turnaround.Seconds = 300
	stairs := savingsOf(t, b.Service, day.Options{MaxShift: 3})
	if stairs.Today != 1 || len(stairs.Unshifted.Blocks) != 2 || len(stairs.Steps) != 1 || stairs.Steps[0].Vehicles != 1 {
		t.Errorf("with a longer turnaround than today's: %+v", stairs)
	}
	stairs = savingsOf(t, shuttle(func(i int) string { return string(rune('a' + i/2%2)) }).Service, day.Options{MaxShift: 3})
	if stairs.Today != 2 || len(stairs.Steps) != 1 || stairs.Steps[0].Vehicles != 1 || stairs.Steps[0].ChangedRoutes != 0 {
		t.Errorf("with a bus to spare: %+v", stairs)
	}
}

func TestEffortRepeatsAndCancellingKeepsTheSteps(t *testing.T) {
	s := town(rand.New(rand.NewPCG(1, 6)), 600, 24)
	o := day.Options{MaxShift: 3, Effort: 1, Threads: 2, Seed: 7}
	if a, b := savingsOf(t, s, o), savingsOf(t, s, o); len(a.Steps) == 0 || !reflect.DeepEqual(a, b) {
		t.Errorf("two runs differ, or have no step: %d and %d steps", len(a.Steps), len(b.Steps))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Effort, o.Progress = 0, func(steps []day.Step, _ int) {
		if len(steps) > 0 {
			cancel()
		}
	}
	if stairs, err := day.Savings(ctx, s, o); err != nil || len(stairs.Steps) == 0 || stairs.Last().Blocks == nil {
		t.Errorf("cancelled: %v", err)
	}
}
