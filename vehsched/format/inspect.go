package format

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Inspect says what was read, and counts the vehicles that hang on each suspect time.
// Of a feed, the suspects are those of the whole day that the line plan is a part of.
func (in *Input) Inspect(ctx context.Context) (*inspect.Report, error) {
	if in == nil {
		return nil, errors.New("there is no input to inspect")
	}
	report, err := in.inspected().Report(ctx)
	if err != nil {
		return nil, err
	}
	if excerpt := in.Excerpt(); excerpt != nil {
		wholeDay, err := inspect.Day{Service: excerpt.Day}.Report(ctx)
		if err != nil {
			return nil, err
		}
		report.Suspects = wholeDay.Suspects
	}
	if in.Kind != "" {
		report.Facts = slices.Insert(report.Facts, 0, inspect.Fact{Name: "format", Value: string(in.Kind)})
	}
	return report, nil
}

// Doubt returns what of a plan's saving rests on suspect times, or nil.
func (in *Input) Doubt(ctx context.Context, p *plan.Plan) (*inspect.Doubt, error) {
	if in == nil {
		return nil, nil
	}
	return in.inspected().Doubt(ctx, p)
}

func (in *Input) inspected() inspect.Period {
	return inspect.Period{LinePlan: in.LinePlan, Timetable: in.Timetable, FromEditor: in.Kind == Netzgrafik, WithHours: in.Excerpt() != nil}
}

func (in *Input) warnOfSuspects() {
	if excerpt := in.Excerpt(); excerpt != nil {
		in.Suspects = inspect.Day{Service: excerpt.Day}.Suspects()
	} else {
		in.Suspects = in.inspected().Suspects()
	}
	in.Notices, in.Warnings = withSuspects(in.Notices, in.Suspects)
}

// Inspect says what was read, and counts the vehicles that hang on each suspect time.
func (in *DayInput) Inspect(ctx context.Context) (*inspect.Report, error) {
	return in.inspected().Report(ctx)
}

// Doubt returns what rests on suspect times, where a plan of the day saves so many vehicles, or nil.
func (in *DayInput) Doubt(ctx context.Context, p *day.Plan, saving int) (*inspect.Doubt, error) {
	return in.inspected().Doubt(ctx, p, saving)
}

func (in *DayInput) inspected() inspect.Day {
	if in == nil {
		return inspect.Day{}
	}
	return inspect.Day{Service: in.Service, Calendar: in.Calendar}
}

func (in *DayInput) warnOfSuspects() {
	in.Suspects = in.inspected().Suspects()
	in.Notices, in.Warnings = withSuspects(in.Notices, in.Suspects)
}

// Inspect says what was read. A plain network has no trips, and so no suspects.
func (n *Network) Inspect() *inspect.Report {
	return &inspect.Report{Suspects: []inspect.Suspect{}, Facts: []inspect.Fact{
		{Name: "format", Value: string(n.Kind)},
		{Name: "period", Value: strconv.Itoa(n.Network.Period)},
		{Name: "events", Value: strconv.Itoa(n.Network.Events)},
		{Name: "activities", Value: strconv.Itoa(len(n.Network.Activities))},
	}}
}

// withSuspects puts their warnings first, so that a front end that shows only a few shows these.
func withSuspects(notices []notice.Notice, suspects []inspect.Suspect) (all []notice.Notice, warnings []string) {
	all = slices.Concat(inspect.Warnings(suspects), notices)
	return all, notice.Texts(notice.Warning, all)
}
