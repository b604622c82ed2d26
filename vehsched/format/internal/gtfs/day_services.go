package gtfs

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// original returns the trip of the service that a planned one is a copy of, or itself.
func (w *writeBack) original(trip int) int {
	if trip < len(w.Day.trips) {
		return trip
	}
	return w.plan.CopyOf[trip-len(w.Day.trips)]
}

// runTogether reports whether two planned trips share a date.
func (w *writeBack) runTogether(a, b int) bool {
	return w.daysOf == nil || slices.ContainsFunc(w.daysOf[a], func(day int) bool {
		_, found := slices.BinarySearch(w.daysOf[b], day)
		return found
	})
}

// dateCopies gives each trip that was split, and each copy, the service of its own dates.
func (w *writeBack) dateCopies() error {
	calendar := w.plan.Calendar
	if calendar == nil && len(w.plan.CopyOf) > 0 {
		return errors.New("the plan has copies of trips, and no calendar")
	}
	if calendar == nil {
		return nil
	}
	w.daysOf = make([][]int, len(w.planned))
	for i, d := range calendar.Days {
		for _, trip := range d.Trips {
			if trip < 0 || trip >= len(w.planned) {
				return errors.New("the plan's calendar has an unknown trip")
			}
			w.daysOf[trip] = append(w.daysOf[trip], i)
		}
	}
	for i, original := range w.plan.CopyOf {
		for _, trip := range []int{original, len(w.Day.trips) + i} {
			id, err := w.services.forDays(w.daysOf[trip], 0)
			if err != nil {
				return err
			}
			w.serviceOf[trip] = id
		}
	}
	return nil
}

// datesOf returns the dates of some days of the plan, in order. A plan without a calendar has
// one day, whose dates are those on which just the same services run.
func (w *writeBack) datesOf(days []int) ([]day, error) {
	if w.plan.Calendar == nil {
		all := map[*service]bool{}
		for _, s := range w.feed.services {
			all[s] = true
		}
		if kinds := w.kindsOfDay(all); len(kinds) > 0 && kinds[0].dates[0] == w.date {
			return slices.Sorted(slices.Values(kinds[0].dates)), nil
		}
		return []day{w.date}, nil
	}
	var dates []day
	for _, i := range days {
		for _, text := range w.plan.Calendar.Days[i].Dates {
			date, err := time.Parse(time.DateOnly, text)
			if err != nil {
				return nil, fmt.Errorf("the plan's calendar has the date %q", text)
			}
			dates = append(dates, day(date.Unix()/wholeDay))
		}
	}
	slices.Sort(dates)
	return dates, nil
}

// newServices names sets of dates, and gathers the rows that define the new names.
type newServices struct {
	*writeBack
	taken   map[string]bool   // nil until a service is needed
	byDays  map[string]string // IDs, by the arguments of forDays
	byDates map[string]string

	weekly, exceptions [][]string
}

// forDays returns the ID of a service that runs on the dates of some days of the plan, moved by so many days.
func (n *newServices) forDays(days []int, later day) (string, error) {
	key := fmt.Sprint(days, int(later))
	if id, known := n.byDays[key]; known {
		return id, nil
	}
	dates, err := n.datesOf(days)
	if err == nil && n.taken == nil {
		err = n.readKnown()
	}
	if err != nil {
		return "", err
	}
	if len(dates) == 0 {
		return "", errors.New("the plan has a trip that runs on no date")
	}
	for i := range dates {
		dates[i] += later
	}
	id, known := n.byDates[keyOf(dates)]
	if !known {
		id = n.define(dates)
	}
	n.byDays[key] = id
	return id, nil
}

func keyOf(dates []day) string {
	key, _ := binary.Append(nil, binary.LittleEndian, dates) // a day always fits
	return string(key)
}

// readKnown finds the IDs that are taken, and the services that may serve again.
func (n *newServices) readKnown() error {
	n.taken = map[string]bool{}
	n.byDays = map[string]string{}
	n.byDates = map[string]string{}
	for _, id := range slices.Backward(slices.Sorted(maps.Keys(n.feed.services))) {
		n.taken[id] = true
		if isPlain(id) {
			n.byDates[keyOf(slices.Sorted(n.feed.services[id].dates()))] = id
		}
	}
	take := func(cells []string) error {
		n.taken[cells[0]] = true
		return nil
	}
	return errors.Join(n.scan(calendarLayout, take), n.scan(exceptionLayout, take))
}

// define makes a service of the weekdays on which most weeks have a date, with the rest as exceptions.
func (n *newServices) define(dates []day) string {
	const added, removed = "1", "2"
	id := freeID("dates-"+dates[0].time().Format(feedDate), func(id string) bool { return n.taken[id] })
	n.taken[id] = true
	n.byDates[keyOf(dates)] = id
	w := weekly{first: dates[0], last: dates[len(dates)-1]}
	var surplus [7]int // of the dates on a weekday over its other days
	for date := w.first; date <= w.last; date++ {
		surplus[date.time().Weekday()]--
	}
	for _, date := range dates {
		surplus[date.time().Weekday()] += 2
	}
	row := []string{id, w.first.time().Format(feedDate), w.last.time().Format(feedDate)}
	for weekday := range w.weekdays {
		w.weekdays[weekday] = surplus[weekday] > 1
		row = append(row, flag(w.weekdays[weekday]))
	}
	if w.weekdays != [7]bool{} {
		n.weekly = append(n.weekly, row)
	}
	for date := w.first; date <= w.last; date++ {
		_, runs := slices.BinarySearch(dates, date)
		switch {
		case runs && !w.runsOn(date):
			n.exceptions = append(n.exceptions, []string{id, date.time().Format(feedDate), added})
		case !runs && w.runsOn(date):
			n.exceptions = append(n.exceptions, []string{id, date.time().Format(feedDate), removed})
		}
	}
	return id
}

// tables hands over the rows of the services that were defined since the last call.
func (n *newServices) tables() []addedRows {
	tables := []addedRows{{n.writeBack, calendarLayout, n.weekly}, {n.writeBack, exceptionLayout, n.exceptions}}
	n.weekly = nil
	n.exceptions = nil
	return slices.DeleteFunc(tables, func(t addedRows) bool { return t.rows == nil })
}

// addedRows are new rows of a file, with the columns of its layout.
type addedRows struct {
	*writeBack
	layout layout
	rows   [][]string
}

// text returns them as a file of their own.
func (a addedRows) text() []byte { return csvText(a.layout.columns, a.rows) }

// appendTo writes them after a file's own rows, in the order of its columns.
func (a addedRows) appendTo(e *editor) error {
	var names columns
	err := a.eachTripRow(e, a.layout.columns[0], func(row tripRow) error {
		names = row.columns
		e.write(row.record)
		return nil
	})
	if names == nil { // the file is empty
		for _, column := range a.layout.columns {
			names = append(names, table.Key(column))
		}
		e.add(a.layout.columns)
	}
	for _, row := range a.rows {
		cells := make([]string, len(names))
		for i, column := range a.layout.columns {
			cells[names.index(column)] = row[i]
		}
		e.add(cells)
	}
	return err
}

func csvText(header []string, rows [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(slices.Concat([][]string{header}, rows)) // a buffer takes everything
	return text.Bytes()
}
