package gtfs

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ReadCalendar is ReadDay for the trips of all dates. The service day comes first among the days.
func ReadCalendar(ctx context.Context, place *source.Place, options source.Options) (*Day, *dayplan.Calendar, error) {
	d, err := readDay(ctx, place, options, func(f *feed) (day, error) {
		f.allDates = true
		return f.load(window{from: noTime, period: noTime})
	})
	if err != nil {
		return nil, nil, err
	}
	calendar := &dayplan.Calendar{Service: d.Service}
	for _, kind := range d.kindsOfDay(d.services()) {
		entry := dayplan.Day{}
		for _, date := range kind.dates {
			entry.Dates = append(entry.Dates, date.String())
		}
		for i, t := range d.trips {
			if kind.services[t.service] {
				entry.Trips = append(entry.Trips, i)
			}
		}
		calendar.Days = append(calendar.Days, entry)
	}
	if len(calendar.Days) == 0 || calendar.Days[0].Dates[0] != d.Service.Date {
		return nil, nil, fmt.Errorf("no trip of %s can be used: %s", d.date, strings.Join(d.Warnings(), "; "))
	}
	d.Notices[0] = notice.Notef("read %s on all dates; %s %s (%s) comes first, with %d",
		words.Count(len(d.trips), "trip"), d.date.time().Weekday(), d.date, d.date.setting(), len(calendar.Days[0].Trips))
	return d, calendar, nil
}

// kindOfDay is the dates on which the same services run.
type kindOfDay struct {
	services map[*service]bool
	dates    []day
}

// kindsOfDay groups the dates of some services. The kind of the service day comes
// first, with that date first, and the others by their number of dates.
func (d *Day) kindsOfDay(services map[*service]bool) []kindOfDay {
	list, running := slices.Collect(maps.Keys(services)), map[day][]int32{}
	for i, s := range list {
		for date := range s.dates() {
			running[date] = append(running[date], int32(i))
		}
	}
	isOther := func(date day) int { return min(max(int(date-d.date), int(d.date-date)), 1) }
	dates := slices.SortedFunc(maps.Keys(running), func(a, b day) int { return cmp.Or(isOther(a)-isOther(b), int(a-b)) })
	var kinds []kindOfDay
	index := map[string]int{}
	for _, date := range dates {
		key, _ := binary.Append(nil, binary.LittleEndian, running[date]) // int32 always fits
		if _, known := index[string(key)]; !known {
			kind := kindOfDay{services: map[*service]bool{}}
			for _, i := range running[date] {
				kind.services[list[i]] = true
			}
			index[string(key)], kinds = len(kinds), append(kinds, kind)
		}
		kind := &kinds[index[string(key)]]
		kind.dates = append(kind.dates, date)
	}
	slices.SortStableFunc(kinds, func(a, b kindOfDay) int {
		return cmp.Or(isOther(a.dates[0])-isOther(b.dates[0]), len(b.dates)-len(a.dates))
	})
	return kinds
}

// Coverage says on which dates the blocks of one service day hold.
func (d *Day) Coverage() []notice.Notice {
	if d.feed.allDates {
		return nil
	}
	ours, all := d.services(), map[*service]bool{}
	for _, s := range d.feed.services {
		all[s] = ours[s] || !s.runsOn(d.date) // the trips of the others could not be used
	}
	maps.DeleteFunc(all, func(_ *service, counts bool) bool { return !counts })
	var covered, mixed []day
	apart := 0
	for _, kind := range d.kindsOfDay(all) {
		shared := 0
		for s := range ours {
			if kind.services[s] {
				shared++
			}
		}
		switch {
		case shared == len(ours) && shared == len(kind.services):
			covered = kind.dates
		case shared > 0:
			mixed = append(mixed, kind.dates...)
		default:
			apart += len(kind.dates)
		}
	}
	notes := []notice.Notice{notice.Notef("the new blocks cover %s", describeDates(covered))}
	if apart > 0 {
		notes[0] = notice.Notef("%s; the trips of %s keep theirs (%s covers all)",
			notes[0], words.Count(apart, "other date"), notice.Set("all-dates"))
	}
	if mixed != nil {
		notes = append(notes, notice.Notef("on %s the services combine differently: no block overlaps there, but one may lack "+
			"trips that its vehicle needs to get on, and other trips keep their block_id; blocks %s covers them",
			describeDates(mixed), notice.Set("all-dates")))
	}
	return notes
}

func describeDates(dates []day) string {
	switch len(dates) {
	case 0:
		return "no date before 2100"
	case 1:
		return dates[0].String()
	}
	var weekdays [7]bool
	for _, date := range dates {
		weekdays[date.time().Weekday()] = true
	}
	var names []string
	for i, name := range []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"} {
		if weekdays[(i+1)%7] {
			names = append(names, name)
		}
	}
	return fmt.Sprintf("%d dates from %s to %s (%s)", len(dates), slices.Min(dates), slices.Max(dates), strings.Join(names, ", "))
}
