package day

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Cover is the function [Cover] under these limits, which the days share. With split, it is followed by [Covering.Split].
//
// With depot tables a block has one depot and one type of vehicle on all its dates, and a day's Fewest is the best that was found for it alone.
func (o Search) Cover(ctx context.Context, c *Calendar, split bool) (*Covering, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if c == nil || c.Service == nil || !c.Service.HasDepotTables() {
		covering, err := Cover(ctx, c)
		if err != nil || !split {
			return covering, err
		}
		return covering.Split(ctx)
	}
	all, err := c.rules(ctx)
	if err != nil {
		return nil, err
	}
	dates := &depotDates{calendar: c, all: all, spread: newSpread(all, c.Days)}
	if err := dates.planEach(ctx, o); err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx)
	whole, err := dates.join(ctx)
	if _, isNoPlan := errors.AsType[*NoPlanError](err); err != nil && (!split || !isNoPlan) {
		return nil, err
	}
	if split && (err != nil || dates.wastes(whole)) {
		s := newSplitter(whole)
		for i, d := range c.Days {
			s.addDay(d, dates.days[i].alone.Blocks)
		}
		return s.covering(dates.needs(), dates.days[0].alone)
	}
	covering, err := checkedCovering(whole, dates.needs(), dates.days[0].alone)
	if err != nil {
		return nil, internal(err)
	}
	return covering, nil
}

// depotDates joins the blocks of single days into blocks for all dates that keep the depot tables on each.
type depotDates struct {
	calendar *Calendar
	all      *rules
	spread   *spread
	days     []depotDay
	runs     [][]dayJob // by trip: where it runs, the most important day first
	blocks   []datesBlock
}

type depotDay struct {
	*tables
	problem *depot.Problem
	alone   *Plan
	kinds   []kind // by job: that of its block in the plan for this day alone
	used    []int  // by capacity
}

type dayJob struct {
	day int
	job int32
}

// datesBlock is a block for all dates, with its jobs on each day that it runs.
type datesBlock struct {
	kind
	jobs map[int][]int32
}

func (d *depotDates) planEach(ctx context.Context, o Search) error {
	c, trips := d.calendar, 0
	for _, day := range c.Days {
		trips += len(day.Trips)
	}
	o.Progress = nil
	limits := newBudget(o, trips)
	d.runs = make([][]dayJob, len(c.Service.Trips))
	for i, day := range c.Days {
		r, err := rulesFrom(c.On(day), d.all.practice)
		if err != nil {
			return err
		}
		t := newTables(r)
		p, err := t.plan(ctx, limits.take(len(day.Trips)), request{})
		if err != nil {
			return fmt.Errorf("on %s: %w", r.Date, err)
		}
		own := depotDay{tables: t, problem: t.problem(), alone: p, kinds: make([]kind, len(r.Trips)), used: make([]int, len(r.Capacities))}
		for _, block := range p.Blocks {
			for _, trip := range block.Trips {
				own.kinds[t.rank[trip]] = t.kindOf(block)
				d.runs[day.Trips[trip]] = append(d.runs[day.Trips[trip]], dayJob{i, int32(t.rank[trip])})
			}
		}
		d.days = append(d.days, own)
	}
	d.all.published = d.days[0].published
	return nil
}

func (d *depotDates) needs() []Need {
	needs := make([]Need, len(d.days))
	for i, day := range d.days {
		needs[i].Fewest = len(day.alone.Blocks)
		needs[i].Gap = needs[i].Fewest - day.alone.LowerBound()
	}
	return needs
}

// join returns the blocks for all dates. With a NoPlanError it still returns blocks, which break the tables.
func (d *depotDates) join(ctx context.Context) (*Plan, error) {
	c := d.calendar
	whole := &Plan{Service: c.Service, Calendar: c, allDates: d.all}
	var apart []Block
	for i, day := range c.Days {
		own := d.days[i]
		if slices.ContainsFunc(day.Trips, func(trip int) bool { return len(d.runs[trip]) > 1 }) {
			d.spread.addDay(i, day, own.rules, own.alone.Blocks)
			continue
		}
		// A day that shares no trip keeps its own blocks.
		for _, block := range own.alone.Blocks {
			trips := make([]int, len(block.Trips))
			for at, trip := range block.Trips {
				trips[at] = day.Trips[trip]
				d.spread.blockOf[trips[at]] = len(c.Service.Trips) // any block, so that it is passed over
			}
			apart = append(apart, Block{Trips: trips, Depot: block.Depot, Vehicle: block.Vehicle})
		}
	}
	var failure error
	d.spread.suits = func(block int, bundle []int) bool { return d.takes(d.blocks[block], bundle) }
	d.spread.placed = func(block int, bundle []int) {
		if block == len(d.blocks) {
			opened, found := d.open(bundle)
			d.blocks = append(d.blocks, opened)
			if !found && failure == nil {
				t := c.Service.Trips[bundle[0]]
				failure = notice.Errorf("%w; give %s", &NoPlanError{Trips: bundle, Cause: fmt.Sprintf(
					"each date has its blocks, but trip %s at %s fits in none that holds on all its dates", t.ID, clock.Format(t.Departure))}, notice.Set("split-trips"))
			}
		}
		d.place(d.blocks[block], bundle)
	}
	trips, err := d.spread.blocks(ctx)
	if err != nil {
		return nil, err
	}
	for i, block := range d.blocks {
		whole.Blocks = append(whole.Blocks, c.Service.blockOfKind(block.kind, trips[i]))
	}
	whole.Blocks = append(whole.Blocks, apart...)
	for i, id := range d.all.blockIDs(whole.tripsOfBlocks()) {
		whole.Blocks[i].ID = id
	}
	return whole, failure
}

// with returns a block's jobs with some more trips, on the days when any of those runs.
func (d *depotDates) with(block datesBlock, bundle []int) map[int][]int32 {
	longer := map[int][]int32{}
	for _, trip := range bundle {
		for _, run := range d.runs[trip] {
			if longer[run.day] == nil {
				longer[run.day] = slices.Clone(block.jobs[run.day])
			}
			longer[run.day] = append(longer[run.day], run.job)
		}
	}
	return longer
}

// takes reports whether a block can run some more trips and then go home, and has room, on all their days.
func (d *depotDates) takes(block datesBlock, bundle []int) bool {
	for number, jobs := range d.with(block, bundle) {
		day := &d.days[number]
		k := slices.Index(day.tables.kinds, block.kind)
		if k < 0 {
			return false
		}
		for i, capacity := range day.problem.Capacities {
			if block.jobs[number] == nil && capacity.Kinds[k] && day.used[i] >= capacity.Count {
				return false
			}
		}
		if _, valid := day.problem.Block(k, jobs); !valid {
			return false
		}
	}
	return true
}

// open returns an empty block that takes some trips, if possible of the kind that they have on their first day.
func (d *depotDates) open(bundle []int) (datesBlock, bool) {
	first := d.runs[bundle[0]][0]
	wanted := d.days[first.day].kinds[first.job]
	for _, k := range slices.Concat([]kind{wanted}, d.days[first.day].tables.kinds) {
		block := datesBlock{k, map[int][]int32{}}
		if d.takes(block, bundle) {
			return block, true
		}
	}
	return datesBlock{wanted, map[int][]int32{}}, false
}

func (d *depotDates) place(block datesBlock, bundle []int) {
	for number, jobs := range d.with(block, bundle) {
		day := &d.days[number]
		for i, capacity := range day.Capacities {
			if block.jobs[number] == nil && capacity.counts(block.kind) {
				day.used[i]++
			}
		}
		block.jobs[number] = jobs
	}
}

// wastes reports whether some day has more blocks than it needs alone.
func (d *depotDates) wastes(whole *Plan) bool {
	blocks := make([]int, len(d.days))
	for _, block := range whole.Blocks {
		runs := make([]bool, len(d.days))
		for _, trip := range block.Trips {
			for _, run := range d.runs[trip] {
				runs[run.day] = true
			}
		}
		for day := range runs {
			if runs[day] {
				blocks[day]++
			}
		}
	}
	return !slices.EqualFunc(blocks, d.days, func(count int, day depotDay) bool { return count <= len(day.alone.Blocks) })
}

// withTables gives the blocks of one date the depots and vehicles of those for all dates, and the
// visits to the depot that suit this date, and has the verifier check them.
func (r *rules) withTables(p *Plan, all []Block, blockOf []int) error {
	t := newTables(r)
	problem := t.problem()
	for i, jobs := range t.jobsOf(p.tripsOfBlocks()) {
		block := &p.Blocks[i]
		block.Depot = all[blockOf[i]].Depot
		block.Vehicle = all[blockOf[i]].Vehicle
		if k := slices.Index(t.kinds, t.kindOf(*block)); k >= 0 {
			found, _ := problem.Block(k, jobs) // the verifier says what is wrong with one that is not valid
			block.DepotVisits = t.tripsOf(found.Visits)
		}
	}
	t.summarise(p)
	return t.checkBlocks(t.audited(), p)
}

// takeBounds gives a day's part of the blocks for all dates what is proven of that day alone.
func (p *Plan) takeBounds(alone *Plan) {
	p.Proof = alone.Proof
	if p.Depots == nil || alone.Depots == nil {
		return
	}
	p.Depots.LowerBound = alone.Depots.LowerBound
	if len(p.Blocks) == len(alone.Blocks) && p.Depots.VehicleCost == alone.Depots.VehicleCost && (p.KeptTurns == alone.KeptTurns || !p.Service.keeps(keep.Turns)) {
		p.Depots.EmptySecondsBound = alone.Depots.EmptySecondsBound
	}
}
