package day

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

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
