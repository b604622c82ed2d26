package day

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/audit"
	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

var depotRounds = flag.Int("depot-rounds", 150, "random days for the tests of depots")

// randomTables returns a day on which every rule and table is likely to matter.
func randomTables(seed uint64, trips int) *Service {
	random := rand.New(rand.NewPCG(seed, 18))
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	s := &Service{Date: "2027-01-04", Fleets: []Fleet{{Name: "bus", EmptySpeed: 20}, {Name: "ferry"}}, Turnaround: Turnaround{Seconds: 120 * random.IntN(3)}}
	addStop := func() int {
		stop := len(s.Stops)
		s.Stops = append(s.Stops, Stop{ID: fmt.Sprint("s", stop), Lat: 50 + 0.03*random.Float64(), Lon: 8 + 0.05*random.Float64(), Placed: true, Station: stop, Terminal: stop})
		return stop
	}
	stops := 2 + random.IntN(3)
	for range stops {
		addStop()
	}
	for i := range random.IntN(3) {
		s.Depots = append(s.Depots, Depot{fmt.Sprint("d", i), addStop()})
	}
	for range random.IntN(4) {
		s.EmptyRuns = append(s.EmptyRuns, EmptyRun{From: random.IntN(len(s.Stops)), To: random.IntN(len(s.Stops)), Seconds: 240 * (random.IntN(6) - 1)})
	}
	for i := range 1 + random.IntN(2) {
		v := VehicleType{ID: fmt.Sprint("v", i), Cost: float64(1+random.IntN(4)) / 2}
		if oneIn(2) {
			v.RangeKm = 14 + 25*random.Float64()
			v.ChargeKmPerHour = 15 * float64(random.IntN(3))
		}
		if oneIn(3) {
			v.MaxHours = 1.2 + 2*random.Float64()
		}
		s.Vehicles = append(s.Vehicles, v)
	}
	for range random.IntN(3) {
		s.Capacities = append(s.Capacities, Capacity{random.IntN(len(s.Depots)+1) - 1, random.IntN(len(s.Vehicles)+1) - 1, random.IntN(2 + 2*trips/3)})
	}
	s.Routes = []Route{{ID: "a"}, {ID: "b"}, {ID: "c"}}
	switch random.IntN(5) {
	case 0:
		s.Routes[2].Group = "own"
	case 1:
		s.Routes[2].Fleet = 1
	case 2:
		s.Routes[2].Allowed = &Allowed{Vehicles: []int{0}}
	case 3:
		s.Routes[2].Allowed = &Allowed{Depots: []int{0}[:min(len(s.Depots), 1)]}
	}
	s.MaxWait = new(600 * random.IntN(7))
	published, stays := oneIn(2), oneIn(3)
	for i := range trips {
		seconds := 300 * random.IntN(7)
		t := Trip{
			ID: fmt.Sprint("t", i), Route: random.IntN(3), Departure: 300 * random.IntN(60), Km: 1 + 6*random.Float64(),
			Calls: []Call{{Stop: random.IntN(stops)}, {Stop: random.IntN(stops), Arrival: seconds, Departure: seconds}},
		}
		if published {
			t.Block = fmt.Sprint(random.IntN(1 + trips/2))
		}
		if stays {
			t.StayBefore = 600 * random.IntN(3)
			t.StayAfter = 600 * random.IntN(4)
		}
		s.Trips = append(s.Trips, t)
	}
	if published {
		s.Keep = keep.Set{keep.Turns}
	}
	if oneIn(4) {
		s.Reserve = 300
	}
	for i, turns := range []*[]Link{&s.Links, &s.Fixed, &s.Forbidden, &s.Forbidden} {
		turn := Link{random.IntN(trips), random.IntN(trips)}
		taken := slices.ContainsFunc(slices.Concat(s.Links, s.Fixed), func(l Link) bool { return l.From == turn.From || l.To == turn.To })
		if s.gap(turn.From, turn.To) > 0 && !taken && (i > 1 || oneIn(2)) {
			*turns = append(*turns, turn)
		}
	}
	return s
}

// someBlock is a valid block, with what it adds to the aims.
type someBlock struct {
	kind  int
	trips uint // by their rank
	aims  bruteAims
}

// bruteAims are the vehicles, their cost in halves, the turns that are kept as a negative number, and the empty seconds.
type bruteAims [4]int

// everyBlock asks the verifier about each set of trips, with each kind and each choice of visits.
func everyBlock(t *tables) []someBlock {
	d := t.audited()
	d.Capacities = nil
	var blocks []someBlock
	var grow func(kind int, block audit.Block, set uint, kept int)
	grow = func(kind int, block audit.Block, set uint, kept int) {
		totals, faults := d.Blocks([]audit.Block{block})
		if !slices.ContainsFunc(faults, func(f audit.Fault) bool { return f.Kind != audit.CoverFault }) {
			blocks = append(blocks, someBlock{kind, set, bruteAims{1, int(2 * t.vehicleOf(t.kinds[kind]).Cost), -kept, totals.EmptySeconds}})
		}
		last := block.Trips[len(block.Trips)-1]
		for next := last + 1; next < len(d.Trips); next++ {
			a, b := t.order[last], t.order[next]
			longer, more := block, kept
			longer.Trips = append(slices.Clip(block.Trips), next)
			if t.keeps(keep.Turns) && t.publishedTo[a] == b {
				more++
			}
			if t.follows(a, b) {
				grow(kind, longer, set|1<<next, more)
			}
			if t.kinds[kind].depot != none && t.gap(a, b) >= t.turn(a) {
				longer.Visits = append(slices.Clip(block.Visits), last)
				grow(kind, longer, set|1<<next, more)
			}
		}
	}
	for kind := range t.kinds {
		for first := range d.Trips {
			grow(kind, audit.Block{Kind: kind, Trips: []int{first}}, 1<<first, 0)
		}
	}
	return blocks
}

// bestByBruteForce returns the least that the capacities must be broken by, or -1 if not all trips can be run, and the best aims of a plan.
func bestByBruteForce(t *tables, blocks []someBlock) (short int, best bruteAims) {
	type state struct {
		trips uint
		used  [2]int
	}
	all := uint(1)<<len(t.Trips) - 1
	bySet := make([]map[state]bruteAims, all+1)
	bySet[0] = map[state]bruteAims{{}: {}}
	for set := range all {
		for from, aims := range bySet[set] {
			for _, block := range blocks {
				if block.trips&set != 0 || bits.TrailingZeros(block.trips) != bits.TrailingZeros(^set) {
					continue
				}
				to, sum := state{set | block.trips, from.used}, aims
				for i, c := range t.Capacities {
					if c.counts(t.kinds[block.kind]) {
						to.used[i]++
					}
				}
				for i := range sum {
					sum[i] += block.aims[i]
				}
				if bySet[to.trips] == nil {
					bySet[to.trips] = map[state]bruteAims{}
				}
				if known, seen := bySet[to.trips][to]; !seen || slices.Compare(sum[:], known[:]) < 0 {
					bySet[to.trips][to] = sum
				}
			}
		}
	}
	short = -1
	for end, aims := range bySet[all] {
		over := 0
		for i, c := range t.Capacities {
			over += max(end.used[i]-c.Count, 0)
		}
		if short < 0 || over < short || over == short && slices.Compare(aims[:], best[:]) < 0 {
			short = over
			best = aims
		}
	}
	return short, best
}

func aimsOf(p *Plan) bruteAims {
	aims := bruteAims{len(p.Blocks), int(2 * p.Depots.VehicleCost), 0, p.EmptySeconds()}
	if p.Service.keeps(keep.Turns) {
		aims[2] = -p.KeptTurns
	}
	return aims
}

// eachRandomDay calls check for the random days that are valid.
func eachRandomDay(t *testing.T, trips int, check func(t *testing.T, seed uint64, day *tables)) {
	for seed := range uint64(*depotRounds) {
		r, err := newRules(t.Context(), randomTables(seed, trips))
		if err == nil {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, seed, newTables(r)) })
		}
	}
}

func TestDepotBlocksAreTheBestByBruteForce(t *testing.T) {
	plans, refusals := 0, 0
	eachRandomDay(t, 8, func(t *testing.T, seed uint64, day *tables) {
		short, best := bestByBruteForce(day, everyBlock(day))
		p, err := Search{Effort: 100, Threads: 1 + int(seed%2), Seed: seed}.Blocks(t.Context(), day.Service)
		if short != 0 {
			refusals++
			failure, isNoPlan := errors.AsType[*NoPlanError](err)
			if !isNoPlan || !failure.Proven || short > 0 && (failure.Short < 1 || failure.Short > short || failure.Capacities == nil) {
				t.Fatalf("short by %d, and got %v", short, err)
			}
			return
		}
		plans++
		if err != nil {
			t.Fatal(err)
		}
		if aimsOf(p) != best || p.LowerBound() != best[0] || p.Depots.EmptySecondsBound > best[3] {
			t.Errorf("got %v with bounds %d and %d, want %v", aimsOf(p), p.LowerBound(), p.Depots.EmptySecondsBound, best)
		}
	})
	if plans < *depotRounds/3 || refusals < *depotRounds/20 {
		t.Errorf("%d days have a plan and %d have none: too few of either", plans, refusals)
	}
}

func TestStarvedSearchesClaimNothingFalse(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	eachRandomDay(t, 8, func(t *testing.T, seed uint64, day *tables) {
		short, best := bestByBruteForce(day, everyBlock(day))
		for _, work := range []int64{0, 1, 3000, 30_000, 200_000} {
			ctx := t.Context()
			if work == 0 {
				ctx = cancelled
			}
			result := depot.Solve(ctx, day.problem(), depot.Options{Work: work, Threads: 1, Seed: seed})
			refused := result.Stranded != depot.None || result.Unplaced != nil
			if refused && short >= 0 || short >= 0 && result.Shortfall.Vehicles > short {
				t.Fatalf("work %d: short by %d, and got %+v", work, short, result)
			}
			if !result.Score.Valid() {
				continue
			}
			p := day.describeBlocks(result.Blocks)
			aims := aimsOf(p)
			ties := slices.Equal(aims[:3], best[:3])
			if err := day.checkBlocks(day.audited(), p); err != nil || short != 0 || result.FleetBound > best[0] || ties && result.SecondsBound > best[3] {
				t.Fatalf("work %d: %v; got %v with bounds %d and %d, and the best is %v", work, err, aims, result.FleetBound, result.SecondsBound, best)
			}
		}
	})
}

// The verifier must accept a unit as heavy as the heaviest block, and refuse one less.
func TestTheVerifierFindsTheHeaviestBlock(t *testing.T) {
	eachRandomDay(t, 9, func(t *testing.T, seed uint64, day *tables) {
		random := rand.New(rand.NewPCG(seed, 3))
		proof, total := audit.Proof{Prices: make([]int64, len(day.Capacities))}, int64(0)
		for range day.Trips {
			proof.Weights = append(proof.Weights, random.Int64N(100)-15)
			total += proof.Weights[len(proof.Weights)-1]
		}
		heaviest := int64(0)
		for _, block := range everyBlock(day) {
			weight := int64(0)
			for trip, w := range proof.Weights {
				weight += w * int64(block.trips>>trip&1)
			}
			heaviest = max(heaviest, weight)
		}
		for unit := max(heaviest-1, 1); unit <= heaviest; unit++ {
			proof.Unit = unit
			proof.Bound = int((total + unit - 1) / unit)
			fault, err := day.audited().Proof(t.Context(), proof)
			if err != nil || (fault == nil) != (unit == heaviest) {
				t.Errorf("unit %d, where the heaviest block has %d: %v, %v", unit, heaviest, fault, err)
			}
		}
	})
}

// Days beyond brute force go through the dives and the exchanges. Every plan and proof must pass the verifier.
func TestLargerRandomDaysPassTheVerifier(t *testing.T) {
	for seed := range uint64(*depotRounds / 12) {
		s := randomTables(seed, 160)
		s.Links = nil
		p, err := Search{Effort: 1, Threads: 2, Seed: seed}.Blocks(t.Context(), s)
		if _, isNoPlan := errors.AsType[*NoPlanError](err); err != nil && !isNoPlan {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err == nil && (p.LowerBound() < 1 || p.Depots.EmptySecondsBound > p.EmptySeconds()) {
			t.Errorf("seed %d: bounds %d and %d", seed, p.LowerBound(), p.Depots.EmptySecondsBound)
		}
	}
}
