package day

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Plan is the fewest blocks for a service. Each needs a vehicle.
type Plan struct {
	// Service has the times that the blocks run.
	Service *Service
	Blocks  []Block
	Proof   Proof
	Runs    []Run
	// RouteChanges counts the trips that follow one of another route.
	RouteChanges int
	// Of the PublishedTurns from one trip of a published block to the next, KeptTurns are still made.
	KeptTurns, PublishedTurns int
	// Remarks are sentences that belong beside the fleet, such as that a saving comes only from shorter layovers.
	Remarks []string
	// GivenUp is what the plan loses of today's connections, intervals, layovers and groups.
	GivenUp keep.Losses
	// AsPublished says that nothing is saved, so that a feed that is written keeps its own blocks.
	AsPublished bool
	// Depots is nil for a day without depots, types of vehicle and capacities.
	Depots *DepotSummary

	// Calendar is set in a plan for all dates, and has its Service.
	Calendar *Calendar
	// CopyOf is set where trips were split. The service ends with their copies, and this has the original of each.
	CopyOf []int

	rules *rules // nil in a plan that was put together elsewhere
	// allDates are the rules of all trips of Calendar.
	allDates *rules
}

// InUse counts the blocks that are out through the day.
func (p *Plan) InUse() []Level { return p.Service.InUse(p.tripsOfBlocks()) }

func (p *Plan) tripsOfBlocks() [][]int {
	blocks := make([][]int, len(p.Blocks))
	for i, block := range p.Blocks {
		blocks[i] = block.Trips
	}
	return blocks
}

// ruleSet returns the plan's rules, or nil if it was put together elsewhere and names what is not there.
func (p *Plan) ruleSet() *rules {
	if p == nil || p.Service == nil {
		return nil
	}
	if p.rules != nil {
		return p.rules
	}
	r, err := newRules(context.Background(), p.Service)
	if err != nil || slices.ContainsFunc(p.Blocks, func(b Block) bool { return len(b.Trips) == 0 || !within(r.Trips, b.Trips...) }) {
		return nil
	}
	return r
}

// Block is one vehicle's day.
type Block struct {
	ID    string
	Trips []int
	// Depot and Vehicle point into the service's tables, and are nil where the block has none.
	Depot   *Depot
	Vehicle *VehicleType
	// DepotVisits are the trips after which it turns through its depot.
	DepotVisits []int
	// Km counts its trips and empty runs. It is set where Plan.Depots is.
	Km float64
}

// Run is a move between two terminals that a block makes between two of its trips. Within the terminal radius it takes no time.
type Run struct {
	Block, After, Before int
	Seconds              int
}

// EmptySeconds returns the time of all empty runs, with those from and to depots.
func (p *Plan) EmptySeconds() (seconds int) {
	if p.Depots != nil {
		seconds = p.Depots.PullSeconds
	}
	for _, run := range p.Runs {
		seconds += run.Seconds
	}
	return seconds
}

// Proof shows why no fewer vehicles will do. No vehicle can run two of Trips,
// unless it runs one of Bridges between them. So the day needs len(Trips) -
// len(Bridges) vehicles. There are no bridges whenever a proof without them exists.
//
// A day with depot tables is proven by Weights instead.
type Proof struct {
	Trips, Bridges []int
	Weights        *Weights
}

// Vehicles returns the number that the proof shows to be needed.
func (p Proof) Vehicles() int {
	if p.Weights != nil {
		return p.Weights.Bound
	}
	return len(p.Trips) - len(p.Bridges)
}

// Blocks returns the fewest blocks that run every trip. Among those it takes the
// fewest changed turns if turns are kept, then the least empty running, then the fewest changes of route, then the most turns of
// the published blocks. Trips that take no time, turnaround included, and leave in
// the same second follow each other only in the order of s.Trips.
//
// There is no result short of the best, so a cancelled context is an error.
//
// A day with depot tables gets some seconds of [Search.Blocks].
func Blocks(ctx context.Context, s *Service) (*Plan, error) {
	if s != nil && s.HasDepotTables() {
		return defaultSearch.Blocks(ctx, s)
	}
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	p, err := r.plan(ctx)
	if err != nil {
		return nil, err
	}
	return p, r.addRemarks(ctx, p)
}

// Fewest returns the number of blocks that Blocks would, in less time.
func Fewest(ctx context.Context, s *Service) (int, error) {
	r, err := newRules(ctx, s)
	if err != nil {
		return 0, err
	}
	if s.HasDepotTables() {
		p, err := r.plan(ctx)
		if err != nil {
			return 0, err
		}
		return len(p.Blocks), nil
	}
	return r.fewest(ctx)
}

func (r *rules) fewest(ctx context.Context) (int, error) {
	m, err := flow.NewMatching(ctx, &r.network(noLeeway, 0).Network)
	return m.Vehicles, err
}

func (r *rules) plan(ctx context.Context) (*Plan, error) {
	if r.HasDepotTables() {
		return newTables(r).plan(ctx, defaultSearch, request{})
	}
	blocks, proof, err := r.solve(ctx)
	if err != nil {
		return nil, err
	}
	return r.proven(blocks, proof)
}

// proven returns the plan of the fewest blocks, after checking them and their proof.
func (r *rules) proven(blocks [][]int, proof Proof) (*Plan, error) {
	if err := r.verify(blocks, proof); err != nil {
		return nil, internal(err)
	}
	p := r.describe(blocks, r.blockIDs(blocks))
	p.Proof = proof
	return p, nil
}

func internal(err error) error {
	return fmt.Errorf("internal error: %w; please report it with the command and its input", err)
}

func (r *rules) describe(blocks [][]int, ids []string) *Plan {
	p, before := &Plan{Service: r.Service, rules: r}, r.publishedFrom
	for i, trips := range blocks {
		p.Blocks = append(p.Blocks, Block{ID: ids[i], Trips: trips})
		for at, trip := range trips {
			if before[trip] != none {
				p.PublishedTurns++
			}
			if at == 0 {
				continue
			}
			last := trips[at-1]
			seconds := r.emptyBetween(last, trip)
			if seconds > 0 || r.Stops[r.Trips[last].Destination()].Terminal != r.Stops[r.Trips[trip].Origin()].Terminal {
				p.Runs = append(p.Runs, Run{i, last, trip, seconds})
			}
			if r.Trips[last].Route != r.Trips[trip].Route {
				p.RouteChanges++
			}
			if before[trip] == last {
				p.KeptTurns++
			}
		}
	}
	return p
}

// blockIDs lets a block keep the published ID that most of its trips have. The
// others get the date and a number, so that runs for other dates do not collide.
func (r *rules) blockIDs(blocks [][]int) []string {
	ids, given := make([]string, len(blocks)), map[string]bool{}
	for i, block := range blocks {
		counts := map[string]int{}
		for _, trip := range block {
			id := r.Trips[trip].Block
			if counts[id]++; r.published.Blocks != nil && 2*counts[id] > len(block) && !given[id] && !r.TakenBlockIDs[id] {
				ids[i], given[id] = id, true
			}
		}
	}
	for _, t := range r.Trips {
		given[t.Block] = given[t.Block] || r.published.Blocks != nil
	}
	prefix, number := strings.ReplaceAll(r.Date, "-", ""), 0
	for i := range ids {
		for ids[i] == "" {
			number++
			if id := strings.TrimPrefix(fmt.Sprintf("%s-%d", prefix, number), "-"); !given[id] && !r.TakenBlockIDs[id] {
				ids[i] = id
			}
		}
	}
	return ids
}
