package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

var frequencyLayout = layout{
	file: "frequencies.txt", optional: true, required: 4, mostRows: maxTrips,
	columns: []string{"trip_id", "start_time", "end_time", "headway_secs", "exact_times"},
}

// band is a row of frequencies.txt. Trips leave from its start up to, but not at, its end.
type band struct {
	start, end, headway int
	exact               bool
}

func (b band) approximate() bool { return !b.exact }

func (b band) departures() int { return (b.end - b.start + b.headway - 1) / b.headway }

func (f *feed) readFrequencies() error {
	departures := 0
	err := f.scan(frequencyLayout, func(cells []string) error {
		t := f.tripOfDay(frequencyLayout, cells[0])
		if t == nil {
			return nil
		}
		b, err := parseBand(cells)
		if err != nil {
			return err
		}
		if departures += b.departures() + 1; departures > maxRuns {
			return fmt.Errorf("the day has more than the limit of %d departures", maxRuns)
		}
		t.bands = append(t.bands, b)
		return nil
	})
	for _, t := range f.trips {
		if t.bands != nil && err == nil {
			f.settleBands(t)
		}
	}
	return err
}

func parseBand(cells []string) (band, error) {
	start, startErr := parseTime("start_time", cells[1])
	end, endErr := parseTime("end_time", cells[2])
	headway, headwayErr := parseWhole("headway_secs", cells[3])
	if err := cmp.Or(startErr, endErr, headwayErr); err != nil {
		return band{}, err
	}
	if start == noTime || end == noTime || headway <= 0 && start != end {
		return band{}, errors.New("a row needs a start_time, an end_time and a headway_secs above 0")
	}
	if end < start {
		end += wholeDay
	}
	if end < start {
		return band{}, errors.New("end_time lies before start_time")
	}
	return band{start, end, max(headway, 1), isOne(cells[4])}, nil
}

// settleBands orders a trip's bands, and mends the empty and overlapping ones
// that GTFS forbids and feeds have.
func (f *feed) settleBands(t *trip) {
	rows := len(t.bands)
	slices.SortFunc(t.bands, func(a, b band) int { return cmp.Or(a.start-b.start, b.end-a.end, a.headway-b.headway) })
	t.bands = slices.Compact(t.bands)
	f.repeats[frequencyLayout.file] += rows - len(t.bands)

	var settled []band
	covered, empty, overlap := noTime, false, false
	for _, b := range t.bands {
		if b.start == b.end {
			empty = true
			if b.start <= covered {
				continue
			}
			b = band{b.start, b.start + 1, wholeDay, true}
		}
		overlap = overlap || b.start < covered
		settled, covered = append(settled, b), max(covered, b.end)
	}
	if empty {
		f.doubt(t, "a row of frequencies.txt ends when it starts; it is one departure, unless another row covers that time")
	}
	if overlap {
		f.doubt(t, "rows of frequencies.txt overlap; the shortest headway holds there, and every exact time runs")
		settled = shortestHeadways(settled)
	}
	t.bands = settled
}

// shortestHeadways cuts each band without exact times where one with a shorter headway holds.
func shortestHeadways(bands []band) []band {
	slices.SortStableFunc(bands, func(a, b band) int { return a.headway - b.headway })
	var pieces []band // by start
	for _, b := range bands {
		for _, taken := range slices.Clone(pieces) {
			if b.exact || taken.end <= b.start || b.end <= taken.start {
				continue
			}
			if b.start < taken.start {
				pieces = append(pieces, band{b.start, taken.start, b.headway, false})
			}
			b.start = taken.end
		}
		if b.start < b.end {
			pieces = append(pieces, b)
		}
		slices.SortStableFunc(pieces, func(a, b band) int { return a.start - b.start })
	}
	return pieces
}

// starts returns the trip's departures on its own service day, in order. It
// takes every headway as exact.
func (t *trip) starts() []int { return t.startsIn(func(band) bool { return true }) }

// startsIn leaves out the departures of the bands that are not chosen.
func (t *trip) startsIn(chosen func(band) bool) []int {
	if t.bands == nil {
		return []int{int(t.first().departure)}
	}
	var starts []int
	for _, b := range t.bands {
		for start := b.start; start < b.end && chosen(b); start += b.headway {
			starts = append(starts, start)
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}
