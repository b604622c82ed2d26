package gtfs

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Long lists are cut to these lengths.
const (
	mostExamples = 4
	mostRuns     = 2
	mostReasons  = 10
	mostRoutes   = 12
)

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
		f.in.Warnf("%s has differing rows for %s; the first of each was used", file, words.List(f.conflicts[file], mostExamples))
	}
	for _, file := range slices.Sorted(maps.Keys(f.unlistedTrips)) {
		ids := f.unlistedTrips[file]
		f.in.Warnf("%s has rows for %s that %s lacks, and they were not used: %s",
			file, words.Count(len(ids), "trip"), tripLayout.file, words.List(ids, mostExamples))
	}
	if f.interpolated > 0 {
		f.in.Notef("filled in %s of the day from the times around them", words.Count(f.interpolated, "empty stop time"))
	}
	if f.onDemandRows > 0 {
		f.in.Notef("passed over %s of service on demand inside timed trips", words.Count(f.onDemandRows, "row"))
	}
	if f.unnamedLinks > 0 {
		f.in.WarnAt(transferLayout.file, "passed over %s of transfer_type 4 or 5 without both trips", words.Count(f.unnamedLinks, "row"))
	}
	f.warnOfTrips("%s (%s): %s", f.doubts)
	f.noteUnread()
}

func (f *feed) noteWindow(date day, e *excerpt) {
	what := fmt.Sprintf("%s %s, %s to %s", date.time().Weekday(), date, clock.Format(e.from), clock.Format(e.from+e.period))
	f.in.AddFirst(notice.Notef("read %s (%s %s %s): %d of %s repeat",
		what, date.setting(), notice.Set("from", clock.Format(e.from)), notice.Set("period", strconv.Itoa(e.period/minute)),
		e.keptTrips(), words.Count(e.keptTrips()+len(e.left), "trip")))
	f.noteLeftOut(e.left, e.window)
	if len(e.left) > 1 && 3*len(e.left) > e.keptTrips() {
		f.in.Warnf("over a quarter of the period's trips do not repeat and are not counted; try another %s or %s, or 'taktfleet blocks'",
			notice.Set("from"), notice.Set("period"))
	}
	f.noteUnderWay(date, e)
	f.noteHeadways(e)
	if e.shifted != nil {
		f.in.Notef("the clock face shifts at the period for %s, and each counts once: %s",
			words.Count(len(e.shifted), "trip"), words.List(f.describe(e.shifted), mostRuns))
	}
	var numbered []string
	for _, s := range e.kept {
		if s.trip.route.numbered && slices.ContainsFunc(s.like, func(t *trip) bool { return t.route != s.trip.route }) {
			numbered = append(numbered, s.trip.route.label())
		}
	}
	if numbered != nil {
		f.in.Notef("routes that run once a day were taken as one line where their stops are the same: %s", words.List(numbered, mostExamples))
	}
}

func (f *feed) describe(runs []run) (texts []string) {
	slices.SortStableFunc(runs, func(a, b run) int { return a.start - b.start })
	for _, r := range runs {
		start := clock.Format(r.start)
		if r.start < 0 {
			start = clock.Format(r.start+wholeDay) + " the day before"
		}
		texts = append(texts, fmt.Sprintf("route %s at %s from %s", r.trip.route.label(), start, f.stops[r.trip.first().stop].label()))
	}
	return texts
}

// noteUnderWay also looks at the day before where that was not read, as far as its trips are those of this one.
func (f *feed) noteUnderWay(date day, e *excerpt) {
	var runs []run
	for _, s := range e.underWay {
		runs = append(runs, s.run)
	}
	for _, t := range f.trips {
		r := run{t, int(t.first().departure) - wholeDay}
		if t.bands == nil && !e.daily() && r.start < e.from && e.from < r.end() && !slices.Contains(t.shifts, -wholeDay) && t.service.runsOn(date-1) {
			runs = append(runs, r)
		}
	}
	if runs != nil {
		f.in.Notef("left out %s still under way at %s, with no like trip in the period: %s",
			words.Count(len(runs), "trip"), clock.Format(e.from), words.List(f.describe(runs), mostRuns))
	}
}

func (f *feed) noteHeadways(e *excerpt) {
	var bent []string
	estimated := false
	for _, s := range e.kept {
		estimated = estimated || s.rate != 0
		if s.bent(e.period) {
			bent = append(bent, fmt.Sprintf("route %s (%d for %.1f)", s.trip.route.label(), s.trips, s.rate))
		}
	}
	if estimated {
		f.in.Notef("headways without exact times, or that do not divide the period, became evenly spaced trips, " +
			"rounded to a whole number a period, so today's turns are an estimate")
	}
	if slices.Sort(bent); bent != nil {
		f.in.Warnf("the period's trips were rounded enough to change the fleet on %s; try another %s",
			words.List(slices.Compact(bent), mostExamples), notice.Set("period"))
	}
}

func (f *feed) noteLeftOut(left []series, w window) {
	slices.SortStableFunc(left, func(a, b series) int { return a.start - b.start })
	byRoute := map[string][]string{}
	for _, r := range left {
		text := clock.Format(r.start) + " from " + f.stops[r.trip.first().stop].label()
		if r.rate != 0 {
			text += " (its headway is twice the period or more, or holds for only part of it)"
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
			f.in.Notef("left out on other routes (see each with %s): %s", notice.Set("route"), words.List(labels[i:], 2*mostRoutes))
			break
		}
		f.in.Notef("left out on route %s: %s", label, words.List(byRoute[label], mostExamples))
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
		b.in.Notef("nearby terminals count as one (%s): %s", notice.Set("terminal-radius"), words.List(joined, mostExamples))
	}
	if len(b.linePlan.Tracks) > 0 {
		b.in.Notef("the trips of %s differ in interval or running time; they may shift but not bunch",
			words.Count(len(b.linePlan.Tracks), "stopping pattern"))
	}
	if b.unit != minute {
		b.in.Notef("times have seconds, so the line plan counts in units of %d s; a bare number in a flag still counts minutes", b.unit)
	}
	b.noteSharedTerminals()
	b.in.Notef("allowances on today's times: runs %s, dwells %s (%s, %s)",
		b.run.Text, b.dwell.Text, notice.Set("run-allowance"), notice.Set("dwell-allowance"))
	if b.options.Turnaround == "" {
		b.in.Notef("GTFS holds no turnaround times, so a vehicle may leave the minute it arrives; set one as in %s", notice.Set("turnaround", "5m"))
	}
}
