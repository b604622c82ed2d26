package day

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Split gives every day its fewest blocks, by running a trip in different blocks on
// different dates. Since a trip has one block, it gets a copy for each further one.
// A copy's ID is the trip's, an @ and its first date. Days that have their fewest
// keep their blocks, and the others change only the turns that save a vehicle.
func (covering *Covering) Split(ctx context.Context) (*Covering, error) {
	if covering == nil || covering.All == nil || covering.All.allDates == nil || covering.All.CopyOf != nil {
		return nil, errors.New("only the result of Cover can be split")
	}
	if !slices.ContainsFunc(covering.Needs, func(n Need) bool { return n.Blocks > n.Fewest }) {
		return covering, nil
	}
	s := newSplitter(covering.All)
	next := 0
	err := covering.All.ByDay(func(d Day, part *Plan) error {
		blocks, err := covering.fewestOn(ctx, next, part)
		if err != nil {
			return err
		}
		s.addDay(d, blocks)
		next++
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return s.covering(covering.Needs, covering.First)
}

// fewestOn returns the fewest blocks for one of the days, near to its part of the covering.
func (covering *Covering) fewestOn(ctx context.Context, day int, part *Plan) ([]Block, error) {
	if need := covering.Needs[day]; need.Blocks <= need.Fewest {
		return part.Blocks, nil
	}
	if covering.alone != nil {
		return fewerBlocks(part, &Plan{Service: part.Service, Blocks: covering.alone[day]}), nil
	}
	// With depot tables, range and capacities hold for whole blocks, so the turns of two plans cannot be mixed.
	alone, err := part.rules.plan(ctx)
	if err != nil {
		return nil, err
	}
	return alone.Blocks, nil
}

// covering verifies the blocks of all days that were added. The first day has the bounds of another plan.
func (s *splitter) covering(needs []Need, first *Plan) (*Covering, error) {
	whole, err := s.plan()
	if err != nil {
		return nil, err
	}
	split, err := checkedCovering(whole, needs, first)
	if err != nil {
		return nil, internal(err)
	}
	originals := len(slices.Compact(slices.Sorted(slices.Values(whole.CopyOf))))
	split.First.Remarks = append(split.First.Remarks, fmt.Sprintf("%d of %s run in different blocks on different dates, and are written as %d",
		originals, words.Count(len(s.unsplit.Service.Trips), "trip"), originals+len(whole.CopyOf)))
	return split, nil
}

// fewerBlocks returns as few blocks as best has, with most turns of a plan of the same day.
//
// Turns are a matching of trips, and two matchings differ by alternating paths and cycles.
// Only a path that starts and ends with a turn of best saves a vehicle, so only those are taken.
func fewerBlocks(p, best *Plan) []Block {
	next, before := successors(p)
	bestNext, _ := successors(best)
	for start := range next {
		if next[start] != none {
			continue
		}
		path := []int{start}
		last := start
		for bestNext[last] != none && before[bestNext[last]] != none {
			last = before[bestNext[last]]
			path = append(path, last)
		}
		if bestNext[last] == none {
			continue
		}
		for _, trip := range path {
			next[trip] = bestNext[trip]
			before[next[trip]] = trip
		}
	}
	var blocks []Block
	for first := range next {
		if before[first] != none {
			continue
		}
		var block Block
		for trip := first; trip != none; trip = next[trip] {
			block.Trips = append(block.Trips, trip)
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// successors returns the trip after each in its block, and the one before.
func successors(p *Plan) (next, before []int) {
	next = slices.Repeat([]int{none}, len(p.Service.Trips))
	before = slices.Clone(next)
	for _, block := range p.Blocks {
		for i, trip := range block.Trips[1:] {
			next[block.Trips[i]] = trip
			before[trip] = block.Trips[i]
		}
	}
	return next, before
}

// splitter puts the blocks of single days together into blocks for all dates.
type splitter struct {
	unsplit  *Plan
	calendar *Calendar
	blocks   []Block
	copyOf   []int
	versions [][]version // by original trip; the first is the trip itself
	home     []int       // by original trip: its block before the split
}

// version is a trip of the split calendar, with what sets it apart from the other versions of its original.
type version struct {
	trip, block int
	visitsDepot bool
}

func newSplitter(unsplit *Plan) *splitter {
	service := *unsplit.Service
	service.Trips = slices.Clone(service.Trips)
	s := &splitter{unsplit: unsplit, calendar: &Calendar{Service: &service}}
	s.versions = make([][]version, len(service.Trips))
	s.home = make([]int, len(service.Trips))
	for i, block := range unsplit.Blocks {
		s.blocks = append(s.blocks, Block{Depot: block.Depot, Vehicle: block.Vehicle})
		for _, trip := range block.Trips {
			s.home[trip] = i
		}
	}
	return s
}

// addDay takes a day's blocks, whose trips count within the day.
func (s *splitter) addDay(d Day, blocks []Block) {
	own := Day{Dates: d.Dates, Trips: make([]int, len(d.Trips))}
	for i, joined := range s.match(d, blocks) {
		for _, trip := range blocks[i].Trips {
			wanted := version{block: joined, visitsDepot: slices.Contains(blocks[i].DepotVisits, trip)}
			own.Trips[trip] = s.tripFor(d, d.Trips[trip], wanted)
		}
	}
	s.calendar.Days = append(s.calendar.Days, own)
}

// match gives each block of a day another of the blocks for all dates: the one that
// most of its trips are in already, since the others then need a copy.
func (s *splitter) match(d Day, blocks []Block) []int {
	type pair struct{ own, joined int }
	shared := map[pair]int{}
	for i, block := range blocks {
		for _, trip := range block.Trips {
			original := d.Trips[trip]
			if s.versions[original] == nil {
				shared[pair{i, s.home[original]}]++
			}
			for _, v := range s.versions[original] {
				shared[pair{i, v.block}]++
			}
		}
	}
	mostFirst := slices.SortedFunc(maps.Keys(shared), func(a, b pair) int {
		return cmp.Or(shared[b]-shared[a], a.own-b.own, a.joined-b.joined)
	})
	matched := slices.Repeat([]int{none}, len(blocks))
	taken := map[int]bool{}
	for _, p := range mostFirst {
		alike := blocks[p.own].Depot == s.blocks[p.joined].Depot && blocks[p.own].Vehicle == s.blocks[p.joined].Vehicle
		if matched[p.own] == none && !taken[p.joined] && alike {
			matched[p.own] = p.joined
			taken[p.joined] = true
		}
	}
	for i, block := range blocks {
		if matched[i] == none {
			matched[i] = len(s.blocks)
			s.blocks = append(s.blocks, Block{Depot: block.Depot, Vehicle: block.Vehicle})
		}
	}
	return matched
}

// tripFor returns the wanted version of a trip, and makes it if there is none.
func (s *splitter) tripFor(d Day, original int, wanted version) int {
	for _, v := range s.versions[original] {
		if v.block == wanted.block && v.visitsDepot == wanted.visitsDepot {
			return v.trip
		}
	}
	wanted.trip = original
	if service := s.calendar.Service; s.versions[original] != nil {
		wanted.trip = len(service.Trips)
		copied := service.Trips[original]
		copied.ID += "@" + s.nameOf(d)
		service.Trips = append(service.Trips, copied)
		s.copyOf = append(s.copyOf, original)
	}
	s.versions[original] = append(s.versions[original], wanted)
	block := &s.blocks[wanted.block]
	block.Trips = append(block.Trips, wanted.trip)
	if wanted.visitsDepot {
		block.DepotVisits = append(block.DepotVisits, wanted.trip)
	}
	return wanted.trip
}

// nameOf returns the first date of the day that is being added, or else its number.
func (s *splitter) nameOf(d Day) string {
	if len(d.Dates) == 0 {
		return strconv.Itoa(len(s.calendar.Days))
	}
	return strings.ReplaceAll(d.Dates[0], "-", "")
}

func (s *splitter) original(trip int) int {
	if trip < len(s.versions) {
		return trip
	}
	return s.copyOf[trip-len(s.versions)]
}

// plan returns the blocks for all dates, which have yet to be verified.
func (s *splitter) plan() (*Plan, error) {
	service := s.calendar.Service
	service.Links = s.amongCopies(service.Links)
	service.Fixed = s.amongCopies(service.Fixed)
	service.Forbidden = s.amongCopies(service.Forbidden)
	if service.HasDepotTables() { // shapes know only the originals
		km := newLengths(s.unsplit.Service)
		for trip := len(s.versions); trip < len(service.Trips); trip++ {
			service.Trips[trip].Km = km.tripKm(s.original(trip))
		}
	}
	plain := *service
	plain.Links = nil
	plain.Fixed = nil
	all, err := rulesFrom(&plain, s.unsplit.allDates.practice)
	if err != nil {
		return nil, err
	}
	all.published = s.unsplit.allDates.published
	whole := &Plan{Service: service, Calendar: s.calendar, CopyOf: append([]int{}, s.copyOf...), allDates: all}
	whole.Blocks = slices.DeleteFunc(s.blocks, func(b Block) bool { return b.Trips == nil })
	var trips [][]int
	for _, block := range whole.Blocks {
		slices.SortFunc(block.Trips, func(a, b int) int { return cmp.Or(service.byTime(s.original(a), s.original(b)), a-b) })
		trips = append(trips, block.Trips)
	}
	for i, id := range all.blockIDs(trips) {
		whole.Blocks[i].ID = id
	}
	return whole, nil
}

// amongCopies returns the turns between those versions of their trips that run on the same day.
func (s *splitter) amongCopies(turns []Link) []Link {
	if turns == nil {
		return nil
	}
	var copied []Link
	listed := map[Link]bool{}
	for _, d := range s.calendar.Days {
		running := slices.Repeat([]int{none}, len(s.versions))
		for _, trip := range d.Trips {
			running[s.original(trip)] = trip
		}
		for _, turn := range turns {
			own := Link{From: running[turn.From], To: running[turn.To]}
			if own.From != none && own.To != none && !listed[own] {
				listed[own] = true
				copied = append(copied, own)
			}
		}
	}
	return copied
}
