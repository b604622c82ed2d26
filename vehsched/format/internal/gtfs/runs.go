package gtfs

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
)

// run is one departure of a trip of the feed.
type run struct {
	trip  *trip
	start int
}

// dayOfService holds every departure of the days that were read.
type dayOfService struct {
	// ways group the runs of one route that serve the same stops, by start.
	// Only runs of one way can repeat each other.
	ways [][]run
	// promised are the trips with a headway but no exact times. Their bands are
	// in the service day's time, in order, and do not overlap.
	promised   []*trip
	duplicates int
}

// departures lays out the kept trips. With literal set, headways without exact
// times are taken as exact too.
func (f *feed) departures(literal bool) (*dayOfService, error) {
	d := &dayOfService{}
	index, total := map[string]int{}, 0
	for _, t := range f.trips {
		key := t.key(func(i int, c call) bool { return !c.pass || i == 0 || i == len(t.calls)-1 })
		way, known := index[key]
		if !known {
			way, index[key], d.ways = len(d.ways), len(d.ways), append(d.ways, nil)
		}
		var loose []band
		for _, b := range t.shiftedBands() {
			if !b.exact && !literal {
				loose = append(loose, b)
				continue
			}
			if total += (b.end-b.start)/b.headway + 1; total > maxRuns {
				return nil, fmt.Errorf("the day has more than the limit of %d departures", maxRuns)
			}
			for start := b.start; start < b.end; start += b.headway {
				d.ways[way] = append(d.ways[way], run{t, start})
			}
		}
		if t.bands = withoutGaps(loose); loose != nil {
			d.promised = append(d.promised, t)
		}
	}
	for i, way := range d.ways {
		slices.SortStableFunc(way, func(a, b run) int { return cmp.Or(a.start-b.start, a.trip.duration()-b.trip.duration()) })
		d.ways[i] = slices.CompactFunc(way, func(a, b run) bool { return a.start == b.start && a.trip.duration() == b.trip.duration() })
		d.duplicates += len(way) - len(d.ways[i])
	}
	return d, f.ctx.Err()
}

// key is equal for trips of one family of routes with the same chosen calls.
func (t *trip) key(chosen func(int, call) bool) string {
	key := append([]byte(t.route.family()), 0)
	for i, c := range t.calls {
		if chosen(i, c) {
			code := uint64(c.stop) << 1
			if c.pass && i > 0 && i < len(t.calls)-1 {
				code++
			}
			key = binary.AppendUvarint(key, code)
		}
	}
	return string(key)
}

// shiftedBands returns the bands of all the trip's days. A trip that is not in
// frequencies.txt has one band with one departure.
func (t *trip) shiftedBands() []band {
	own := t.bands
	if own == nil {
		start := int(t.first().departure)
		own = []band{{start: start, end: start + 1, headway: wholeDay, exact: true}}
	}
	var bands []band
	for _, shift := range t.shifts {
		for _, b := range own {
			bands = append(bands, band{b.start + shift, b.end + shift, b.headway, b.exact})
		}
	}
	return bands
}

// withoutGaps sorts bands, cuts overlaps, and closes the gaps that arise where
// a band ends at 10:59, or with its last departure.
func withoutGaps(bands []band) []band {
	slices.SortStableFunc(bands, func(a, b band) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	for i := 1; i < len(bands); i++ {
		if before := &bands[i-1]; bands[i].start-before.end <= max(before.headway, minute) {
			before.end = bands[i].start
		}
	}
	return bands
}

// promise returns how many trips a headway gives in the window, rounded down,
// and the first departure. Whole says that the service lasts all through it.
func (t *trip) promise(w window) (trips, start int, whole bool) {
	const roundingError = 1e-9
	rate, covered := 0.0, 0
	for _, b := range t.bands {
		from, until := max(b.start, w.from), min(b.end, w.from+w.period)
		if from >= until {
			continue
		}
		if covered == 0 {
			start = b.start + (from-b.start+b.headway-1)/b.headway*b.headway
		}
		rate, covered = rate+float64(until-from)/float64(b.headway), covered+until-from
	}
	if whole = covered >= w.period-minute; whole {
		rate *= float64(w.period) / float64(covered)
	}
	if trips = int(rate + roundingError); trips == 0 && covered > 0 {
		return 1, start, false
	}
	return trips, start, whole
}
