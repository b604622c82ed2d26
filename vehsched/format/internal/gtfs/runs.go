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

func (r run) end() int { return r.start + r.trip.duration() }

// dayOfService holds every departure of the days that were read.
type dayOfService struct {
	// ways group the runs of one route that serve the same stops, by start.
	// Only runs of one way can repeat each other.
	ways       [][]run
	promised   []promise
	duplicates int
}

// departures lays out the kept trips. With literal set, headways without exact
// times are taken as exact too.
func (f *feed) departures(literal bool) (*dayOfService, error) {
	d, total := &dayOfService{}, 0
	exact := func(b band) bool { return b.exact || literal }
	for _, trips := range tripsByWay(f.trips) {
		var runs []run
		var stretches []stretch
		for _, t := range trips {
			for _, shift := range t.shifts {
				for _, start := range t.startsIn(exact) {
					runs = append(runs, run{t, start + shift})
				}
				for _, b := range t.bands {
					if !exact(b) {
						stretches = append(stretches, stretch{band{b.start + shift, b.end + shift, b.headway, false}, t})
					}
				}
			}
		}
		if total += len(runs); total > maxRuns {
			return nil, fmt.Errorf("the day has more than the limit of %d departures", maxRuns)
		}
		slices.SortStableFunc(runs, func(a, b run) int { return cmp.Or(a.start-b.start, compareTwins(a.trip, b.trip)) })
		distinct := slices.CompactFunc(runs, func(a, b run) bool { return a.start == b.start && a.trip.duplicates(b.trip) })
		promises, repeated := promisesOf(stretches)
		d.ways, d.promised = append(d.ways, distinct), append(d.promised, promises...)
		d.duplicates += len(runs) - len(distinct) + repeated
	}
	return d, f.ctx.Err()
}

func tripsByWay(trips []*trip) (ways [][]*trip) {
	index := map[string]int{}
	for _, t := range trips {
		key := t.key(func(i int, c call) bool { return !c.pass || i == 0 || i == len(t.calls)-1 })
		way, known := index[key]
		if !known {
			way, index[key], ways = len(ways), len(ways), append(ways, nil)
		}
		ways[way] = append(ways[way], t)
	}
	return ways
}

// duplicates reports whether two trips of one way that leave together are one
// vehicle. In different blocks they are two, such as a bus and its relief.
func (t *trip) duplicates(other *trip) bool {
	return t.duration() == other.duration() && t.route.label() == other.route.label() &&
		(t.block == other.block || t.block == "" || other.block == "")
}

// compareTwins puts duplicates next to each other, those without a block last.
func compareTwins(a, b *trip) int {
	return cmp.Or(a.duration()-b.duration(), cmp.Compare(a.route.label(), b.route.label()), cmp.Compare(b.block, a.block))
}

// findNumberedRoutes marks the routes whose name is only that of a train: it
// runs no way twice a day. Only together can they show a clock face.
func (f *feed) findNumberedRoutes() {
	repeats := map[string]bool{}
	for _, trips := range tripsByWay(f.trips) {
		if slices.ContainsFunc(trips, func(t *trip) bool { return t.bands != nil || t.first().departure != trips[0].first().departure }) {
			repeats[trips[0].route.family()] = true
		}
	}
	for _, r := range f.routes {
		r.numbered = !repeats[r.family()]
	}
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
