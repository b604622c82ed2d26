package gtfs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// occupied is the time for which a trip has its vehicle, as MobilityData's GTFS validator sees it.
type occupied struct {
	firstArrival, firstDeparture, lastArrival, lastDeparture int
}

func occupiedBy(t dayplan.Trip) occupied {
	return occupied{t.Departure - t.StayBefore, t.Departure, t.Arrival(), t.Arrival() + t.StayAfter}
}

func (a occupied) compare(b occupied) int {
	return cmp.Or(a.firstArrival-b.firstArrival, a.lastDeparture-b.lastDeparture)
}

// overlaps is the error block_trips_with_overlapping_stop_times. Two trips may describe the same stay.
func (a occupied) overlaps(b occupied) bool {
	if a.compare(b) > 0 {
		return b.overlaps(a)
	}
	return a.lastDeparture > b.firstArrival && (a.lastArrival != b.firstArrival || a.lastDeparture != b.firstDeparture)
}

// separateOverlaps makes sure that no date has an overlap that the input did not have. The rules of a
// day rule most out, but a link or a fixed turn overrules them. The later trip then gets an ID of its own.
func (w *writeBack) separateOverlaps() {
	var separated []string
	taken := maps.Clone(w.Service.TakenBlockIDs)
	for trip, block := range w.blockOf {
		taken[block] = true
		taken[w.planned[trip].Block] = true
	}
	for _, block := range w.plan.Blocks {
		trips := slices.SortedStableFunc(slices.Values(block.Trips), func(a, b int) int {
			return occupiedBy(w.planned[a]).compare(occupiedBy(w.planned[b]))
		})
		for i, a := range trips {
			for _, b := range trips[i+1:] {
				if w.blockOf[a] != block.ID || occupiedBy(w.planned[a]).lastDeparture <= occupiedBy(w.planned[b]).firstArrival {
					break
				}
				if w.blockOf[b] == block.ID && w.overlapAnew(a, b) {
					w.blockOf[b] = freeID("apart", func(id string) bool { return taken[id] })
					taken[w.blockOf[b]] = true
					separated = append(separated, w.planned[b].ID)
				}
			}
		}
	}
	if separated != nil {
		w.warnings = append(w.warnings, fmt.Sprintf("GTFS lets no two trips of a block overlap, stays at their ends included, so in the feed "+
			"these have a block_id of their own: %s; blocks.csv has their vehicles", words.List(separated, mostExamples)))
	}
}

func (w *writeBack) overlapAnew(a, b int) bool {
	if !occupiedBy(w.planned[a]).overlaps(occupiedBy(w.planned[b])) || !w.runTogether(a, b) {
		return false
	}
	before := w.Service.Trips[w.original(a)]
	after := w.Service.Trips[w.original(b)]
	wereRows := w.trips[a].bands == nil && w.trips[b].bands == nil
	return !wereRows || before.Block == "" || before.Block != after.Block || !occupiedBy(before).overlaps(occupiedBy(after))
}

// noteMixedTypes says where blocks may draw the warning inconsistent_route_type_for_block_id.
func (d *Day) noteMixedTypes() {
	types := make([][]int, len(d.Service.Fleets))
	for r, at := range d.routeAt {
		if fleet := d.Service.Routes[at].Fleet; !slices.Contains(types[fleet], r.Type) {
			types[fleet] = append(types[fleet], r.Type)
		}
	}
	for _, mixed := range types {
		if len(mixed) > 1 {
			d.Notef("the route types %s share vehicles, and MobilityData's validator warns of a block with several; %s keeps them apart",
				typeNumbers(mixed), notice.Set("fleets", "route"))
		}
	}
}

func typeNumbers(types []int) string {
	var numbers []string
	for _, number := range slices.Sorted(slices.Values(types)) {
		numbers = append(numbers, strconv.Itoa(number))
	}
	return words.And(numbers, mostExamples)
}

// warnOfMixedTypes names the blocks that draw that warning, unless they are as they were published.
func (w *writeBack) warnOfMixedTypes() {
	var mixed []string
	for _, block := range w.plan.Blocks {
		otherType := func(trip int) bool { return w.trips[trip].route.Type != w.trips[block.Trips[0]].route.Type }
		changed := func(trip int) bool { return w.planned[trip].Block != block.ID }
		if slices.ContainsFunc(block.Trips, otherType) && slices.ContainsFunc(block.Trips, changed) {
			mixed = append(mixed, block.ID)
		}
	}
	w.warnings = append(w.warnings, aboutMixedTypes(mixed)...)
}

// mixedBlocks is the same for a period that is written as a feed.
func (t *tables) mixedBlocks() []string {
	types := map[string]int{}
	for _, r := range t.routeList {
		types[r.ID] = r.Type
	}
	typeOf := func(d departure) int { return types[t.routeOf[t.model.RouteOf(d.trip).Line]] }
	var mixed []string
	for i := 1; i < len(t.departures); i++ {
		before := t.departures[i-1]
		d := t.departures[i]
		if before.vehicle == d.vehicle && typeOf(before) != typeOf(d) {
			mixed = append(mixed, strconv.Itoa(d.vehicle))
		}
	}
	return slices.Compact(mixed)
}

func aboutMixedTypes(blocks []string) []string {
	if len(blocks) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("MobilityData's validator will warn of %s with more than one route_type: %s",
		words.Count(len(blocks), "block"), words.List(blocks, mostExamples))}
}
