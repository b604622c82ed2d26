package gtfs

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// mendTrips orders each trip's calls, fills in empty times, and drops the
// trips that cannot be mended.
func (f *feed) mendTrips() {
	for _, t := range f.trips {
		if t.flaw == "" {
			t.flaw = f.mend(t)
		}
	}
	f.dropFlawed()
}

func (f *feed) mend(t *trip) (flaw string) {
	slices.SortStableFunc(t.calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
	rows := len(t.calls)
	t.calls = slices.Compact(t.calls)
	f.repeats[callLayout.file] += rows - len(t.calls)
	if len(t.calls) < 2 {
		return "it has fewer than two stop times"
	}
	if t.first().departure == noTime || t.last().arrival == noTime {
		return "its first or last stop has no time"
	}
	t.calls[0].arrival, t.calls[len(t.calls)-1].departure = t.first().departure, t.last().arrival
	timed := 0
	for i := 1; i < len(t.calls); i++ {
		c := &t.calls[i]
		if c.sequence == t.calls[i-1].sequence {
			return "two different stop times have one stop_sequence"
		}
		if c.arrival == noTime {
			continue
		}
		c.arrival = pastMidnight(c.arrival, t.calls[timed].departure)
		c.departure = pastMidnight(c.departure, c.arrival)
		if c.arrival < t.calls[timed].departure || c.departure < c.arrival {
			return "its times run backwards"
		}
		f.interpolate(t.calls[timed : i+1])
		timed = i
	}
	return ""
}

// pastMidnight mends a feed that follows 23:58 with 00:03.
func pastMidnight(time, before int32) int32 {
	if time < before-wholeDay/2 {
		return time + wholeDay
	}
	return time
}

// interpolate times the calls between the first and the last by the straight
// distances, or evenly where a stop has no position.
func (f *feed) interpolate(calls []call) {
	last := len(calls) - 1
	if last < 2 {
		return
	}
	placed := !slices.ContainsFunc(calls, func(c call) bool { return !f.stops[c.stop].placed })
	along := make([]float64, len(calls))
	for i := 1; i <= last; i++ {
		along[i] = along[i-1] + 1
		if placed {
			along[i] += f.stops[calls[i-1].stop].point.Metres(f.stops[calls[i].stop].point)
		}
	}
	span := float64(calls[last].arrival - calls[0].departure)
	for i := 1; i < last; i++ {
		calls[i].arrival = calls[0].departure + int32(span*along[i]/along[last]+0.5)
		calls[i].departure = calls[i].arrival
	}
	f.interpolated += last - 1
}

// moveCalls puts each call at the stop that stands for its own, and makes one
// call of those that then follow each other at the same stop.
func (f *feed) moveCalls(to []int32) {
	for _, t := range f.trips {
		departure, arrival := t.first().departure, t.last().arrival
		joined := t.calls[:0]
		for _, c := range t.calls {
			c.stop = to[c.stop]
			if last := len(joined) - 1; last >= 0 && joined[last].stop == c.stop {
				joined[last].departure, joined[last].pass = c.departure, joined[last].pass && c.pass
			} else {
				joined = append(joined, c)
			}
		}
		t.calls = joined
		t.calls[0].departure, t.calls[len(joined)-1].arrival = departure, arrival
		if len(joined) < 2 {
			t.flaw = "it never leaves one station"
		}
	}
	f.dropFlawed()
}

func (f *feed) dropFlawed() {
	flawed := map[string][]string{}
	f.trips = slices.DeleteFunc(f.trips, func(t *trip) bool {
		if t.flaw != "" {
			flawed[t.flaw] = append(flawed[t.flaw], t.id)
		}
		return t.flaw != ""
	})
	for i, flaw := range slices.Sorted(maps.Keys(flawed)) {
		if i == mostReasons {
			f.in.Warnf("left out more trips, for %s of this kind", words.Count(len(flawed)-i, "other reason"))
			break
		}
		f.in.Warnf("left out %s (%s): %s", words.Count(len(flawed[flaw]), "trip"), source.List(flawed[flaw], mostExamples), flaw)
	}
}
