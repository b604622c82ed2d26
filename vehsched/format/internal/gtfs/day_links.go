package gtfs

import (
	"cmp"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var dayBlockLayout = layout{
	file: tripLayout.file, required: 2, mostRows: maxTrips,
	columns: []string{"trip_id", "service_id", "block_id"},
}

// scanAgain reads a file whose warnings have been given already.
func (f *feed) scanAgain(l layout, visit func(cells []string) error) error {
	quiet := *f
	quiet.in = &source.Input{}
	return quiet.scan(l, visit)
}

// addBlocks reads block_id. An ID is taken if a trip that keeps it can run on a
// date with one of ours, since the two might then overlap.
func (d *Day) addBlocks() error {
	s, meets := d.Service, d.meetsOurDates()
	s.TakenBlockIDs, d.otherTripIDs = map[string]bool{}, map[string]bool{}
	return d.feed.scanAgain(dayBlockLayout, func(cells []string) error {
		block, trips := cells[2], d.byRow[d.feed.tripIndex[cells[0]]]
		for _, trip := range trips {
			s.Trips[trip].Block = cmp.Or(s.Trips[trip].Block, block)
		}
		if strings.Contains(cells[0], copyMark) {
			d.otherTripIDs[cells[0]] = true
		}
		if block != "" && trips == nil && meets(d.feed.services[cells[1]]) {
			s.TakenBlockIDs[block] = true
		}
		return nil
	})
}

func (d *Day) addTransfers() error {
	links := linker{Day: d, after: map[int]int{}, before: map[int]bool{}}
	stopless := 0
	for _, row := range d.feed.transfers {
		if row.kind >= inSeatTransfer {
			links.add(row.from.trip, row.to.trip)
		} else if row.kind == timedTransfer && (row.from.stop == noStop || row.to.stop == noStop) {
			stopless++
		} else if row.kind == timedTransfer {
			d.addTimed(row)
		}
	}
	if stopless > 0 {
		d.Warnf("transfers.txt has %s without two stops, which %s cannot hold", words.Count(stopless, "timed transfer"), notice.Set("keep"))
	}
	if links.coupled != nil {
		d.Warnf("a vehicle is neither split nor coupled, so these links of transfers.txt were left out: %s", words.List(links.coupled, mostExamples))
	}
	if links.backwards != nil {
		d.Warnf("these links of transfers.txt lead to an earlier trip, perhaps of the next day, and were left out: %s", words.List(links.backwards, mostExamples))
	}
	return nil
}

func (d *Day) addTimed(row transfer) {
	fromRoute, fromTrip, fromRuns := d.transferEnd(row.from)
	toRoute, toTrip, toRuns := d.transferEnd(row.to)
	if fromRuns && toRuns {
		d.Service.Transfers = append(d.Service.Transfers, dayplan.Transfer{
			FromStop: int(row.from.stop), ToStop: int(row.to.stop),
			FromRoute: fromRoute, ToRoute: toRoute, FromTrip: fromTrip, ToTrip: toTrip, Least: row.least,
		})
	}
}

// transferEnd returns what one end of a transfer names, and whether that runs on the day.
func (d *Day) transferEnd(end transferEnd) (route, trip int, runs bool) {
	switch trips := d.byRow[end.trip]; {
	case len(trips) == 1:
		return dayplan.Any, trips[0], true
	case len(trips) > 1:
		return d.Service.Trips[trips[0]].Route, dayplan.Any, true
	case end.trip != nil || end.route == nil:
		return dayplan.Any, dayplan.Any, end.trip == nil
	}
	route, runs = d.routeAt[end.route]
	return route, dayplan.Any, runs
}

// linker keeps the first link after each trip, and the first before it.
type linker struct {
	*Day
	after              map[int]int
	before             map[int]bool
	coupled, backwards []string
}

// add links each departure of one row to the next free one of the other.
func (l *linker) add(from, to *trip) {
	if l.byRow[from] == nil || l.byRow[to] == nil {
		return
	}
	s, name, rest := l.Service, from.id+" to "+to.id, l.byRow[to]
	for i, a := range l.byRow[from] {
		at := slices.IndexFunc(rest, func(b int) bool {
			return s.Trips[b].Departure >= s.Trips[a].Arrival() && (s.Trips[b].Arrival() > s.Trips[a].Departure || b > a)
		})
		if at < 0 {
			if i == 0 {
				l.backwards = append(l.backwards, name)
			}
			return
		}
		b := rest[at]
		if known, linked := l.after[a]; linked && known == b {
			return
		} else if l.clashes(a, b) {
			l.coupled = append(l.coupled, name)
			return
		}
		l.after[a], l.before[b], rest = b, true, rest[at+1:]
		s.Links = append(s.Links, dayplan.Link{From: a, To: b})
	}
}

func (l *linker) clashes(a, b int) bool {
	_, linked := l.after[a]
	return linked || l.before[b]
}
