package gtfs_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

// steadyFeed repeats a random round of trips, timed to the second, for a whole
// day. Some trips are linked to the next of the round.
func steadyFeed(rng *rand.Rand) feed {
	f, stops := newFeed().with("transfers", transfers), []string{"A", "B", "C", "D"}
	clock := func(s int) string { return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60) }
	legs, step := 2+rng.IntN(4), []int{1, 15, 60}[rng.IntN(3)]
	round, start := make([]string, legs), 0
	for i := range round {
		round[i] = stops[rng.IntN(len(stops))]
	}
	for i, from := range round {
		duration, linked := 60+step*rng.IntN(3000/step), i+1 < legs && rng.IntN(3) == 0
		f.with("routes", fmt.Sprintf("%d,n,L%[1]d,3\n", i))
		for hour := range 24 {
			id, at := fmt.Sprint(i, "-", hour), start+3600*hour
			f.with("trips", fmt.Sprintf("%d,all,%s\n", i, id))
			f.with("stop_times", fmt.Sprintf("%s,%s,%[2]s,%s,1\n%[1]s,%[4]s,%[4]s,%s,2\n", id, clock(at), from, clock(at+duration), round[(i+1)%legs]))
			if linked {
				f.with("transfers", fmt.Sprintf(",,,,%s,%d-%d,%d,\n", id, i+1, hour, 4+i%2))
			}
		}
		start += duration + step*rng.IntN(240/step)
	}
	return f
}

func TestOnePeriodOfASteadyDayNeedsTheFleetOfTheDay(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	for range 60 {
		f := steadyFeed(rng)
		in := f.read(t, format.Options{From: "12:00", Period: "60", EmptySpeed: "0", Turnaround: fmt.Sprint(rng.IntN(4))})
		want, err := day.Fewest(t.Context(), in.Excerpt().Day)
		if err != nil {
			t.Fatal(err)
		}
		if got := formattest.Today(t, in).Vehicles; got != want {
			t.Fatalf("got %d vehicles, and the day needs %d\n%s", got, want, formattest.JSON(t, in.LinePlan))
		}
	}
}
