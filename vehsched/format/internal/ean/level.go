package ean

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Level makes today's timetable keep the even spacing of the line plan, if that
// leaves its fleet as it is. LinTim ties only the departures of repetitions and
// rounds their intervals its own way, so some times are a little off.
func Level(in *source.Input, options source.Options) {
	linePlan := *in.LinePlan
	if turnaround, err := table.ParseUnits(options.Turnaround, linePlan.Unit()); err == nil {
		linePlan.Defaults.Turnaround = turnaround
	}
	if in.Timetable == nil || linePlan.Validate() != nil {
		return // the caller validates too, and reports
	}
	m := model.New(&linePlan)
	times, err := m.TimesOf(in.Timetable)
	if err != nil || len(in.Timetable) < len(m.Trips) {
		return
	}
	const quickest, slowest = 1, -1
	if moved, _ := distance(m, times, levelled(m, times, quickest)); moved == 0 {
		return
	}
	for _, pattern := range []int{quickest, slowest} {
		if level := levelled(m, times, pattern); sameFleet(m, times, level) {
			moved, furthest := distance(m, times, level)
			in.Timetable = m.PlanTrips(level)
			in.Notef("Today's timetable was made exactly even by moving %s by at most %d s. It needs the same fleet as before.",
				words.Count(moved, "event"), furthest*linePlan.UnitSeconds)
			return
		}
	}
	in.Notef("Some repetitions in today's timetable are not exactly evenly spaced, as those of a new plan will be.")
}

// levelled gives all trips of each even route the times of one of them: the
// first when they are sorted by duration times sign.
func levelled(m *model.Model, times model.Times, sign int) model.Times {
	level := times.Clone()
	length := func(trip int) int { return sign * (times[trip][len(times[trip])-1] - times[trip][0]) }
	for _, route := range m.Routes {
		if !route.Even {
			continue
		}
		trips := make([]int, route.Frequency)
		for k := range trips {
			trips[k] = route.FirstTrip + k
		}
		pattern := slices.MinFunc(trips, func(a, b int) int { return cmp.Compare(length(a), length(b)) })
		for _, trip := range trips {
			for i, time := range times[pattern] {
				level[trip][i] = time - m.Offset(pattern) + m.Offset(trip)
			}
		}
	}
	return level
}

func distance(m *model.Model, a, b model.Times) (moved, furthest int) {
	for trip := range a {
		for i := range a[trip] {
			if gap := model.Mod(a[trip][i]-b[trip][i], m.Period); gap > 0 {
				moved, furthest = moved+1, max(furthest, min(gap, m.Period-gap))
			}
		}
	}
	return moved, furthest
}

func sameFleet(m *model.Model, a, b model.Times) bool {
	first, second := model.Schedule{Times: a, Next: turns.Match(m, a)}, model.Schedule{Times: b, Next: turns.Match(m, b)}
	return first.Next != nil && m.Vehicles(&first) == m.Vehicles(&second)
}
