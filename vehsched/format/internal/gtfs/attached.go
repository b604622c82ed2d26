package gtfs

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// attachedFile carries, in the feeds that we write, what GTFS has no field
// for: bounds, headways, turnarounds, fleets and demand. Times are always read
// from stop_times.txt.
const attachedFile = "taktfleet_lineplan.json"

// originFile is there too if the line plan came from a feed.
const originFile = "taktfleet_origin.json"

type attachedOrigin struct {
	// PartOf gives the stop of the line plan that stands for each stop of the feed.
	PartOf map[string]string `json:"part_of"`
}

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
	var origin attachedOrigin
	if err == nil {
		origin, err = f.readOrigin()
	}
	if err == nil {
		err = f.timeAttached(model.New(linePlan), origin)
	}
	if err != nil {
		f.in.Warnf("%s was not used, so its bounds, headways and turnarounds are lost: %v", attachedFile, err)
		return false
	}
	if f.in.LinePlan = linePlan; origin.PartOf != nil {
		f.countMinutes()
	}
	f.in.Notef("read %s: the line plan from %s, and its times from %s", f.in.Feed.Date, attachedFile, callLayout.file)
	f.noteRows(0)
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

func (f *feed) readOrigin() (origin attachedOrigin, err error) {
	name, found := f.place.Find(originFile)
	if !found {
		return origin, nil
	}
	file, err := f.place.FS.Open(name)
	if err != nil {
		return origin, err
	}
	defer func() { _ = file.Close() }() // only read
	if err := json.NewDecoder(io.LimitReader(file, source.MaxFileBytes)).Decode(&origin); err != nil {
		return origin, fmt.Errorf("%s: %w", originFile, err)
	}
	return origin, nil
}

func (f *feed) asksForOther(wanted window, linePlan *lineplan.LinePlan) bool {
	o := f.options
	return wanted.period != noTime && wanted.period != linePlan.Period*unitSeconds(linePlan) ||
		len(o.Routes)+len(o.RouteTypes)+len(o.Agencies) > 0 || f.turnaroundVaries() ||
		cmp.Or(o.Fleets, o.RunAllowance, o.DwellAllowance, o.TerminalRadius) != ""
}

func unitSeconds(linePlan *lineplan.LinePlan) int { return int(linePlan.Unit() / time.Second) }

// timeAttached sets today's timetable from the feed's trips.
func (f *feed) timeAttached(m *model.Model, origin attachedOrigin) error {
	names := newFeedNames(m)
	copies := f.copiesIn(m, names, origin)
	firsts := make([]*trip, len(m.Trips))
	var timetable []plan.Trip
	for index, modelTrip := range m.Trips {
		id, stops := names.trips[index], stopsOf(m.RouteOf(index))
		events, err := commonEvents(m, copies[id], stops)
		if err != nil {
			return fmt.Errorf("trip %s %w", id, err)
		}
		stopIDs := make([]string, len(stops))
		for i, stop := range stops {
			stopIDs[i] = m.Stops[stop].ID
		}
		timetable = append(timetable, source.NewTrip(m.LineID(modelTrip.Route), m.RouteOf(index).Direction, modelTrip.Repetition+1, stopIDs, events[0], events))
		firsts[index] = copies[id][0]
		delete(copies, id)
	}
	if len(copies) > 0 {
		return errors.New("the feed has trips that it does not know")
	}
	f.in.Timetable = timetable
	for index, t := range firsts {
		line := timetable[index].Line
		if f.in.Feed.Routes[line] = t.route.Route; !t.empty() {
			f.in.Feed.Agencies[line] = t.route.operator()
		}
		if origin.PartOf != nil {
			f.recordVisits(timetable[index].ID, t, func(served int32) string { return origin.PartOf[f.stops[served].id] })
		}
	}
	return nil
}

// copiesIn returns the feed's trips, by the trip that they are a copy of, with their calls at the stops of the model.
func (f *feed) copiesIn(m *model.Model, names feedNames, origin attachedOrigin) map[string][]*trip {
	byID, byName := map[string]int32{}, map[string]int32{}
	for i, stop := range m.Stops {
		byID[stop.ID], byName[names.stops[i]] = int32(i), int32(i)
	}
	to := slices.Repeat([]int32{model.None}, len(f.stops))
	for i, s := range f.stops {
		if stop, known := byID[origin.PartOf[s.id]]; known {
			to[i] = stop
		} else if stop, known := byName[s.id]; known {
			to[i] = stop
		}
	}
	copies := map[string][]*trip{}
	for _, t := range f.trips {
		moved := *t
		moved.calls = slices.Clone(t.calls)
		moved.moveCalls(to, origin.PartOf != nil)
		id := t.id[:max(strings.LastIndex(t.id, copyMark), 0)]
		copies[id] = append(copies[id], &moved)
	}
	return copies
}

// commonEvents returns the times on the clock face, in units, that all copies
// of a trip keep.
func commonEvents(m *model.Model, copies []*trip, stops []int) ([]int, error) {
	if len(copies) == 0 {
		return nil, errors.New("is not in the feed")
	}
	unit := unitSeconds(m.Source)
	var common []int
	for _, t := range copies {
		if t.bands != nil || !slices.EqualFunc(t.calls, stops, func(c call, stop int) bool { return int(c.stop) == stop }) {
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
