package cover

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// holds reports whether each circulation of a cut has one of its own in a cover,
// with the same routes and no more vehicles.
func holds(cut, cover []Circulation) bool {
	if len(cut) == 0 {
		return true
	}
	for i, c := range cover {
		if c.Vehicles <= cut[0].Vehicles && slices.Equal(c.Routes, cut[0].Routes) && holds(cut[1:], slices.Delete(slices.Clone(cover), i, i+1)) {
			return true
		}
	}
	return false
}

// cheapestUnder adds vehicles to a cover in every way until no cut holds.
func cheapestUnder(cuts [][]Circulation, cover []Circulation, best int) int {
	if total(cover) >= best {
		return best
	}
	broken := slices.IndexFunc(cuts, func(cut []Circulation) bool { return holds(cut, cover) })
	if broken < 0 {
		return total(cover)
	}
	for _, named := range cuts[broken] {
		for i, c := range cover {
			if c.Vehicles <= named.Vehicles && slices.Equal(c.Routes, named.Routes) {
				cover[i].Vehicles = named.Vehicles + 1
				best = cheapestUnder(cuts, cover, best)
				cover[i].Vehicles = c.Vehicles
			}
		}
	}
	return best
}

func randomCut(random *rand.Rand, cover []Circulation, size int) []Circulation {
	var cut []Circulation
	for _, i := range random.Perm(len(cover))[:min(size, len(cover))] {
		cut = append(cut, cover[i])
	}
	return cut
}

func TestCutsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for round := range 120 {
		m, rule := smallModel(random, 8), randomRule(random)
		if bruteForce(m, rule) == noCoverExists {
			continue
		}
		master := NewMaster(m, Options{Rule: rule, Engine: engines[round%3], Short: round%2 == 0})
		result := solved(t, master, 0)
		var proven, all [][]Circulation
		for range 6 {
			cut := randomCut(random, result.Circulations, 1+random.IntN(3))
			cut[0].Vehicles += random.IntN(6) / 5
			if all = append(all, cut); round%4 == 0 && random.IntN(2) == 0 {
				master.Avoid(cut)
			} else {
				master.Forbid(cut)
				proven = append(proven, cut)
			}
			result = solved(t, master, 0)
			want := result.Vehicles + 1
			eachCover(m, rule, func(cover []Circulation) { want = cheapestUnder(proven, cover, want) })
			if result.Bound != want || len(all) == len(proven) && result.Vehicles != want {
				t.Fatalf("round %d, %+v, cuts %v: got %+v, want %d", round, rule, proven, result, want)
			}
			if i := slices.IndexFunc(all, func(cut []Circulation) bool { return holds(cut, result.Circulations) }); i >= 0 {
				t.Fatalf("round %d: %v breaks the cut %v", round, result.Circulations, all[i])
			}
		}
	}
}

func TestAvoidCostsAVehicleButLeavesTheBound(t *testing.T) {
	master := NewMaster(modelOf(60, line("A", "B", 20)), Options{})
	master.Avoid(solved(t, master, 0).Circulations)
	if result := solved(t, master, 0); result.Vehicles != 2 || result.Bound != 1 {
		t.Errorf("got %+v, want 2 vehicles and bound 1", result)
	}
}

func TestCutsThatRuleNothingOutAreIgnored(t *testing.T) {
	master := NewMaster(modelOf(60, line("A", "B", 40)), Options{})
	master.Forbid(nil)
	master.Forbid([]Circulation{{Routes: []int{0, 1}, Vehicles: 1}})
	master.Forbid([]Circulation{{Routes: []int{0, 1}, Vehicles: 2}, {Routes: []int{0, 1}, Vehicles: 2}})
	if result := solved(t, master, 0); result.Vehicles != 2 || result.Bound != 2 {
		t.Errorf("got %+v, want 2 vehicles, proven", result)
	}
}

func TestMendingFindsTiesAndChangesLittle(t *testing.T) {
	for _, options := range []Options{{Rule: plan.Rule{MaxLines: 4}}, {Short: true}} {
		random, master := rand.New(rand.NewPCG(4, 1)), NewMaster(largeModel(4), options)
		first := solved(t, master, 0)
		last, kept, all := first, 0, 0
		for range 40 {
			cut := randomCut(random, last.Circulations, 5)
			master.Forbid(cut)
			result := solved(t, master, 1e7)
			if holds(cut, result.Circulations) || result.Vehicles > first.Vehicles+1 {
				t.Fatalf("%+v: after the cut %v: %+v", options, cut, result)
			}
			for _, c := range last.Circulations {
				if all++; slices.ContainsFunc(result.Circulations, func(d Circulation) bool { return reflect.DeepEqual(c, d) }) {
					kept++
				}
			}
			last = result
		}
		if 10*kept < 7*all {
			t.Errorf("%+v: kept only %d of %d circulations", options, kept, all)
		}
	}
}

func TestForbidEndsWhereCirculationsCannotBeListed(t *testing.T) {
	master := NewMaster(caseModel(t, "paper-example-10"), Options{})
	master.Forbid(solved(t, master, 0).Circulations)
	// The thirty lines take exactly one period, so no other cover has one vehicle.
	if result := solved(t, master, 0); result.Vehicles != 2 || result.Bound < 1 {
		t.Errorf("got %+v, want 2 vehicles", result)
	}
}

func TestGuessesGiveWayWhenTheCallerKeepsAsking(t *testing.T) {
	master := NewMaster(modelOf(60, line("A", "B", 20)), Options{})
	master.Avoid(solved(t, master, 0).Circulations)
	var fleets []int
	for range idleCalls + 1 {
		fleets = append(fleets, solved(t, master, 0).Vehicles)
	}
	if fleets[idleCalls-1] != 2 || fleets[idleCalls] != 1 {
		t.Errorf("fleets %v, want 2 until the last call", fleets)
	}
}

// Divide and conquer and branch-and-bound take cuts in quite different ways.
func TestExactMethodsAgreeUnderCuts(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 1))
	for round := range 15 {
		m := model.New(testplan.Random(random, testplan.Shape{Lines: 8, Stops: 8, Period: 30, TwoWay: true, OneFleet: true}))
		rule := plan.Rule{MaxLines: 2 + round%2}
		dividing, branching := NewMaster(m, Options{Rule: rule}), NewMaster(m, Options{Rule: rule, Engine: lp.Sparse})
		for range 12 {
			a, b := solved(t, dividing, 0), solved(t, branching, 0)
			if a.Vehicles != b.Vehicles || a.Bound != a.Vehicles || b.Bound != b.Vehicles {
				t.Fatalf("round %d: %+v and %+v differ", round, a, b)
			}
			cut := randomCut(random, a.Circulations, 1+random.IntN(3))
			dividing.Forbid(cut)
			branching.Forbid(cut)
		}
	}
}
