package gtfs

import (
	"cmp"
	"slices"
	"strconv"
)

// mendTrips orders each trip's calls, fills in empty times, and drops the
// trips that cannot be mended.
func (f *feed) mendTrips() error {
	for _, t := range f.trips {
		t.flaw = f.mend(t)
	}
	if err := f.refuseLosses(); err != nil {
		return err
	}
	f.dropFlawed()
	return nil
}

func (f *feed) mend(t *trip) (flaw string) {
	slices.SortStableFunc(t.calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
	rows := len(t.calls)
	t.calls = slices.Compact(t.calls)
	f.repeats[callLayout.file] += rows - len(t.calls)
	if flaw := f.dropOnDemand(t); flaw != "" {
		return flaw
	}
	if t.first().departure == noTime || t.last().arrival == noTime {
		return "its first or last stop has no time"
	}
	for i, c := range t.calls {
		if i > 0 && c.sequence == t.calls[i-1].sequence {
			return "two different stop times have one stop_sequence"
		}
		if s := &f.stops[c.stop]; s.unlisted {
			f.doubt(t, "it calls at "+strconv.Quote(s.id)+", which is not in stops.txt and so has no position or station")
		}
	}
	if flaw := f.mendTimes(t); flaw != "" {
		return flaw
	}
	f.doubtSpeed(t)
	return ""
}

// dropOnDemand leaves the timed part of a trip. A detour on demand between two
// timed stops takes no more than their times allow.
func (f *feed) dropOnDemand(t *trip) (flaw string) {
	flexible := func(c call) bool { return c.stop == onDemand }
	rows := len(t.calls)
	atEnd := rows > 0 && (flexible(t.first()) || flexible(t.last()))
	t.calls = slices.DeleteFunc(t.calls, flexible)
	timed := func(c call) bool { return c.arrival != noTime }
	if atEnd {
		for len(t.calls) > 0 && !timed(t.first()) {
			t.calls = t.calls[1:]
		}
		for len(t.calls) > 0 && !timed(t.last()) {
			t.calls = t.calls[:len(t.calls)-1]
		}
	}
	switch {
	case len(t.calls) < 2 && len(t.calls) < rows:
		return flawOnDemand
	case len(t.calls) < 2:
		return flawNoCalls
	case atEnd:
		f.doubt(t, "it starts or ends on demand, and only its timed part is counted")
	}
	f.onDemandRows += rows - len(t.calls)
	return ""
}

// mendTimes needs only the two ends to be right, as they alone decide the fleet.
func (f *feed) mendTimes(t *trip) (flaw string) {
	last := len(t.calls) - 1
	t.stayBefore = t.first().stay()
	t.stayAfter = t.last().stay()
	t.calls[0].arrival, t.calls[last].departure = t.first().departure, t.last().arrival
	before := t.first().departure
	for i := range t.calls {
		if c := &t.calls[i]; c.arrival != noTime {
			c.arrival = pastMidnight(c.arrival, before)
			c.departure = pastMidnight(c.departure, c.arrival)
			before = c.departure
		}
	}
	end := t.last().arrival
	if end < t.first().departure {
		return "its times run backwards"
	}
	timed := 0
	for i := 1; i <= last; i++ {
		c := &t.calls[i]
		if c.arrival == noTime {
			continue
		}
		if c.arrival < t.calls[timed].departure || c.departure < c.arrival || c.departure > end {
			f.doubt(t, "its times run backwards at a stop on the way, which was timed from the others")
			continue
		}
		f.interpolate(t.calls[timed : i+1])
		timed = i
	}
	return ""
}

// stay returns the time from a call's arrival to its departure, or 0 if one is missing or they run backwards.
func (c call) stay() int32 {
	if c.arrival == noTime || c.departure == noTime {
		return 0
	}
	return max(c.departure-c.arrival, 0)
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
// call of those that then follow each other at the same stop. A trip that
// never leaves one stop keeps its two ends.
func (f *feed) moveCalls(to []int32) {
	for _, t := range f.trips {
		t.moveCalls(to, true)
	}
}

func (t *trip) moveCalls(to []int32, join bool) {
	for i := range t.calls {
		t.calls[i].stop = to[t.calls[i].stop]
		if join && i > 0 && t.calls[i].stop == t.calls[i-1].stop && t.unjoined == nil {
			t.unjoined = slices.Clone(t.calls)
		}
	}
	if t.unjoined != nil {
		t.joinCalls()
	}
}

func (t *trip) joinCalls() {
	first, last := t.first(), t.last()
	joined := t.calls[:1]
	for _, c := range t.calls[1:] {
		if before := &joined[len(joined)-1]; before.stop == c.stop {
			before.departure, before.pass = c.departure, before.pass && c.pass
			before.pickup, before.dropOff = min(before.pickup, c.pickup), min(before.dropOff, c.dropOff)
		} else {
			joined = append(joined, c)
		}
	}
	if len(joined) == 1 {
		joined = append(joined, last)
	}
	joined[0].departure = first.departure
	end := &joined[len(joined)-1]
	end.arrival, end.served = last.arrival, last.served
	t.calls = joined
}
