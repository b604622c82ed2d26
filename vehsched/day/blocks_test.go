package day_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func blocksOf(t *testing.T, s *day.Service) *day.Plan {
	t.Helper()
	p, err := day.Blocks(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func scoreOf(p *day.Plan) score {
	return score{len(p.Blocks), -p.KeptTurns * oneIf(p.Service.Keep.Has(keep.Turns)), p.EmptySeconds(), p.RouteChanges, -p.KeptTurns}
}

func expectValid(t *testing.T, today *day.Service, p *day.Plan) {
	t.Helper()
	var all []int
	for _, block := range p.Blocks {
		all = append(all, block.Trips...)
		for i, b := range block.Trips[1:] {
			if _, allowed := succession(today, p.Service, block.Trips[i], b); !allowed {
				t.Fatalf("block %v breaks the rule at trip %d", block, b)
			}
		}
	}
	if slices.Sort(all); len(all) != len(p.Service.Trips) || len(slices.Compact(all)) != len(p.Service.Trips) {
		t.Fatalf("the blocks %v do not run each trip once", p.Blocks)
	}
}

func TestBlocksEqualBruteForceInEveryTieBreak(t *testing.T) {
	for seed := range uint64(1000 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 1))
		s := randomDay(r, 1+r.IntN(9), 3)
		p := blocksOf(t, s)
		expectValid(t, s, p)
		if got, want := scoreOf(p), bestScores(s)[0]; got != want {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if count, err := day.Fewest(t.Context(), s); count != len(p.Blocks) || err != nil {
			t.Fatalf("seed %d: Fewest gives %d and %v for %d blocks", seed, count, err, len(p.Blocks))
		}
	}
}

// With so many terminals, a trip knows only some of its empty runs at a time.
func TestEmptyRunningEqualsTheLinearProgramOverAllPairs(t *testing.T) {
	const trips, terminals, perVehicle = 90, 40, 100_000
	for seed := range uint64(4 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 2))
		marks := make([]float64, terminals)
		for i := range marks {
			marks[i] = 12 * r.Float64()
		}
		b := newDay(20, marks...)
		for range trips {
			b.trip(r.IntN(5), r.IntN(terminals), r.IntN(terminals), r.IntN(200), 5+r.IntN(20), "")
		}
		problem := &lp.Problem{Offset: trips * perVehicle, Rows: slices.Repeat([]lp.Row{{Upper: 1}}, 2*trips)}
		for x := range trips {
			for y := range trips {
				if empty, allowed := succession(b.Service, b.Service, x, y); allowed {
					for _, row := range []*lp.Row{&problem.Rows[x], &problem.Rows[trips+y]} {
						row.Terms = append(row.Terms, lp.Term{Column: len(problem.Columns), Value: 1})
					}
					problem.Columns = append(problem.Columns, lp.Column{Cost: float64(empty - perVehicle), Upper: 1})
				}
			}
		}
		want, err := lp.Solve(t.Context(), problem, lp.Sparse)
		p := blocksOf(t, b.Service)
		if got := perVehicle*len(p.Blocks) + p.EmptySeconds(); err != nil || math.Abs(float64(got)-want.Objective) > 0.5 {
			t.Errorf("seed %d: got %d, want %f (%v)", seed, got, want.Objective, err)
		}
	}
}

func TestTheProofNeedsABridgeOnlyWhereNoPlainOneExists(t *testing.T) {
	// Two vehicles reach B, one can go on to C, and two must leave there. No three trips exclude each other.
	b := newDay(0, 0, 1, 2).trip(0, 0, 1, 0, 10, "").trip(0, 0, 1, 1, 10, "").trip(0, 1, 2, 20, 10, "").trip(0, 2, 0, 40, 10, "").trip(0, 2, 0, 41, 10, "")
	if p := blocksOf(t, b.Service); !slices.Equal(p.Proof.Trips, []int{0, 1, 3, 4}) || !slices.Equal(p.Proof.Bridges, []int{2}) {
		t.Errorf("without empty runs the proof is %v", p.Proof)
	}
	b.Fleets[0].EmptySpeed = 20
	if p := blocksOf(t, b.Service); len(p.Proof.Trips) != 2 || p.Proof.Bridges != nil || len(p.Runs) != 1 || p.Runs[0].Seconds != 234 {
		t.Errorf("with them it is %v, and the runs are %v", p.Proof, p.Runs)
	}
}

// shuttle runs between A and B every half hour, with 8 minutes at A and 2 at B.
func shuttle(block func(trip int) string) builder {
	b := newDay(0, 0, 5)
	for i := range 8 {
		b.trip(0, i%2, 1-i%2, 360+30*i, []int{28, 22}[i%2], block(i))
	}
	return b
}

func TestWhenABlockMeansAVehicle(t *testing.T) {
	for name, c := range map[string]struct {
		block    func(int) string
		vehicles int
		note     string
	}{
		"one bus":          {func(int) string { return "x" }, 1, ""},
		"a bus each half":  {func(i int) string { return string(rune('a' + i/4)) }, 1, ""},
		"two that take it": {func(i int) string { return string(rune('a' + i/2%2)) }, 2, ""},
		"no blocks":        {func(int) string { return "" }, 0, "no block_id"},
		"through trains":   {func(i int) string { return string(rune('a' + i/2)) }, 0, "does not mean a vehicle"},
		"half the trips":   {func(i int) string { return strings.Repeat("x", i/4) }, 0, "4 of 8 trips have no block_id"},
	} {
		if got := shuttle(c.block).Published(); got.Vehicles != c.vehicles || !strings.Contains(got.Note, c.note) || (c.note == "") != (got.Note == "") {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	if got := shuttle(func(int) string { return "x" }).trip(0, 0, 1, 365, 28, "x").Published(); !strings.Contains(got.Note, "overlap") {
		t.Errorf("a block with two trips at once: got %+v", got)
	}
}

func TestTodaysTurnaroundAllowsThePublishedBlocksAndNoTighterOnes(t *testing.T) {
	// Block y reaches A 3 minutes before another trip leaves it, where today's shortest turn is 8.
	b := shuttle(func(int) string { return "x" }).trip(1, 1, 0, 330, 27, "y").trip(1, 1, 0, 700, 20, "y")
	p := blocksOf(t, b.Service)
	if len(p.Blocks) != 2 || b.Published().Vehicles != 2 {
		t.Fatalf("%d blocks, %+v", len(p.Blocks), b.Published())
	}
	b.Fleets[0].EmptySpeed = 20
	if p := blocksOf(t, b.Service); len(p.Blocks) != 1 || !strings.Contains(strings.Join(p.Remarks, ""), "only from shorter layovers") {
		t.Errorf("with no turnaround: %d blocks, remarks %q", len(p.Blocks), p.Remarks)
	}
	b.Fleets[0].EmptySpeed, b.Turnaround.Today = 0, true
	if p := blocksOf(t, b.Service); len(p.Blocks) != 2 || p.Blocks[0].ID != "y" || p.Blocks[1].ID != "x" && p.Remarks != nil {
		t.Errorf("with today's: %+v", p)
	}
	b.Turnaround = day.Turnaround{Seconds: 300}
	if p := blocksOf(t, b.Service); len(p.Blocks) <= 2 || !strings.Contains(strings.Join(p.Remarks, ""), "break these rules in 5 of their 8 turns") {
		t.Errorf("with 5 minutes: %d blocks, remarks %q", len(p.Blocks), p.Remarks)
	}
}

func TestTodaysTurnaroundNeverCostsAVehicle(t *testing.T) {
	for seed := range uint64(200 * *rounds) {
		s := randomDay(rand.New(rand.NewPCG(seed, 3)), 12, 3)
		s.Turnaround = day.Turnaround{}
		s.Reserve = 0
		for i := range s.Trips {
			s.Trips[i].Block = ""
		}
		want := fewest(s, s)
		if s.Turnaround.Today = true; len(blocksOf(t, s).Blocks) != want {
			t.Fatalf("seed %d: want %d", seed, want)
		}
	}
}

func TestABlockKeepsItsPublishedIDUnlessThatIsTaken(t *testing.T) {
	b := shuttle(func(int) string { return "x" })
	if id := blocksOf(t, b.Service).Blocks[0].ID; id != "x" {
		t.Errorf("got %q", id)
	}
	b.TakenBlockIDs = map[string]bool{"x": true, "20260302-1": true}
	if id := blocksOf(t, b.Service).Blocks[0].ID; id != "20260302-2" {
		t.Errorf("got %q", id)
	}
}

func TestBadServicesAreErrors(t *testing.T) {
	for name, spoil := range map[string]func(*day.Service){
		"no trip":        func(s *day.Service) { s.Trips = nil },
		"unknown stop":   func(s *day.Service) { s.Trips[0].Calls[1].Stop = 9 },
		"one call":       func(s *day.Service) { s.Trips[0].Calls = s.Trips[0].Calls[:1] },
		"no speed":       func(s *day.Service) { s.Fleets[0].EmptySpeed = math.NaN() },
		"no terminal":    func(s *day.Service) { s.Stops[0].Terminal = -1 },
		"link backwards": func(s *day.Service) { s.Links = []day.Link{{From: 1, To: 0}} },
		"link to itself": func(s *day.Service) { s.Links = []day.Link{{From: 1, To: 1}} },
		"split":          func(s *day.Service) { s.Links = []day.Link{{From: 0, To: 1}, {From: 0, To: 3}} },
		"negative turn":  func(s *day.Service) { s.Turnaround.Seconds = -1 },
	} {
		s := shuttle(func(int) string { return "" }).Service
		spoil(s)
		_, blocksErr := day.Blocks(t.Context(), s)
		if _, savingsErr := day.Savings(t.Context(), s, day.Options{}); blocksErr == nil || savingsErr == nil {
			t.Errorf("%s: %v, %v", name, blocksErr, savingsErr)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := day.Blocks(ctx, shuttle(func(int) string { return "" }).Service); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
