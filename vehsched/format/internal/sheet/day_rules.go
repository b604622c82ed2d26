package sheet

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// turnaround returns the larger of what the sheet gives a trip and its last stop, or nil.
func (d *dayReader) turnaround(trip day.Trip, own turn) *int {
	if own.percent > 0 {
		own.least = amount{int(math.Ceil(float64(trip.Arrival()-trip.Departure)*own.percent/100 - roundingError)), true}
	}
	// The table of stops gave the service its first stops.
	if end := trip.Destination(); end < len(d.LinePlan.Stops) && d.LinePlan.Stops[end].Turnaround != nil {
		own.least = amount{max(own.least.value, *d.LinePlan.Stops[end].Turnaround), true}
	}
	if own.most.ok {
		d.noteOnce("A longest turn has no bearing on a whole day.")
	}
	return own.least.pointer()
}

// addRules applies the options. A sheet does not say that its vehicles are buses, so no empty run is estimated unasked.
func (d *dayReader) addRules() (err error) {
	s := d.service
	options := d.options
	s.Turnaround, err = source.ParseTurnaround(options.Turnaround)
	if err != nil {
		return err
	}
	if options.Turnaround == "" || s.Turnaround.Today {
		fallback := d.defaultTurn()
		s.Turnaround.Seconds = fallback.least.value
		s.Turnaround.Percent = fallback.percent
	}
	if !slices.Contains([]string{"", "type", "route", "one"}, options.Fleets) {
		return notice.Errorf("%s: %q is not one of type, route and one", notice.Set("fleets"), options.Fleets)
	}
	speed, err := source.ParseSpeed(cmp.Or(options.EmptySpeed, "0"))
	for i := range s.Fleets {
		s.Fleets[i].EmptySpeed = speed
	}
	if speed > 0 && slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return !s.Stops[t.Origin()].Placed || !s.Stops[t.Destination()].Placed }) {
		d.Warnf(`%s needs a table of stops with "lat" and "lon" for each terminal`, notice.Set("empty-speed"))
	}
	return err
}

// addEmptyRuns takes those of the tables, and between other stops those that today's blocks make.
func (d *dayReader) addEmptyRuns() error {
	runs := d.emptyRuns(d.file.EmptyRuns, &d.Log)
	listed := map[[2]string]bool{}
	for _, run := range runs {
		listed[layout.PairOf(run.From, run.To)] = true
		listed[layout.PairOf(run.To, run.From)] = true
	}
	for _, run := range d.todaysEmptyRuns() {
		if !listed[layout.PairOf(run.From, run.To)] {
			runs = append(runs, run)
		}
	}
	var called []string
	known := map[string]bool{}
	for _, stop := range d.service.Stops {
		called = append(called, stop.ID)
		known[source.NameKey(stop.Name)] = true
	}
	for _, run := range runs {
		for _, name := range []string{run.From, run.To} {
			if _, isID := d.stopAt[name]; isID || known[source.NameKey(name)] {
				continue
			}
			known[source.NameKey(name)] = true
			d.stop(name) // a depot, say
			if hint := suggest.Hint(name, called); hint != "" && slices.ContainsFunc(called, func(stop string) bool { return areTwins(stop, name) }) {
				d.Warnf("%s: no trip calls at %q%s", run.Place, name, hint)
			}
		}
	}
	return source.AddEmptyRuns(d.service, runs, &d.Log)
}

// todaysEmptyRuns returns the quickest between each two stops, of the rows that are no trips with passengers.
func (d *dayReader) todaysEmptyRuns() (runs []source.EmptyRun) {
	index := map[[2]string]int{}
	add := func(from, to layout.Row) {
		leaves := d.clock(from, field.Departure)
		arrives := d.clock(to, field.Arrival)
		pair := layout.PairOf(from.Text(field.Stop), to.Text(field.Stop))
		if leaves == nil || arrives == nil || pair[0] == pair[1] || pair[0] == "" || pair[1] == "" {
			return
		}
		seconds := model.Mod(*arrives-*leaves, clock.Day)
		if _, known := index[pair]; !known {
			index[pair] = len(runs)
			runs = append(runs, source.EmptyRun{From: from.Text(field.Stop), To: to.Text(field.Stop), Seconds: seconds, Place: from.Place()})
		}
		runs[index[pair]].Seconds = min(runs[index[pair]].Seconds, seconds)
	}
	for _, w := range d.idle {
		add(w.rows[0], w.rows[len(w.rows)-1])
	}
	if runs != nil {
		d.noteOnce("An empty run that the sheet lists among its trips may be made at any time, as quickly as it ever is.")
	}
	return runs
}

// emptyRuns reads rows of from, to and run. Of a range, and of several times of day, the longest counts.
func (c *cells) emptyRuns(rows []layout.Row, log *source.Log) (runs []source.EmptyRun) {
	timed := map[[2]string]int{}
	byHours := false
	for _, at := range rows {
		run := source.EmptyRun{From: c.needed(at, field.From), To: c.needed(at, field.To), Km: c.km(at), Place: at.Place()}
		text := cmp.Or(at.Text(field.RunMax), at.Text(field.Run))
		if _, high := layout.SplitRange(text); high != "" {
			text = high
		}
		style := styleOf(at, field.Run)
		style.Bare = cmp.Or(style.Bare, c.bare)
		style.Colon = cmp.Or(style.Colon, time.Hour)
		var err error
		switch lower := strings.ToLower(text); {
		case table.Blank(text):
			continue
		case lower == "no" || lower == "never":
			run.Seconds = -1
		default:
			run.Seconds, err = source.ParseSeconds(text, style)
		}
		if err != nil {
			c.fail(at, field.Run, "%w", err)
		}
		pair := layout.PairOf(run.From, run.To)
		switch before, known := timed[pair]; {
		case pair[0] == pair[1] && at.Kind == layout.LooseKind: // the diagonal of a matrix
		case known && at.Text(field.Since) != "":
			byHours = byHours || runs[before].Seconds != run.Seconds
			runs[before].Seconds = max(runs[before].Seconds, run.Seconds)
		default:
			timed[pair] = len(runs)
			runs = append(runs, run)
		}
	}
	if byHours {
		log.Add(notice.New(notice.Assumed, "An empty run whose time varies through the day takes its longest all day."))
	}
	return runs
}

// ReadEmptyRuns reads the file that the option names: rows of from, to and minutes, or a matrix.
func ReadEmptyRuns(ctx context.Context, options source.Options, log *source.Log) ([]source.EmptyRun, error) {
	f, err := layout.OpenEmptyRuns(ctx, options)
	if err != nil {
		return nil, err
	}
	log.Add(f.Notices...)
	c := cells{bare: time.Minute}
	runs := c.emptyRuns(f.EmptyRuns, log)
	return runs, c.err
}
