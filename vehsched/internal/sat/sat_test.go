package sat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

func TestASumCanBeLimitedToItsValueAndNoLess(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		s, value := exact.New(), 0
		var parts []Counter
		for range rng.IntN(6) {
			part := NewOrdered(s, rng.IntN(4))
			own := rng.IntN(len(part) + 1)
			s.Clause(part.AtMost(own - 1).Not())
			parts = append(parts, part)
			value += own
		}
		length := 1 + rng.IntN(10)
		total := Sum(s, parts, length)
		for most := range length {
			if allowed := s.Solve(t.Context(), 0, total.AtMost(most)) == exact.Feasible; allowed != (most >= value) {
				t.Fatalf("a sum of %d, cut at %d: at most %d is allowed: %v", value, length, most, allowed)
			}
		}
	}
}

func TestShrinkDropsOnlyWhatIsRefutedWithout(t *testing.T) {
	for _, c := range []struct {
		undecided int
		want      []int
	}{{0, []int{2, 4}}, {3, []int{2, 3, 4}}} {
		got := Shrink([]int{1, 2, 3, 4, 5}, func(members []int) ([]int, bool) {
			decided := c.undecided == 0 || slices.Contains(members, c.undecided)
			return members, decided && slices.Contains(members, 2) && slices.Contains(members, 4)
		})
		if !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}
