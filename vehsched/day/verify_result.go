package day

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/audit"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Result is the JSON of a day's blocks, as it was read. Nothing in it is trusted.
type Result struct{ document resultDocument }

// resultDocument is the part of what WriteBlocks writes that can be checked. A figure that is absent is not.
type resultDocument struct {
	Date         string          `json:"date"`
	Status       plan.Status     `json:"status"`
	Vehicles     *int            `json:"vehicles"`
	LowerBound   int             `json:"lower_bound"`
	EmptySeconds *int            `json:"empty_seconds"`
	VehicleCost  *float64        `json:"vehicle_cost"`
	Blocks       []blockDocument `json:"blocks"`
	Proof        proofDocument   `json:"proof"`
}

// ErrNoResult says that a file is not the JSON of a day's blocks.
var ErrNoResult = errors.New("it has no blocks of a day")

// ReadResult reads what [WriteBlocks] wrote. Only the blocks must be there.
func ReadResult(r io.Reader) (*Result, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var keys map[string]json.RawMessage
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	if json.Unmarshal(text, &keys) != nil || keys["blocks"] == nil {
		return nil, ErrNoResult
	}
	var result Result
	if err := json.Unmarshal(text, &result.document); err != nil {
		return nil, fmt.Errorf("these are not the blocks of a feed: %w", err)
	}
	return &result, nil
}

// Date returns the date that the result is for, or nothing.
func (r *Result) Date() string { return r.document.Date }

// Verdict says what holds of a result.
type Verdict struct {
	Vehicles int
	// LowerBound is what the result claims. Confirmed is what its proof was found to show.
	LowerBound, Confirmed int
	Faults                []plan.Fault
}

// Verify checks a result's blocks, figures and proof against a service, with none of the engines' code.
// An error means a service that is not valid, or the end of ctx.
func Verify(ctx context.Context, s *Service, result *Result) (*Verdict, error) {
	if result == nil {
		return nil, errNoBlocks
	}
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	c := checker{tables: newTables(r), claims: result.document, trips: map[string]int{}}
	for trip, t := range s.Trips {
		c.trips[t.ID] = trip
	}
	d := c.audited()
	c.checkBlocks(d)
	c.checkStatus()
	verdict := &Verdict{Vehicles: len(c.claims.Blocks), LowerBound: c.claims.LowerBound}
	verdict.Confirmed, err = c.checkProof(ctx, d)
	if err != nil {
		return nil, err
	}
	verdict.Faults = c.faults
	return verdict, nil
}

// checker turns a result's names into trips, depots and vehicles, and hands them to the verifier.
type checker struct {
	*tables
	claims resultDocument
	trips  map[string]int
	faults []plan.Fault
}

func (c *checker) faultf(kind plan.FaultKind, format string, args ...any) {
	c.faults = append(c.faults, plan.Fault{Kind: kind, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) add(faults ...audit.Fault) {
	for _, fault := range faults {
		c.faultf(plan.FaultKind(fault.Kind), "%s", fault.Message)
	}
}

func (c *checker) tripsNamed(ids []string, where string) []int {
	var trips []int
	for _, id := range ids {
		trip, runs := c.trips[id]
		if runs {
			trips = append(trips, trip)
		} else {
			c.faultf(plan.StructureFault, "%s names trip %s, which does not run on %s", where, id, c.Date)
		}
	}
	return trips
}

func (c *checker) block(number int, claimed blockDocument) Block {
	block := Block{ID: claimed.ID}
	if block.ID == "" {
		block.ID = fmt.Sprint(number + 1)
	}
	where := "block " + block.ID
	block.Trips = c.tripsNamed(claimed.Trips, where)
	block.DepotVisits = c.tripsNamed(claimed.DepotVisits, where)
	depot := slices.IndexFunc(c.Depots, func(d Depot) bool { return d.ID == claimed.Depot })
	vehicle := slices.IndexFunc(c.Vehicles, func(v VehicleType) bool { return v.ID == claimed.Vehicle })
	if depot >= 0 {
		block.Depot = &c.Depots[depot]
	} else if claimed.Depot != "" {
		c.faultf(plan.StructureFault, "%s has depot %q, which is not in the tables", where, claimed.Depot)
	}
	if vehicle >= 0 {
		block.Vehicle = &c.Vehicles[vehicle]
	} else if claimed.Vehicle != "" {
		c.faultf(plan.StructureFault, "%s has vehicle %q, which is not in the tables", where, claimed.Vehicle)
	}
	return block
}

func (c *checker) checkBlocks(d *audit.Day) {
	const roundedKm, roundedCost = 0.002, 1e-9
	var blocks []Block
	cost := 0.0
	for i, claimed := range c.claims.Blocks {
		blocks = append(blocks, c.block(i, claimed))
		cost += c.vehicleOf(c.kindOf(blocks[i])).Cost
	}
	audited, faults := c.auditedBlocks(blocks)
	c.add(faults...)
	if len(c.faults) > 0 {
		return
	}
	totals, faults := d.Blocks(audited)
	c.add(faults...)
	if len(c.faults) > 0 {
		return
	}
	if claimed := c.claims.EmptySeconds; claimed != nil && *claimed != totals.EmptySeconds {
		c.faultf(plan.SummaryFault, "the result says %d empty seconds, and its blocks have %d", *claimed, totals.EmptySeconds)
	}
	if claimed := c.claims.VehicleCost; claimed != nil && math.Abs(*claimed-cost) > roundedCost*cost {
		c.faultf(plan.SummaryFault, "the result says that its vehicles cost %g, and they cost %g", *claimed, cost)
	}
	for i, claimed := range c.claims.Blocks {
		if claimed.Km != nil && math.Abs(*claimed.Km-totals.Km[i]) > roundedKm {
			c.faultf(plan.SummaryFault, "block %s says %g km, and runs %.3f", blocks[i].ID, *claimed.Km, totals.Km[i])
		}
	}
}

func (c *checker) checkStatus() {
	vehicles, bound := len(c.claims.Blocks), c.claims.LowerBound
	if claimed := c.claims.Vehicles; claimed != nil && *claimed != vehicles {
		c.faultf(plan.SummaryFault, "the result says %d vehicles, and has %d blocks", *claimed, vehicles)
	}
	fitting := plan.Feasible
	if bound == vehicles {
		fitting = plan.Optimal
	}
	if bound > vehicles || c.claims.Status != "" && c.claims.Status != fitting {
		c.faultf(plan.SummaryFault, "status %q does not fit %d vehicles with lower bound %d", c.claims.Status, vehicles, bound)
	}
}

// checkProof returns the bound that the proof shows, which is 0 if there is none or it fails.
func (c *checker) checkProof(ctx context.Context, d *audit.Day) (int, error) {
	claimed, before := c.claims.Proof, len(c.faults)
	proof := Proof{Trips: c.tripsNamed(claimed.Trips, "the proof"), Bridges: c.tripsNamed(claimed.Bridges, "the proof")}
	if claimed.Unit != nil || claimed.Weights != nil {
		proof.Weights = &Weights{Trips: make([]int64, len(c.Trips)), Prices: claimed.Prices}
		if claimed.Prices == nil {
			proof.Weights.Prices = make([]int64, len(c.Capacities))
		}
		if claimed.Unit != nil {
			proof.Weights.Unit = *claimed.Unit
		}
		if claimed.Bound != nil {
			proof.Weights.Bound = *claimed.Bound
		}
		for _, trip := range c.tripsNamed(slices.Sorted(maps.Keys(claimed.Weights)), "the proof") {
			proof.Weights.Trips[trip] = claimed.Weights[c.Trips[trip].ID]
		}
	}
	fault, err := d.Proof(ctx, c.auditedProof(proof))
	if fault != nil {
		c.add(*fault)
	}
	if err != nil || len(c.faults) > before {
		return 0, err
	}
	return max(proof.Vehicles(), 0), nil
}
