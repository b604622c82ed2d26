package reduced

import (
	"context"
	"math/rand/v2"
	"testing"
)

func randomActivities(rng *rand.Rand, period, events int) []Activity {
	unit := 1
	if period%2 == 0 && rng.IntN(3) == 0 {
		unit = 2
	}
	activities := make([]Activity, rng.IntN(2*events+2))
	for i := range activities {
		span := rng.IntN(period) / unit * unit
		if rng.IntN(3) == 0 {
			span = period - 1
		}
		activities[i] = Activity{rng.IntN(events), rng.IntN(events), (rng.IntN(3*period) - period) * unit, span, rng.Int64N(5)}
	}
	return activities
}

func costOf(period int, activities []Activity, times []int) (cost int64, feasible bool) {
	for _, a := range activities {
		slack := Mod(times[a.To]-times[a.From]-a.Lower, period)
		if slack > a.Span {
			return 0, false
		}
		cost += a.Weight * int64(slack)
	}
	return cost, true
}

// everyTimetable visits all timetables whose first time is zero.
func everyTimetable[T int | int32](period, events int, visit func([]T)) {
	times := make([]T, events)
	for {
		visit(times)
		i := 1
		for ; i < events && int(times[i]) == period-1; i++ {
			times[i] = 0
		}
		if i >= events {
			return
		}
		times[i]++
	}
}

func TestReductionKeepsCostsAndTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		period, events := 1+rng.IntN(8), 1+rng.IntN(5)
		activities := randomActivities(rng, period, events)
		n := Reduce(t.Context(), period, events, activities)
		want, got := n.Penalty, n.Penalty
		everyTimetable(period, events, func(times []int) {
			if cost, ok := costOf(period, activities, times); ok {
				want = min(want, cost)
				if n.Floor+n.Cost(n.Restrict(times)) >= n.Penalty {
					t.Fatalf("round %d: the feasible %v is lost", round, times)
				}
			}
		})
		everyTimetable(n.Period, n.Nodes, func(times []int32) {
			if claimed := n.Floor + n.Cost(times); claimed < n.Penalty {
				claimed *= int64(n.Unit)
				got = min(got, claimed)
				if cost, ok := costOf(period, activities, n.Expand(times)); !ok || cost != claimed {
					t.Fatalf("round %d: expanded to cost %d (feasible: %t), want %d", round, cost, ok, claimed)
				}
			}
		})
		if got != want {
			t.Fatalf("round %d: optimum %d, want %d", round, got, want)
		}
	}
}

func TestBothEndsOfALinkAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		period := 2 + rng.IntN(30)
		n := Reduce(t.Context(), period, 8, append(randomActivities(rng, period, 8), randomActivities(rng, period, 8)...))
		for _, e := range n.Ends {
			for x := range n.Period {
				if here, there := e.Cost.At(x), n.Ends[e.Twin].Cost.At(Mod(-x, n.Period)); here != there {
					t.Fatalf("difference %d costs %d at one end and %d at the other", x, here, there)
				}
			}
		}
	}
}

func TestALongCycleWithATailVanishes(t *testing.T) {
	const length = 20000
	activities := []Activity{{From: 0, To: length, Lower: 3, Span: 5, Weight: 9}}
	for i := range length {
		activities = append(activities, Activity{i, (i + 1) % length, 1, 2, int64(i + 1)})
	}
	n := Reduce(t.Context(), 60, length+1, activities)
	// 40 units of slack are missing; the 20 lightest activities take two each.
	if want := int64(2 * 20 * 21 / 2); n.Nodes != 0 || n.Floor != want {
		t.Errorf("%d nodes and a floor of %d, want none and %d", n.Nodes, n.Floor, want)
	}
}

func TestALargeReductionCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if Reduce(ctx, 60, 2*pollEvery, nil) != nil || Reduce(ctx, 60, 2, nil) == nil {
		t.Error("only the small network should have been reduced")
	}
}
