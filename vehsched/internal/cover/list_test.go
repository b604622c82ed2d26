package cover

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func listed(t *testing.T, m *model.Model, rule plan.Rule) []string {
	t.Helper()
	var sets []string
	eachCirculation(t.Context(), m, rule, effort.Unlimited, func(l *listing.Lister) bool {
		sets = append(sets, fmt.Sprint(l.Routes()))
		return true
	})
	slices.Sort(sets)
	return sets
}

// closedWalks follows every sequence of different trips.
func closedWalks(m *model.Model, rule plan.Rule) []string {
	var sets []string
	var follow func(walk []int)
	follow = func(walk []int) {
		at := m.RouteOf(walk[len(walk)-1]).To
		if at == m.RouteOf(walk[0]).From && m.Obeys(rule, walk) {
			var routes []int
			for _, trip := range slices.Sorted(slices.Values(walk)) {
				routes = append(routes, m.Trips[trip].Route)
			}
			sets = append(sets, fmt.Sprint(routes))
		}
		for trip := walk[0] + 1; trip < len(m.Trips); trip++ {
			if m.RouteOf(trip).From == at && !slices.Contains(walk, trip) {
				follow(append(walk, trip))
			}
		}
	}
	for trip := range m.Trips {
		follow([]int{trip})
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

func TestEachCirculationIsListedOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for round := range 1000 {
		m, rule := smallModel(random, 9), randomRule(random)
		want := closedWalks(m, rule)
		if got := listed(t, m, rule); !slices.Equal(got, want) {
			t.Fatalf("round %d, %+v: listed %v, want %v", round, rule, got, want)
		}
	}
}

func TestModelHasTheOptimumOfBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	for round := range 200 {
		m, rule := smallModel(random, 8), randomRule(random)
		got := noCoverExists
		problem, _, err := Model(t.Context(), m, rule)
		if !errors.As(err, new(*NoCoverError)) {
			result, err := bnb.Solve(t.Context(), problem, bnb.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if result.Status == bnb.Optimal {
				got = int(result.Objective + 0.5)
			}
		}
		if want := bruteForce(m, rule); got != want {
			t.Fatalf("round %d, %+v: optimum %d, want %d", round, rule, got, want)
		}
	}
}

// Any of the star's thirty lines can share a vehicle.
func TestCountIsCapped(t *testing.T) {
	star := caseModel(t, "paper-example-10")
	const pairs = 30 + 30*29/2
	for most, wantCapped := range map[int]bool{pairs - 1: true, pairs: false} {
		if count, capped := Count(t.Context(), star, plan.Rule{MaxLines: 2}, most); count != most || capped != wantCapped {
			t.Errorf("up to %d: counted %d, capped %v", most, count, capped)
		}
	}
}

func TestModelRefusesTooManyCirculations(t *testing.T) {
	if _, _, err := Model(t.Context(), caseModel(t, "paper-example-10"), plan.Rule{}); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Errorf("error %v", err)
	}
}
