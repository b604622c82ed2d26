package gtfs

import (
	"context"
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// usualPeriods are tried in this order. Between them they hold every common interval.
var usualPeriods = []int{60 * minute, 120 * minute, 90 * minute, 180 * minute}

const (
	// leastGain is the share of the service that a later period must add.
	leastGain = 0.1
	// Between the peaks a timetable is at its most regular.
	middayFrom, middayUntil = 9 * hour, 16 * hour
	latestFrom              = 28 * hour
)

// wantedWindow reads the options. What they leave open is noTime.
func wantedWindow(options source.Options) (window, error) {
	from, err := source.TimeOfDay("--from", options.From, noTime*time.Second)
	if err != nil {
		return window{}, err
	}
	w := window{from: int(from / time.Second), period: noTime}
	if options.Period != "" {
		minutes, err := table.ParseUnits(options.Period, time.Minute)
		if err != nil || minutes < 1 || minutes > wholeDay/minute {
			return w, fmt.Errorf("--period: %q is not a whole number of minutes from 1 to 1440, such as 60 or 2h", options.Period)
		}
		w.period = minutes * minute
	}
	if w.daily() {
		w.from = 0
	}
	return w, nil
}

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
	kept, left float64
}

func (c chains) rate(w window) rating {
	r := rating{window: w}
	c.sift(w, func(first run, trips int, repeats bool) {
		if weight := float64(trips) * float64(first.trip.duration()+minute); repeats {
			r.kept += weight
		} else {
			r.left += weight
		}
	})
	return r
}

func (r rating) share() float64 { return r.kept / max(r.kept+r.left, 1) }

// beats prefers much service, and little of it left out.
func (r rating) beats(other rating) bool {
	return r.kept*r.share()*r.share() > other.kept*other.share()*other.share()
}

// choose fills in what the wanted window leaves open.
func (d *dayOfService) choose(ctx context.Context, wanted window) (chains, window, error) {
	periods := usualPeriods
	if wanted.period != noTime {
		periods = []int{wanted.period}
	}
	var best rating
	var bestChains chains
	for i, period := range periods {
		c := d.chain(period)
		r, err := c.bestStart(ctx, window{wanted.from, period})
		if err != nil {
			return c, wanted, err
		}
		if i == 0 || r.share() >= best.share()+leastGain || best.kept == 0 && r.kept > 0 {
			best, bestChains = r, c
		}
	}
	return bestChains, best.window, nil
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
		if r.beats(anytime) {
			anytime = r
		}
		if from >= middayFrom && from+wanted.period <= middayUntil && r.beats(midday) {
			midday = r
		}
	}
	if midday.kept < little*anytime.kept {
		return anytime, ctx.Err()
	}
	return midday, ctx.Err()
}
