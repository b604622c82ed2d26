package day

import (
	"context"
	"errors"
	"fmt"
	"slices"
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
}

// Need is the Blocks that run on a day, beside the Fewest that it would need alone.
type Need struct{ Blocks, Fewest int }

// On returns the service of one of the calendar's days, without its transfers.
func (c *Calendar) On(d Day) *Service {
	s, index := *c.Service, map[int]int{}
	s.Trips, s.Links, s.Transfers = nil, nil, nil
	if len(d.Dates) > 0 {
		s.Date = d.Dates[0]
	}
	for _, trip := range d.Trips {
		if within(c.Service.Trips, trip) {
			index[trip], s.Trips = len(s.Trips), append(s.Trips, c.Service.Trips[trip])
		}
	}
	for _, link := range c.Service.Links {
		from, fromRuns := index[link.From]
		if to, toRuns := index[link.To]; fromRuns && toRuns {
			s.Links = append(s.Links, Link{from, to})
		}
	}
	return &s
}

// Cover finds blocks for all dates at once. Days that share no trip get their
// fewest. Where they share some, a day's best turn may be impossible on another,
// and the result is not proven. Turnaround.Today takes the shortest turn of any day.
func Cover(ctx context.Context, c *Calendar) (*Covering, error) {
	all, err := c.rules(ctx)
	if err != nil {
		return nil, err
	}
	covering, spread := &Covering{Needs: make([]Need, len(c.Days))}, newSpread(all, c.Days)
	var firstProof Proof
	for i, d := range c.Days {
		p, err := c.rulesOn(d, all).plan(ctx)
		if err != nil {
			return nil, err
		}
		if covering.Needs[i].Fewest = len(p.Blocks); i == 0 {
			firstProof, all.published = p.Proof, p.Service.Published()
		}
		spread.suggest(d, p.Blocks)
	}
	blocks, err := spread.blocks(ctx)
	if err != nil {
		return nil, err
	}
	covering.All = &Plan{Service: c.Service}
	for i, id := range all.blockIDs(blocks) {
		covering.All.Blocks = append(covering.All.Blocks, Block{ID: id, Trips: blocks[i]})
	}
	listed := map[Run]bool{}
	for i, d := range c.Days {
		p, blockOf, err := c.part(covering.All, d, all)
		if err != nil {
			return nil, fmt.Errorf("on %s: %w", p.Service.Date, err)
		}
		if covering.Needs[i].Blocks = len(p.Blocks); i == 0 {
			covering.First, p.Proof = p, firstProof
			p.Remarks = slices.DeleteFunc([]string{c.rulesOn(d, all).remarkOnAgencies(p)}, func(s string) bool { return s == "" })
		}
		for _, run := range p.Runs {
			if run = (Run{blockOf[run.Block], d.Trips[run.After], d.Trips[run.Before], run.Seconds}); !listed[run] {
				listed[run], covering.All.Runs = true, append(covering.All.Runs, run)
			}
		}
	}
	return covering, nil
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
	plain := *c.Service
	plain.Turnaround.Today = false
	all, err := newRules(ctx, &plain)
	if err != nil || !c.Service.Turnaround.Today {
		return all, err
	}
	all.turns, all.todaysRuns = map[fleetStop]int{}, map[fleetRun]int{}
	for _, d := range c.Days {
		r, err := newRules(ctx, c.On(d))
		if err != nil {
			return nil, err
		}
		keepLeast(all.turns, r.turns)
		keepLeast(all.todaysRuns, r.todaysRuns)
	}
	return all, nil
}

func keepLeast[K comparable](least, others map[K]int) {
	for key, value := range others {
		if known, ok := least[key]; !ok || value < known {
			least[key] = value
		}
	}
}

func (c *Calendar) rulesOn(d Day, all *rules) *rules {
	r := *all
	r.Service, r.published = c.On(d), Published{}
	_ = r.link() // some of links that were found sound
	return &r
}

// part checks and returns what runs on one day, and which of all blocks its own are.
func (c *Calendar) part(all *Plan, d Day, allRules *rules) (p *Plan, blockOf []int, err error) {
	r, index := c.rulesOn(d, allRules), slices.Repeat([]int{none}, len(c.Service.Trips))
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
	return r.describe(blocks, ids), blockOf, r.verifyBlocks(blocks)
}
