package format

import (
	"context"
	"errors"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Assume returns a copy of the input under some assumptions, which may be nil. Run says what to
// keep and how far to move. Its line plan, its trips of today and their marks are taken from the input.
func (in *Input) Assume(ctx context.Context, set *assume.Set, run assume.Period) (*Input, *assume.Applied, error) {
	if in == nil {
		return nil, nil, errors.New("there is no input to apply the assumptions to")
	}
	run.LinePlan = in.LinePlan
	run.Today.Trips = in.Timetable
	run.Today.Marks = in.Marks
	run.Reading = in.reading
	if in.feed != nil {
		in.addFeedNames(&run.Reading)
	}
	applied, err := set.Apply(ctx, run)
	if err != nil {
		return nil, nil, err
	}
	under := *in
	under.LinePlan = applied.LinePlan
	under.Timetable = applied.Today.Trips
	under.Marks = applied.Today.Marks
	under.reading.AddedRuns = 0
	if applied.WhatIf && len(applied.TodaysTrips) > 0 {
		under.unedited = new(*in)
		under.unedited.LinePlan = applied.Unedited
		under.unedited.Timetable = applied.TodaysTrips
	}
	if excerpt := in.Excerpt(); excerpt != nil && excerpt.Day != nil && !set.IsEmpty() {
		wholeDay, err := applied.Beyond().ApplyDay(ctx, assume.Day{
			Service: excerpt.Day, TurnaroundFlag: in.reading.TurnaroundFlag, Routes: in.linesByRoute(), Lenient: true,
		})
		if err != nil {
			return nil, nil, err
		}
		if in.feed != nil {
			under.feed = new(*in.feed)
			under.feed.Day = wholeDay.Service
		} else {
			under.excerpt = &Excerpt{Window: excerpt.Window, Day: wholeDay.Service}
		}
	}
	return &under, applied, nil
}

// addFeedNames lets a route stand for its lines, and any stop for the terminal that it is part of.
func (in *Input) addFeedNames(r *assume.Reading) {
	r.Lines = map[string][]string{}
	for line, route := range in.feed.Routes {
		r.Lines[line] = []string{route.ID, route.ShortName, route.LongName}
	}
	r.Idle = append(r.Idle, in.feed.RouteNames...)
	r.Stops = map[string][]string{}
	for id, stop := range in.feed.Stops {
		r.Stops[stop.PartOf] = append(r.Stops[stop.PartOf], id, stop.Name)
		if stop.Station != nil {
			r.Stops[stop.PartOf] = append(r.Stops[stop.PartOf], stop.Station.ID, stop.Station.Name)
		}
	}
	for _, names := range r.Stops {
		slices.Sort(names)
	}
	if in.feed.Day == nil {
		return
	}
	for _, stop := range in.feed.Day.Stops {
		r.Idle = append(r.Idle, stop.ID, stop.Name)
	}
	for _, trip := range in.feed.Day.Trips {
		r.Idle = append(r.Idle, trip.ID)
	}
}

func (in *Input) linesByRoute() map[string][]string {
	if in.feed == nil {
		return nil
	}
	lines := map[string][]string{}
	for _, line := range in.LinePlan.Lines {
		if route, known := in.feed.Routes[line.ID]; known {
			lines[route.ID] = append(lines[route.ID], line.ID)
		}
	}
	return lines
}

// Assume returns a copy of the input under some assumptions, which may be nil. Run says what
// the search does. Its service is taken from the input, which must say what is kept.
func (in *DayInput) Assume(ctx context.Context, set *assume.Set, run assume.Day) (*DayInput, *assume.AppliedDay, error) {
	if in == nil {
		return nil, nil, errors.New("there is no input to apply the assumptions to")
	}
	run.Service = in.Service
	if in.Calendar != nil {
		run.Service = in.Calendar.Service
		run.First = in.Service
	}
	run.TurnaroundFlag = in.turnaroundFlag
	if in.feed != nil {
		run.Idle = in.feed.RouteNames()
	}
	applied, err := set.ApplyDay(ctx, run)
	if err != nil {
		return nil, nil, err
	}
	under := *in
	under.Service = applied.Service
	if in.Calendar != nil {
		under.Calendar = &day.Calendar{Service: applied.Service, Days: in.Calendar.Days}
		under.Service = under.Calendar.On(in.Calendar.Days[0])
	}
	return &under, applied, nil
}

// measureWhatIf sets a plan with edited or new lines against the input as it runs today.
func (in *Input) measureWhatIf(ctx context.Context, p *plan.Plan) []notice.Notice {
	today := *in.LinePlan
	today.Demand = nil
	counted, err := vehsched.Count(ctx, &today, in.Timetable)
	if err != nil {
		p.TodayVehicles = 0
		return []notice.Notice{notice.Warnf("today's fleet could not be counted: %v", err)}
	}
	p.TodayVehicles = in.TodaysFleet(counted.Vehicles)
	if !p.Found() {
		return nil
	}
	return []notice.Notice{notice.New(notice.Assumed, "today's fleet is counted without the edits and new lines, and under the other assumptions")}
}

// forWriting returns the line plan and today's timetable as a format is to have them, and any warning.
// A plan gives new lines their times, and without one a timetable that lacks them is of no use.
func (in *Input) forWriting(kind Kind, result *plan.Plan) (l *lineplan.LinePlan, today []plan.Trip, warnings []string) {
	l = model.New(in.LinePlan).WithPlainTurnarounds()
	isNew := func(line lineplan.Line) bool { return line.New }
	switch {
	case !slices.ContainsFunc(l.Lines, isNew) || kind == Netzgrafik:
		return l, in.Timetable, nil
	case result == nil && kind != JSON && len(in.Timetable) > 0:
		return l, nil, []string{"today's times are left out, since the edited and new lines have none yet"}
	case result == nil:
		return l, nil, nil
	}
	l = new(*l)
	l.Lines = slices.Clone(l.Lines)
	for i := range l.Lines {
		l.Lines[i].New = false
	}
	return l, nil, nil
}
