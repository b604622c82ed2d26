package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var (
	calendarLayout = layout{
		file: "calendar.txt", optional: true, required: 10, mostRows: maxTrips,
		columns: []string{"service_id", "start_date", "end_date", "sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"},
	}
	exceptionLayout = layout{
		file: "calendar_dates.txt", optional: true, required: 3, mostRows: maxCalls,
		columns: []string{"service_id", "date", "exception_type"},
	}
)

// service is a set of days that wanted trips run on.
type service struct {
	trips      int
	weekly     weekly
	exceptions []exception // by day
}

type weekly struct {
	first, last day
	weekdays    [7]bool
}

type exception struct {
	day  day
	runs bool
}

func (w weekly) runsOn(d day) bool {
	return w.first <= d && d <= w.last && w.weekdays[d.time().Weekday()]
}

func (s *service) runsOn(d day) bool {
	if i, found := slices.BinarySearchFunc(s.exceptions, d, func(e exception, d day) int { return cmp.Compare(e.day, d) }); found {
		return s.exceptions[i].runs
	}
	return s.weekly.runsOn(d)
}

func (f *feed) readCalendar() error {
	if err := f.scan(calendarLayout, f.addWeekly); err != nil {
		return err
	}
	if err := f.scan(exceptionLayout, f.addException); err != nil {
		return err
	}
	var undefined, reversed []string
	for id, s := range f.services {
		if s.weekly == (weekly{}) && s.exceptions == nil {
			undefined = append(undefined, id)
		}
		slices.SortStableFunc(s.exceptions, func(a, b exception) int { return cmp.Compare(a.day, b.day) })
		s.exceptions = slices.Compact(s.exceptions)
		distinct := len(s.exceptions)
		s.exceptions = slices.CompactFunc(s.exceptions, func(a, b exception) bool { return a.day == b.day })
		if len(s.exceptions) < distinct {
			f.repeated(exceptionLayout, id, false)
		}
		if s.weekly.last < s.weekly.first {
			reversed = append(reversed, id)
		}
	}
	slices.Sort(f.conflicts[exceptionLayout.file])
	if slices.Sort(reversed); reversed != nil {
		f.in.WarnAt(calendarLayout.file, "end_date lies before start_date, so the row gives no day to %s", words.List(reversed, mostExamples))
	}
	if slices.Sort(undefined); undefined != nil {
		f.in.Warnf("left out the trips whose service_id is in neither calendar file: %s", words.List(undefined, mostExamples))
	}
	return nil
}

func (f *feed) addWeekly(cells []string) (err error) {
	s := f.services[cells[0]]
	if s == nil {
		return nil
	}
	var w weekly
	if w.first, err = parseDay("start_date", cells[1]); err != nil {
		return err
	}
	if w.last, err = parseDay("end_date", cells[2]); err != nil {
		return err
	}
	for weekday, cell := range cells[3:] {
		if w.weekdays[weekday] = isOne(cell); !w.weekdays[weekday] && !isZero(cell) {
			return fmt.Errorf("%s is %q, and must be 0 or 1", calendarLayout.columns[3+weekday], cell)
		}
	}
	if s.weekly != (weekly{}) {
		f.repeated(calendarLayout, cells[0], s.weekly == w)
	} else {
		s.weekly = w
	}
	return nil
}

func isZero(text string) bool {
	value, err := parseWhole("", cmp.Or(text, "0"))
	return err == nil && value == 0
}

func (f *feed) addException(cells []string) error {
	const added, removed = 1, 2
	s := f.services[cells[0]]
	if s == nil {
		return nil
	}
	d, err := parseDay("date", cells[1])
	if err != nil {
		return err
	}
	kind, err := parseWhole("exception_type", cells[2])
	if err != nil || kind != added && kind != removed {
		return fmt.Errorf("exception_type is %q, and must be 1 or 2", cells[2])
	}
	s.exceptions = append(s.exceptions, exception{d, kind == added})
	return nil
}

// tripsByDay counts the trips of each day from 1970 to 2099.
func (f *feed) tripsByDay() []int {
	const days, week = 47_482, 7
	counts := make([]int, days+2*week)
	// Changes are first noted where they happen, and then carried on week by week.
	for _, s := range f.services {
		first, last := max(s.weekly.first, 0), min(s.weekly.last, days-1)
		for d := first; d < first+week && d <= last; d++ {
			if s.weekly.runsOn(d) {
				counts[d] += s.trips
				counts[d+(last-d)/week*week+week] -= s.trips
			}
		}
		for _, e := range s.exceptions {
			if e.day >= 0 && e.day < days && e.runs != s.weekly.runsOn(e.day) {
				change := s.trips
				if !e.runs {
					change = -change
				}
				counts[e.day] += change
				counts[e.day+week] -= change
			}
		}
	}
	for d := week; d < days; d++ {
		counts[d] += counts[d-week]
	}
	return counts[:days]
}

// serviceDay returns the day of the options, or else a typical one. If the night
// before it is to be read, that is one that follows a typical day.
func (f *feed) serviceDay(needsNight bool) (day, error) {
	counts := f.tripsByDay()
	typical, found := typicalDay(counts)
	if needsNight {
		typical = withNightBefore(typical, counts)
	}
	if f.options.Date == "" && !found {
		return 0, errors.New("no trip runs on any day: calendar.txt and calendar_dates.txt give no date to the service_id of any trip")
	} else if f.options.Date == "" {
		return typical, nil
	}
	date, err := parseDay(notice.Set("date"), f.options.Date)
	if err != nil {
		return 0, err
	}
	for _, s := range f.services {
		if s.runsOn(date) {
			return date, nil
		}
	}
	if !found {
		return 0, fmt.Errorf("no trip runs on %s, or on any other day", date)
	}
	first, last := slices.IndexFunc(counts, func(n int) bool { return n > 0 }), len(counts)-1
	for counts[last] == 0 {
		last--
	}
	return 0, notice.Errorf("no trip runs on %s; the feed has service from %s to %s, and %s is a typical day",
		date, day(first), day(last), typical.setting())
}

// withNightBefore returns the first day from a typical one on that is like it, and follows another such day or else any with trips.
func withNightBefore(typical day, counts []int) day {
	for _, least := range []int{counts[typical], 1} {
		for d := max(int(typical), 1); d < len(counts); d++ {
			if counts[d] == counts[typical] && counts[d-1] >= least {
				return day(d)
			}
		}
	}
	return typical
}

// typicalDay looks at the days from Monday to Friday with nearly the most
// trips, and returns the first with the commonest number. That passes over
// holidays and special events alike.
func typicalDay(counts []int) (typical day, found bool) {
	const nearly = 0.9
	working := slices.Clone(counts)
	for d := range working {
		if weekday := day(d).time().Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			working[d] = 0
		}
	}
	if slices.Max(working) > 0 {
		counts = working
	}
	most, daysWith := slices.Max(counts), map[int]int{}
	for _, trips := range counts {
		if float64(trips) >= nearly*float64(most) {
			daysWith[trips]++
		}
	}
	for d, trips := range counts {
		if daysWith[trips] > daysWith[counts[typical]] {
			typical = day(d)
		}
	}
	return typical, most > 0
}
