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
	links := linker{Day: d, after: map[int][]int{}, before: map[int][]int{}, meet: map[[2]*service]bool{}}
	stopless := 0
	for _, row := range d.feed.transfers {
		switch {
		case row.kind >= inSeatTransfer:
			links.add(row.from.trip, row.to.trip)
		case row.from.stop != noStop && row.to.stop != noStop:
			d.addTransfer(row)
		case row.kind == timedTransfer:
			stopless++
		}
	}
	d.holdOutsideLinks()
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

// holdOutsideLinks keeps a trip from moving towards one that it is linked to on another date, whose times were not read.
func (d *Day) holdOutsideLinks() {
	var held []string
	for i, t := range d.trips {
		if !t.ledInto && !t.leadsOn {
			continue
		}
		leeway := &dayplan.Leeway{Earlier: wholeDay, Later: wholeDay}
		if t.ledInto {
			leeway.Earlier = 0
		}
		if t.leadsOn {
			leeway.Later = 0
		}
		d.Service.Trips[i].Leeway = leeway
		held = append(held, t.id)
	}
	if held != nil {
		d.Notef("transfers.txt links %s to trips of other dates or routes, towards which no shift moves them: %s",
			words.Count(len(held), "trip"), words.List(slices.Compact(held), mostExamples))
	}
}

func (d *Day) addTransfer(row transfer) {
	kind := dayplan.Possible
	switch row.kind {
	case timedTransfer:
		kind = dayplan.Timed
	case forbiddenTransfer:
		kind = dayplan.Impossible
	}
	fromRoute, fromTrip, fromRuns := d.transferEnd(row.from)
	toRoute, toTrip, toRuns := d.transferEnd(row.to)
	if fromRuns && toRuns {
		d.Service.Transfers = append(d.Service.Transfers, dayplan.Transfer{
			FromStop: int(row.from.stop), ToStop: int(row.to.stop),
			FromRoute: fromRoute, ToRoute: toRoute, FromTrip: fromTrip, ToTrip: toTrip, Least: row.least, Kind: kind,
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

// linker keeps the first link after each trip, and the first before it. Others may join it to trips of other dates.
type linker struct {
	*Day
	after, before      map[int][]int
	meet               map[[2]*service]bool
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
		if slices.Contains(l.after[a], b) {
			return
		}
		if l.clashes(l.after[a], b) || l.clashes(l.before[b], a) {
			l.coupled = append(l.coupled, name)
			return
		}
		l.after[a] = append(l.after[a], b)
		l.before[b] = append(l.before[b], a)
		s.Links = append(s.Links, dayplan.Link{From: a, To: b})
		rest = rest[at+1:]
	}
}

// clashes reports whether a trip runs on a date with one of those that have its place in a link already.
func (l *linker) clashes(linked []int, trip int) bool {
	return slices.ContainsFunc(linked, func(other int) bool {
		return !l.feed.allDates || l.shareDate(l.trips[other].service, l.trips[trip].service)
	})
}

func (l *linker) shareDate(a, b *service) bool {
	pair := [2]*service{a, b}
	if _, known := l.meet[pair]; !known {
		l.meet[pair] = false
		for date := range a.dates() {
			if b.runsOn(date) {
				l.meet[pair] = true
				break
			}
		}
	}
	return l.meet[pair]
}
