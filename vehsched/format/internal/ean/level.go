package ean

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// The trips whose arrivals the other repetitions can take over.
const quickest, slowest = 1, -1

// Level makes today's timetable keep the even spacing of the line plan. LinTim
// ties only the departures of repetitions, so some arrivals are a little off.
// Where moving those would change today's fleet, the line is tied as LinTim ties it.
func Level(in *source.Input, options source.Options) {
	linePlan := *in.LinePlan
	if turnaround, err := table.ParseUnits(options.Turnaround, linePlan.Unit()); err == nil {
		linePlan.Defaults.Turnaround = turnaround
	}
	if in.Timetable == nil || linePlan.Validate() != nil {
		return // the caller validates too, and reports
	}
	m := model.New(&linePlan)
	given, err := m.TimesOf(in.Timetable)
	if err != nil {
		return
	}
	times, uneven := given, unevenLines(m, given)
	for _, line := range uneven {
		if level := levelled(m, times, line, quickest); sameFleet(m, given, level) {
			times = level
		} else if level = levelled(m, times, line, slowest); sameFleet(m, given, level) {
			times = level
		} else {
			tieAsToday(in.LinePlan, m, times, line)
			in.Notef("Today's fleet rests on uneven arrivals of line %s, so only its departures are evenly spaced.", linePlan.Lines[line].ID)
		}
	}
	if moved, furthest := distance(m, given, times); moved > 0 {
		in.Timetable = m.PlanTrips(times)
		in.Notef("Today's timetable was made exactly even by moving %s by at most %d s. It needs the same fleet as before.",
			words.Count(moved, "arrival"), furthest*linePlan.UnitSeconds)
	}
}

func isEven(m *model.Model, times model.Times, route *model.Route, event int) bool {
	for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
		if times[trip] == nil || model.Mod(times[trip][event]-times[route.FirstTrip][event], m.Period) != m.Offset(trip) {
			return false
		}
	}
	return true
}

// unevenLines returns the even lines that depart evenly, and do not arrive so.
func unevenLines(m *model.Model, times model.Times) (lines []int) {
	uneven := make([][2]bool, len(m.Source.Lines)) // departures, arrivals
	for r := range m.Routes {
		route := &m.Routes[r]
		for event := 0; route.Even && event < 2*len(route.Legs); event++ {
			if !isEven(m, times, route, event) {
				uneven[route.Line][event%2] = true
			}
		}
	}
	for line, events := range uneven {
		if !events[0] && events[1] {
			lines = append(lines, line)
		}
	}
	return lines
}

// levelled gives all trips of each of a line's routes the times of one of them:
// the first when they are sorted by duration times sign.
func levelled(m *model.Model, times model.Times, line, sign int) model.Times {
	level := slices.Clone(times)
	length := func(trip []int) int { return sign * (trip[len(trip)-1] - trip[0]) }
	for _, route := range m.Routes {
		if route.Line != line {
			continue
		}
		trips := times[route.FirstTrip:][:route.Frequency]
		pattern := slices.MinFunc(trips, func(a, b []int) int { return cmp.Compare(length(a), length(b)) })
		for k, trip := range trips {
			level[route.FirstTrip+k] = make([]int, len(trip))
			for i, time := range pattern {
				level[route.FirstTrip+k][i] = time - pattern[0] + trip[0]
			}
		}
	}
	return level
}

// tieAsToday frees a line's spacing, and requires it of the events that are even today.
func tieAsToday(linePlan *lineplan.LinePlan, m *model.Model, times model.Times, line int) {
	linePlan.Lines[line].Spacing = lineplan.Free
	for r := range m.Routes {
		route := &m.Routes[r]
		for event := 0; route.Line == line && event < 2*len(route.Legs); event++ {
			if !isEven(m, times, route, event) {
				continue
			}
			for trip := route.FirstTrip + 1; trip < route.FirstTrip+route.Frequency; trip++ {
				linePlan.Activities = append(linePlan.Activities, lineplan.Activity{
					Name: fmt.Sprintf("the spacing of line %s", linePlan.Lines[line].ID),
					From: new(eventAt(m.TripID(route.FirstTrip), event)), To: eventAt(m.TripID(trip), event),
					Time: lineplan.Duration{Min: m.Offset(trip), Max: m.Offset(trip)},
				})
			}
		}
	}
}

func distance(m *model.Model, a, b model.Times) (moved, furthest int) {
	for trip := range a {
		for i := range a[trip] {
			if shift := m.Shift(a[trip][i], b[trip][i]); shift != 0 {
				moved, furthest = moved+1, max(furthest, shift, -shift)
			}
		}
	}
	return moved, furthest
}

// sameFleet compares two timetables with the same departures. Where some trips
// have no times, or empty runs are still to come, only equal last arrivals are sure to agree.
func sameFleet(m *model.Model, a, b model.Times) bool {
	if slices.EqualFunc(a, b, func(a, b []int) bool { return a == nil || a[len(a)-1] == b[len(b)-1] }) {
		return true
	}
	if slices.ContainsFunc(a, func(trip []int) bool { return trip == nil }) {
		return false
	}
	first, second := model.Schedule{Times: a, Next: turns.Match(m, a)}, model.Schedule{Times: b, Next: turns.Match(m, b)}
	return first.Next != nil && second.Next != nil && m.Vehicles(&first) == m.Vehicles(&second)
}
