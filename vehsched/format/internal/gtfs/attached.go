package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// attachedFile carries, in the feeds that we write, what GTFS has no field
// for: bounds, headways, turnarounds, fleets and demand. Times are always read
// from stop_times.txt.
const attachedFile = "taktfleet_lineplan.json"

// useAttached takes the attached line plan if there is one, the options do not
// ask for another, and the feed's trips are still its trips.
func (f *feed) useAttached(wanted window) bool {
	name, found := f.place.Find(attachedFile)
	if !found {
		return false
	}
	linePlan, err := f.readAttached(name)
	if err == nil && f.asksForOther(wanted, linePlan) {
		f.in.Notef("%s was not used, as the options ask for another line plan", attachedFile)
		return false
	}
	if err == nil {
		err = f.timeAttached(model.New(linePlan))
	}
	if err != nil {
		f.in.Warnf("%s was not used, so its bounds, headways and turnarounds are lost: %v", attachedFile, err)
		return false
	}
	f.in.LinePlan = linePlan
	f.in.Notef("read %s: the line plan from %s, and its times from %s", f.in.Feed.Date, attachedFile, callLayout.file)
	return true
}

func (f *feed) readAttached(name string) (*lineplan.LinePlan, error) {
	file, err := f.place.FS.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	linePlan, err := lineplan.Read(file)
	if err != nil {
		return nil, err
	}
	return linePlan, linePlan.Validate()
}

func (f *feed) asksForOther(wanted window, linePlan *lineplan.LinePlan) bool {
	o := f.options
	return wanted.period != noTime && wanted.period != linePlan.Period*unitSeconds(linePlan) ||
		len(o.Routes)+len(o.RouteTypes)+len(o.Agencies) > 0 ||
		cmp.Or(o.Fleets, o.RunAllowance, o.DwellAllowance, o.TerminalRadius) != ""
}

func unitSeconds(linePlan *lineplan.LinePlan) int { return int(linePlan.Unit() / time.Second) }

// timeAttached sets today's timetable from the feed's trips.
func (f *feed) timeAttached(m *model.Model) error {
	copies := map[string][]*trip{}
	for _, t := range f.trips {
		id := t.id[:max(strings.LastIndex(t.id, copyMark), 0)]
		copies[id] = append(copies[id], t)
	}
	names := newFeedNames(m)
	in := source.Input{Feed: &source.Feed{Routes: map[string]source.Route{}}}
	for index, modelTrip := range m.Trips {
		id := names.trips[index]
		stops, feedStops := stopIDs(m, index, names)
		events, err := f.commonEvents(m, copies[id], feedStops)
		if err != nil {
			return fmt.Errorf("trip %s %w", id, err)
		}
		line := m.LineID(modelTrip.Route)
		in.Timetable = append(in.Timetable, source.NewTrip(line, m.RouteOf(index).Direction, modelTrip.Repetition+1, stops, events[0], events))
		in.Feed.Routes[line] = copies[id][0].route.Route
		delete(copies, id)
	}
	if len(copies) > 0 {
		return errors.New("the feed has trips that it does not know")
	}
	f.in.Timetable, f.in.Feed.Routes = in.Timetable, in.Feed.Routes
	return nil
}

func stopIDs(m *model.Model, trip int, names feedNames) (own, inFeed []string) {
	for _, stop := range stopsOf(m.RouteOf(trip)) {
		own, inFeed = append(own, m.Stops[stop].ID), append(inFeed, names.stops[stop])
	}
	return own, inFeed
}

// commonEvents returns the times on the clock face, in units, that all copies
// of a trip keep.
func (f *feed) commonEvents(m *model.Model, copies []*trip, stops []string) ([]int, error) {
	if len(copies) == 0 {
		return nil, errors.New("is not in the feed")
	}
	unit := unitSeconds(m.Source)
	var common []int
	for _, t := range copies {
		if t.bands != nil || !slices.EqualFunc(t.calls, stops, func(c call, id string) bool { return f.stops[c.stop].id == id }) {
			return nil, errors.New("has other stops or frequencies in the feed")
		}
		start := int(t.first().departure)
		shift := start - start%(m.Period*unit)
		var events []int
		for i, c := range t.calls[1:] {
			events = append(events, int(t.calls[i].departure)-shift, int(c.arrival)-shift)
		}
		if common != nil && !slices.Equal(common, events) || slices.ContainsFunc(events, func(e int) bool { return e%unit != 0 }) {
			return nil, errors.New("no longer keeps to one clock face")
		}
		common = events
	}
	for i := range common {
		common[i] /= unit
	}
	return common, nil
}
