package day_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

func TestSplitTripsGiveEveryDayItsFewest(t *testing.T) {
	splits := 0
	for seed := range uint64(150 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 11))
		c := &day.Calendar{Service: randomDay(r, 16, 3), Days: make([]day.Day, 4)}
		for trip := range c.Service.Trips {
			for i := range c.Days {
				if trip%4 == i || r.IntN(3) > 0 {
					c.Days[i].Trips = append(c.Days[i].Trips, trip)
				}
			}
		}
		covering, err := day.Cover(t.Context(), c)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		split, err := covering.Split(t.Context())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		needed := slices.ContainsFunc(covering.Needs, func(n day.Need) bool { return n.Blocks > n.Fewest })
		if !needed && split.All.CopyOf != nil {
			t.Fatalf("seed %d: trips were split for nothing", seed)
		}
		splits += oneIf(needed)
		next := 0
		err = split.All.ByDay(func(_ day.Day, p *day.Plan) error {
			alone := c.On(c.Days[next])
			next++
			expectValid(t, alone, &day.Plan{Service: alone, Blocks: p.Blocks})
			if want := fewest(alone, alone); len(p.Blocks) != want {
				return fmt.Errorf("day %d has %d blocks, and %d would do", next, len(p.Blocks), want)
			}
			return nil
		})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if splits < 10 {
		t.Errorf("only %d calendars needed a split", splits)
	}
}
