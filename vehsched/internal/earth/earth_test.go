package earth

import (
	"math"
	"testing"
)

func TestMetres(t *testing.T) {
	for _, c := range []struct {
		from, to Point
		degrees  float64
	}{
		{Point{52, 5}, Point{53, 5}, 1},
		{Point{0, 179}, Point{0, -179}, 2},
		{Point{60, 0}, Point{60, 180}, 60},
		{Point{10, 20}, Point{-10, -160}, 180},
	} {
		if got := c.from.Metres(c.to); math.Abs(got-c.degrees*MetresPerDegree) > 1 {
			t.Errorf("%v to %v is %.0f m, want %g degrees", c.from, c.to, got, c.degrees)
		}
	}
}
