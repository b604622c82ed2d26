package day

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Calendar is the trips of many dates. A trip has one block on all its dates.
type Calendar struct {
	Service *Service // every trip
	// Days are the sets of trips that run together, the most important first.
	Days []Day
}

// Day is the dates on which the same trips run.
type Day struct {
	Dates []string
	Trips []int
}

// Covering is blocks that keep the rules on every date of a calendar.
type Covering struct {
	// All has the trips of all dates, and each empty run that some date needs. It has no proof.
	All *Plan
	// First is the part that runs on the first of the calendar's days. Its proof
	// is that of the day alone, and so may be for fewer vehicles.
	First *Plan
	// Needs are by day.
	Needs []Need

	alone [][]Block // by day: its own fewest blocks, where Cover has kept them
}

// Need is the Blocks that run on a day, beside the Fewest that it would need alone.
type Need struct {
	Blocks, Fewest int
	// Gap is how far Fewest lies above what is proven. Only a day with depot tables can have one.
	Gap int
}

// On returns the service of one of the calendar's days, without its transfers.
func (c *Calendar) On(d Day) *Service {
	s, index := *c.Service, map[int]int{}
	s.Trips = nil
	s.Transfers = nil
	if len(d.Dates) > 0 {
		s.Date = d.Dates[0]
	}
	for _, trip := range d.Trips {
		if within(c.Service.Trips, trip) {
			index[trip] = len(s.Trips)
			s.Trips = append(s.Trips, c.Service.Trips[trip])
		}
	}
	running := func(links []Link) (kept []Link) {
		for _, link := range links {
			from, fromRuns := index[link.From]
			to, toRuns := index[link.To]
			if fromRuns && toRuns {
				kept = append(kept, Link{from, to})
			}
		}
		return kept
	}
	s.Links = running(s.Links)
	s.Fixed = running(s.Fixed)
	s.Forbidden = running(s.Forbidden)
	return &s
}

// Cover finds blocks for all dates at once. Days that share no trip get their
// fewest. Where they share some, a day's best turn may be impossible on another,
// and the result is not proven. Kept layovers are the shortest of any day, and kept groups those that any day joins.
func Cover(ctx context.Context, c *Calendar) (*Covering, error) {
	if c != nil && c.Service != nil && c.Service.HasDepotTables() {
		return defaultSearch.Cover(ctx, c, false)
	}
	all, err := c.rules(ctx)
	if err != nil {
		return nil, err
	}
	needs := make([]Need, len(c.Days))
	spread := newSpread(all, c.Days)
	var first *Plan
	var alone [][]Block
	for i, d := range c.Days {
		r, err := rulesFrom(c.On(d), all.practice)
		if err != nil {
			return nil, err
		}
		p, err := r.plan(ctx)
		if err != nil {
			return nil, err
		}
		needs[i].Fewest = len(p.Blocks)
		if i == 0 {
			first = p
			all.published = p.Service.Published()
		}
		spread.addDay(i, d, r, p.Blocks)
		alone = append(alone, p.Blocks)
	}
	blocks, err := spread.blocks(ctx)
	if err != nil {
		return nil, err
	}
	whole := &Plan{Service: c.Service, Calendar: c, allDates: all}
	for i, id := range all.blockIDs(blocks) {
		whole.Blocks = append(whole.Blocks, Block{ID: id, Trips: blocks[i]})
	}
	covering, err := checkedCovering(whole, needs, first)
	if err != nil {
		return nil, err
	}
	covering.alone = alone
	return covering, nil
}

// checkedCovering verifies a plan for all dates on each of them. The needs have each day's Fewest.
func checkedCovering(whole *Plan, needs []Need, firstAlone *Plan) (*Covering, error) {
	c, all := whole.Calendar, whole.allDates
	covering := &Covering{All: whole, Needs: slices.Clone(needs)}
	listed := map[Run]bool{}
	for i, d := range c.Days {
		p, blockOf, err := c.part(covering.All, d, all)
		if err != nil {
			return nil, fmt.Errorf("on %s: %w", c.On(d).Date, err)
		}
		if covering.Needs[i].Blocks = len(p.Blocks); i == 0 {
			covering.First = p
			p.takeBounds(firstAlone)
			p.Remarks = slices.DeleteFunc([]string{p.rules.remarkOnAgencies(p)}, func(s string) bool { return s == "" })
		}
		for _, run := range p.Runs {
			if run = (Run{blockOf[run.Block], d.Trips[run.After], d.Trips[run.Before], run.Seconds}); !listed[run] {
				listed[run], covering.All.Runs = true, append(covering.All.Runs, run)
			}
		}
	}
	return covering, nil
}

// ByDay calls visit with what runs on each day of a plan from Cover. Any other plan is its own only day.
func (p *Plan) ByDay(visit func(Day, *Plan) error) error {
	if p.Calendar == nil || p.allDates == nil {
		only := Day{Dates: []string{p.Service.Date}}
		for trip := range p.Service.Trips {
			only.Trips = append(only.Trips, trip)
		}
		return visit(only, p)
	}
	for _, d := range p.Calendar.Days {
		part, _, err := p.Calendar.part(p, d, p.allDates)
		if err == nil {
			err = visit(d, part)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rules returns those of all trips.
func (c *Calendar) rules(ctx context.Context) (*rules, error) {
	if c == nil || c.Service == nil || len(c.Days) == 0 {
		return nil, errors.New("the calendar has no day")
	}
	err := allValid("day", c.Days, func(d Day) bool {
		return len(d.Trips) > 0 && within(c.Service.Trips, d.Trips...) && len(slices.Compact(slices.Sorted(slices.Values(d.Trips)))) == len(d.Trips)
	})
	if err != nil {
		return nil, err
	}
	if err := c.Service.validate(); err != nil {
		return nil, err
	}
	var learnt practice
	var published [][]int
	for _, d := range c.Days {
		r, err := newRules(ctx, c.On(d))
		if err != nil {
			return nil, err
		}
		learnt.add(r.practice)
		for _, block := range r.published.Blocks {
			trips := make([]int, len(block))
			for i, trip := range block {
				trips[i] = d.Trips[trip]
			}
			published = append(published, trips)
		}
	}
	// Which turns are linked or published depends on the day.
	plain := *c.Service
	plain.Links = nil
	plain.Fixed = nil
	if plain.keeps(keep.Groups) {
		learnt.groups = plain.joinedRoutes(published)
	}
	return rulesFrom(&plain, learnt)
}

// part checks and returns what runs on one day, and which of all blocks its own are.
func (c *Calendar) part(all *Plan, d Day, allRules *rules) (p *Plan, blockOf []int, err error) {
	r, err := rulesFrom(c.On(d), allRules.practice)
	if err != nil {
		return nil, nil, err
	}
	index := allRules.noTrips()
	for i, trip := range d.Trips {
		index[trip] = i
	}
	var blocks [][]int
	var ids []string
	for i, block := range all.Blocks {
		var trips []int
		for _, trip := range block.Trips {
			if index[trip] != none {
				trips = append(trips, index[trip])
			}
		}
		if trips != nil {
			blocks, ids, blockOf = append(blocks, trips), append(ids, block.ID), append(blockOf, i)
		}
	}
	p = r.describe(blocks, ids)
	if r.HasDepotTables() {
		return p, blockOf, r.withTables(p, all.Blocks, blockOf)
	}
	return p, blockOf, r.verifyBlocks(blocks)
}
