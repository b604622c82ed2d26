package gtfs

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Long lists are cut to these lengths.
const (
	mostExamples = 4
	mostReasons  = 10
	mostRoutes   = 12
)

func clock(seconds int) string { return source.Clock(time.Duration(seconds) * time.Second) }

// repeated records a row whose key an earlier one has.
func (f *feed) repeated(l layout, key string, same bool) {
	if same {
		f.repeats[l.file]++
	} else {
		f.conflicts[l.file] = append(f.conflicts[l.file], key)
	}
}

func (f *feed) noteRows(duplicateTrips int) {
	var parts []string
	for _, file := range slices.Sorted(maps.Keys(f.repeats)) {
		if f.repeats[file] > 0 {
			parts = append(parts, words.Count(f.repeats[file], "row")+" of "+file)
		}
	}
	if duplicateTrips > 0 {
		parts = append(parts, words.Count(duplicateTrips, "trip")+" with the route, stops and times of another")
	}
	if parts != nil {
		f.in.Notef("ignored as duplicates: %s", strings.Join(parts, ", "))
	}
	for _, file := range slices.Sorted(maps.Keys(f.conflicts)) {
		f.in.Warnf("%s has differing rows for %s; the first of each was used", file, source.List(f.conflicts[file], mostExamples))
	}
	if f.interpolated > 0 {
		f.in.Notef("filled in %s of the day from the times around them", words.Count(f.interpolated, "empty stop time"))
	}
	if f.onDemandRows > 0 {
		f.in.Notef("passed over %s of service on demand inside timed trips", words.Count(f.onDemandRows, "row"))
	}
	if f.unnamedLinks > 0 {
		f.in.Warnf("%s: passed over %s of transfer_type 4 or 5 without both trips", transferLayout.file, words.Count(f.unnamedLinks, "row"))
	}
	f.warnOfTrips("%s (%s): %s", f.doubts)
	f.noteUnread()
}

func (f *feed) noteWindow(date day, w window, kept, left []run) {
	what := fmt.Sprintf("%s %s, %s to %s", date.time().Weekday(), date, clock(w.from), clock(w.from+w.period))
	flags := fmt.Sprintf("--date %s --from %s --period %d", date, clock(w.from), w.period/minute)
	f.in.Notes = slices.Insert(f.in.Notes, 0, fmt.Sprintf("read %s (%s): %d of %s repeat",
		what, flags, len(kept), words.Count(len(kept)+len(left), "trip")))
	f.noteLeftOut(left, w)
	if slices.ContainsFunc(kept, func(r run) bool { return r.trip.bands != nil }) {
		f.in.Notef("frequencies.txt gives headways without exact times: each became evenly spaced trips, " +
			"rounded down to a whole number a period, so today's turns are an estimate")
	}
	if slices.ContainsFunc(kept, func(r run) bool { return r.start%minute != 0 || r.trip.duration()%minute != 0 }) {
		f.in.Notef("times were rounded down to whole minutes")
	}
}

func (f *feed) noteLeftOut(left []run, w window) {
	slices.SortStableFunc(left, func(a, b run) int { return a.start - b.start })
	byRoute := map[string][]string{}
	for _, r := range left {
		text := clock(r.start) + " from " + f.stops[r.trip.first().stop].label()
		if r.trip.bands != nil {
			text += " (its headway is longer than the period, or holds for only part of it)"
		}
		byRoute[r.trip.route.label()] = append(byRoute[r.trip.route.label()], text)
	}
	if len(left) > 0 {
		f.in.Notef("left out %s with no like trip %d minutes before or after; their vehicles are not counted",
			words.Count(len(left), "trip"), w.period/minute)
	}
	labels := slices.Sorted(maps.Keys(byRoute))
	slices.SortStableFunc(labels, func(a, b string) int { return len(byRoute[b]) - len(byRoute[a]) })
	for i, label := range labels {
		if i == mostRoutes {
			f.in.Notef("left out on other routes (see each with --route): %s", source.List(labels[i:], 2*mostRoutes))
			break
		}
		f.in.Notef("left out on route %s: %s", label, source.List(byRoute[label], mostExamples))
	}
}

func (b *builder) noteLinePlan() {
	var joined []string
	for i, s := range b.stops {
		if others := b.joined[int32(i)]; b.used[i] && others != nil {
			joined = append(joined, fmt.Sprintf("%s (%d stops)", s.label(), len(others)+1))
		}
	}
	if joined != nil {
		b.in.Notef("nearby terminals count as one (--terminal-radius): %s", source.List(joined, mostExamples))
	}
	if len(b.linePlan.Tracks) > 0 {
		b.in.Notef("the trips of %s differ in interval or running time; they may shift but not bunch",
			words.Count(len(b.linePlan.Tracks), "stopping pattern"))
	}
	b.in.Notef("allowances on today's times: runs %s, dwells %s (--run-allowance, --dwell-allowance)", b.run.Text, b.dwell.Text)
	if b.options.Turnaround == "" {
		b.in.Notef("GTFS holds no turnaround times, so a vehicle may leave the minute it arrives; set one as in --turnaround 5m")
	}
}
