package day_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

func TestACoveringHoldsOnEveryDayAndIsTheFewestWhereDaysShareNoTrip(t *testing.T) {
	for seed := range uint64(200 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 7))
		c := &day.Calendar{Service: randomDay(r, 16, 3), Days: make([]day.Day, 3)}
		apart := seed%2 == 0
		for trip := range c.Service.Trips {
			for i := range c.Days {
				if trip%3 == i || !apart && r.IntN(2) == 0 {
					c.Days[i].Trips = append(c.Days[i].Trips, trip)
				}
			}
		}
		covering, err := day.Cover(t.Context(), c)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for i, d := range c.Days {
			p := &day.Plan{Service: c.On(d)}
			for _, block := range covering.All.Blocks {
				var trips []int
				for _, trip := range block.Trips {
					if at := slices.Index(d.Trips, trip); at >= 0 {
						trips = append(trips, at)
					}
				}
				if trips != nil {
					p.Blocks = append(p.Blocks, day.Block{Trips: trips})
				}
			}
			expectValid(t, p.Service, p)
			if need := covering.Needs[i]; need.Blocks != len(p.Blocks) || need.Fewest != fewest(p.Service, p.Service) || apart && need.Blocks != need.Fewest {
				t.Fatalf("seed %d, day %d: %+v, with %d blocks where %d would do", seed, i, need, len(p.Blocks), fewest(p.Service, p.Service))
			}
		}
	}
}
