package day

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/audit"
)

func (w way) forAudit() audit.Way { return audit.Way{Seconds: min(w.seconds, audit.Never), Km: w.km} }

// audited returns the day as the verifier sees it. Its trips are those in t.order.
func (t *tables) audited() *audit.Day {
	d := &audit.Day{
		MaxWait: t.maxWait(),
		Turn:    func(a, b int) audit.Turn { return t.auditedTurn(t.order[a], t.order[b]) },
		PullOut: func(depot, trip int) audit.Way { return t.out[depot][t.start[t.order[trip]]].forAudit() },
		PullIn:  func(depot, trip int) audit.Way { return t.in[depot][t.end[t.order[trip]]].forAudit() },
	}
	for _, k := range t.kinds {
		v := t.vehicleOf(k)
		d.Kinds = append(d.Kinds, audit.Kind{
			Name: t.name(k.depot, k.vehicle, "any vehicle"), Depot: k.depot, RangeKm: v.RangeKm, ChargeKmPerHour: v.ChargeKmPerHour, MaxHours: v.MaxHours,
		})
	}
	for _, c := range t.Capacities {
		d.Capacities = append(d.Capacities, audit.Capacity{Name: t.capacityName(c), Kinds: t.counted(c), Count: c.Count})
	}
	rankOf := func(trip int) int {
		if trip == none {
			return audit.None
		}
		return t.rank[trip]
	}
	settled, longestRuns := t.settled(), t.longestRuns()
	for _, trip := range t.order {
		own := &t.Trips[trip]
		d.Trips = append(d.Trips, audit.Trip{
			ID: own.ID, Leaves: own.Departure, Arrives: own.Arrival(), Ready: own.Arrival() + t.turn(trip),
			Km: t.km.tripKm(trip), Kinds: t.admitted[own.Route], Next: rankOf(t.linkedTo[trip]), Previous: rankOf(t.linkedFrom[trip]),
			Pool: t.poolOf(trip), Settled: settled[trip], LongestRun: longestRuns[t.end[trip]],
		})
	}
	return d
}

func (t *tables) auditedTurn(a, b int) audit.Turn {
	run := t.turnWay(a, b)
	turn := audit.Turn{Way: run.forAudit(), Joinable: t.joinable(a, b)}
	if t.linkedTo[a] == b || t.publishedTo[a] == b {
		turn.Direct = t.follows(a, b)
		turn.Excused = t.excused(a, b)
		return turn
	}
	// This is what follows says of any other turn, with the run already at hand.
	turn.Direct = turn.Joinable && t.gap(a, b)-t.turn(a) >= run.seconds
	return turn
}

// settled returns by trip the last departure of any trip for which it has a rule of its own.
func (t *tables) settled() []int {
	settled, longestBefore := make([]int, len(t.Trips)), t.longestStayBefore()
	for trip := range t.Trips {
		settled[trip] = t.Trips[trip].Arrival() + t.Trips[trip].StayAfter + longestBefore
		if next := t.publishedTo[trip]; next != none {
			settled[trip] = max(settled[trip], t.Trips[next].Departure)
		}
	}
	for turn := range t.forbidden {
		settled[turn.From] = max(settled[turn.From], t.Trips[turn.To].Departure)
	}
	return settled
}

// longestRuns returns by place the longest empty run that leaves it. Only a day with depots needs them.
func (t *tables) longestRuns() []int {
	longest := make([]int, len(t.places))
	for from := range t.places {
		for to := 0; to < len(t.places) && len(t.Depots) > 0; to++ {
			if t.places[from].fleet != t.places[to].fleet {
				continue
			}
			if seconds := t.run(from, to).seconds; seconds < never {
				longest[from] = max(longest[from], seconds)
			}
		}
	}
	return longest
}

// auditedBlocks returns blocks as the verifier sees them, and a fault for each whose depot or vehicle is missing or needless.
func (t *tables) auditedBlocks(blocks []Block) (audited []audit.Block, faults []audit.Fault) {
	ranks := func(trips []int) (ranks []int) {
		for _, trip := range trips {
			ranks = append(ranks, t.rank[trip])
		}
		return ranks
	}
	for _, block := range blocks {
		k := slices.Index(t.kinds, t.kindOf(block))
		if k < 0 {
			faults = append(faults, audit.Fault{Kind: audit.VehicleFault, Message: fmt.Sprintf("block %s lacks a depot or a type of vehicle", block.ID)})
			continue
		}
		audited = append(audited, audit.Block{ID: block.ID, Kind: k, Trips: ranks(block.Trips), Visits: ranks(block.DepotVisits)})
	}
	return audited, faults
}

// auditedProof gives either kind of proof as weights. A trip of a proof without them weighs 1, and a bridge -1.
func (t *tables) auditedProof(proof Proof) audit.Proof {
	w := proof.Weights
	if w == nil {
		return audit.Proof{Weights: t.weightsOf(proof), Prices: make([]int64, len(t.Capacities)), Unit: 1, Bound: proof.Vehicles()}
	}
	p := audit.Proof{Prices: w.Prices, Unit: w.Unit, Bound: w.Bound}
	for _, trip := range t.order {
		p.Weights = append(p.Weights, w.Trips[trip])
	}
	return p
}

// checkBlocks returns the first fault of a plan's blocks.
func (t *tables) checkBlocks(d *audit.Day, p *Plan) error {
	blocks, faults := t.auditedBlocks(p.Blocks)
	totals, others := d.Blocks(blocks)
	faults = append(faults, others...)
	if len(faults) > 0 {
		return errors.New(faults[0].Message)
	}
	if totals.EmptySeconds != p.EmptySeconds() {
		return fmt.Errorf("the blocks run empty for %d seconds, not %d", totals.EmptySeconds, p.EmptySeconds())
	}
	return nil
}

// checkPlan has the verifier look at a plan of the engine, and at its proof.
func (t *tables) checkPlan(ctx context.Context, p *Plan) error {
	d := t.audited()
	if err := t.checkBlocks(d, p); err != nil {
		return err
	}
	fault, err := d.Proof(ctx, t.auditedProof(p.Proof))
	if fault != nil {
		return errors.New(fault.Message)
	}
	return err
}
