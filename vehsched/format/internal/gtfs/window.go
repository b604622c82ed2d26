package gtfs

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// usualPeriods are tried in this order. Between them they hold every common interval.
var usualPeriods = []int{60 * minute, 120 * minute, 90 * minute, 180 * minute}

// rarePeriods hold intervals such as 25, 35, 75 and 80 minutes. They are tried only if nothing else fits.
var rarePeriods = []int{100 * minute, 140 * minute, 150 * minute, 160 * minute}

const (
	// leastGain is the factor by which a later period must raise the repeating service.
	leastGain = 1.1
	// Between the peaks a timetable is at its most regular.
	middayFrom, middayUntil = 9 * hour, 16 * hour
	latestFrom              = 28 * hour
)

// wantedWindow reads the options. What they leave open is noTime.
func wantedWindow(options source.Options) (window, error) {
	from, err := source.TimeOfDay("from", options.From, noTime*time.Second)
	if err != nil {
		return window{}, err
	}
	w := window{from: int(from / time.Second), period: noTime}
	if options.Period != "" {
		minutes, err := table.ParseUnits(options.Period, time.Minute)
		if err != nil || minutes < 1 || minutes > wholeDay/minute {
			return w, notice.Errorf("%s: %q is not a whole number of minutes from 1 to 1440, such as 60 or 2h", notice.Set("period"), options.Period)
		}
		w.period = minutes * minute
	}
	if w.daily() {
		w.from = 0
	}
	return w, nil
}

// inNight reports whether the window starts when trips are mostly those of the day before.
func (w window) inNight() bool { return w.from != noTime && !w.daily() && w.from < 5*hour }

// days returns the service days, counted from the wanted one, whose trips can
// reach into the window or the periods around it.
func (w window) days() []int {
	reach := max(w.period, usualPeriods[len(usualPeriods)-1])
	days := []int{0}
	if w.from == noTime || w.daily() {
		return days
	}
	const latestNightTrip = 8 * hour
	if w.from-reach < latestNightTrip {
		days = append(days, -1)
	}
	if w.from+2*reach > wholeDay {
		days = append(days, 1)
	}
	return days
}

// rating weighs a window by the running time of its trips.
type rating struct {
	window
	all, kept, steady float64
	bent              float64 // what is added or lost where a headway does not fit the period
}

func (r rating) misfits() bool {
	const negligible = 0.02
	return r.bent > negligible*r.kept
}

func (t *trip) weight() float64 { return float64(t.duration() + minute) }

func (c chains) rate(w window) rating {
	r := rating{window: w}
	c.sift(w, func(s series) {
		weight := float64(s.trips) * s.trip.weight()
		r.all += weight
		r.kept += weight * float64(min(s.neighbours, 1))
		r.steady += weight * float64(s.neighbours) / 2
		if s.bent(w.period) {
			r.bent += math.Abs(float64(s.trips)-s.rate) * s.trip.weight()
		}
	})
	return r
}

// score prefers much service, but far more that it is the same before and after.
func (r rating) score() float64 {
	const strictness = 8
	return r.kept * math.Pow(r.steady/max(r.all, 1), strictness)
}

// repeating returns the running time that repeats in the two hours from a start.
// Unlike a rating it can be compared between periods.
func (c chains) repeating(w window) (weight float64) {
	span := window{w.from, 2 * hour}
	for _, l := range c.links {
		if span.holds(l.start) && l.neighbours(w) > 0 {
			weight += l.trip.weight()
		}
	}
	for _, p := range c.promised {
		if s, _ := p.in(w); s.neighbours > 0 {
			weight += s.rate * s.trip.weight() * float64(span.period) / float64(w.period)
		}
	}
	return weight
}

// choose fills in what the wanted window leaves open.
func (d *dayOfService) choose(ctx context.Context, wanted window) (best chains, chosen window, err error) {
	periods := slices.Concat(usualPeriods, rarePeriods)
	if wanted.period != noTime {
		periods = []int{wanted.period}
	}
	var held rating
	for _, period := range periods {
		if period == rarePeriods[0] && held.kept > 0 && !held.misfits() {
			break
		}
		c := d.chain(period)
		if held.kept > 0 && !c.improvesOn(best, held, period) {
			continue
		}
		r, err := c.bestStart(ctx, window{wanted.from, period})
		if err != nil {
			return best, wanted, err
		}
		if held.kept == 0 || r.kept > 0 {
			best, held = c, r
		}
	}
	return best, held.window, nil
}

// improvesOn reports whether clearly more repeats with another period, or as much does and the headways fit it far better.
func (c chains) improvesOn(best chains, held rating, period int) bool {
	const asMuch = 0.98
	w := window{held.from, period}
	gain := c.repeating(w) / max(best.repeating(held.window), 1)
	if gain >= leastGain || gain < asMuch || !held.misfits() {
		return gain >= leastGain
	}
	r := c.rate(w)
	return r.bent*held.kept < held.bent*r.kept/2
}

// bestStart picks a whole hour, at midday unless there is little service then.
func (c chains) bestStart(ctx context.Context, wanted window) (rating, error) {
	if wanted.from != noTime {
		return c.rate(wanted), nil
	}
	const little = 0.25
	midday := rating{window: window{middayFrom, wanted.period}}
	anytime := midday
	for from := 0; from <= latestFrom && ctx.Err() == nil; from += hour {
		r := c.rate(window{from, wanted.period})
		if r.score() > anytime.score() {
			anytime = r
		}
		if from >= middayFrom && from+wanted.period <= middayUntil && r.score() > midday.score() {
			midday = r
		}
	}
	if midday.kept < little*anytime.kept {
		return anytime, ctx.Err()
	}
	return midday, ctx.Err()
}
