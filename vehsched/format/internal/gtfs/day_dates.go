package gtfs

import (
	"context"
	"iter"
	"sync"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// lastDate is in 2099, as far as tripsByDay counts.
const lastDate = 47_481

// dates yields the days on which a service runs, in no order.
func (s *service) dates() iter.Seq[day] {
	return func(yield func(day) bool) {
		first, last := max(s.weekly.first, 0), min(s.weekly.last, lastDate)
		for d := first; d <= last; d++ {
			if s.runsOn(d) && !yield(d) {
				return
			}
		}
		for _, e := range s.exceptions {
			if e.runs && e.day >= 0 && e.day <= lastDate && (e.day < first || e.day > last) && !yield(e.day) {
				return
			}
		}
	}
}

// services returns those of the day's trips.
func (d *Day) services() map[*service]bool {
	services := map[*service]bool{}
	for t := range d.byRow {
		services[t.service] = true
	}
	return services
}

// meetsOurDates returns a test of whether a service may share a date with a trip
// of the day. Of a service that was not read, nothing is known.
func (d *Day) meetsOurDates() func(*service) bool {
	ours := sync.OnceValue(func() []bool {
		dates := make([]bool, lastDate+1)
		for s := range d.services() {
			for date := range s.dates() {
				dates[date] = true
			}
		}
		return dates
	})
	known := map[*service]bool{nil: true}
	return func(s *service) bool {
		if meets, done := known[s]; done {
			return meets
		}
		known[s] = false
		for date := range s.dates() {
			if known[s] = ours()[date]; known[s] {
				break
			}
		}
		return known[s]
	}
}

// ServiceDay is a date with the number of its trips.
type ServiceDay struct {
	Date  time.Time
	Trips int
}

// ReadDates returns the days that have trips, and the one that is read by default.
func ReadDates(ctx context.Context, place *source.Place, options source.Options) (days []ServiceDay, typical string, err error) {
	if place.FS == nil {
		return nil, "", errLoneFile
	}
	options.Date = ""
	f := startReading(ctx, place, options)
	for _, read := range []func() error{f.readRoutes, f.readTrips, f.readCalendar} {
		if err := read(); err != nil {
			return nil, "", err
		}
	}
	for date, trips := range f.tripsByDay() {
		if trips > 0 {
			days = append(days, ServiceDay{Date: day(date).time(), Trips: trips})
		}
	}
	date, err := f.serviceDay(false)
	return days, date.String(), err
}
