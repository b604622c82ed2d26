package stock

import (
	"math/rand/v2"
	"testing"
)

func TestSweepAgreesWithCountingEachMoment(t *testing.T) {
	const period = 7
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 500 {
		var visits []Visit
		var changes [period]int
		for trip := range rng.IntN(6) {
			in, out := rng.IntN(period), rng.IntN(period)
			visits = append(visits, Out(out, trip), In(in, trip))
			changes[in]++
			changes[out]--
		}
		first := rng.IntN(4) - 1
		level, least, lacking := first, first, 0
		for _, change := range changes {
			level += change
			least, lacking = min(least, level), lacking+max(0, -level)
		}
		got := Sweep(visits, first, period)
		for _, v := range visits[:got.Emptiest] {
			level += v.Change()
		}
		if got.Least != least || got.Lacking != lacking || level != least {
			t.Fatalf("round %d: %+v with %d at its emptiest, want least %d and lacking %d", round, got, level, least, lacking)
		}
	}
}
