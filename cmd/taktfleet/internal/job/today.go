package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// readToday gives a period the timetable of the setting Today, which is a plan or any
// input with times. It returns the circulations of a plan.
func (j *Job) readToday(ctx context.Context, period *Period) ([]plan.Circulation, error) {
	given, asPlan := j.readPlan(period, j.Today)
	if asPlan != nil {
		return nil, j.readTodaysInput(ctx, period, asPlan)
	}
	if len(given.Trips) == 0 {
		return nil, fmt.Errorf("%s holds no timetable: its status is %s", j.Today, given.Status)
	}
	period.Timetable = given.Trips
	period.Marks.Layovers = nil // they are those of the input's own times
	return given.Circulations, nil
}

// readTodaysInput is readToday for what is no plan, for the reason asPlan.
func (j *Job) readTodaysInput(ctx context.Context, period *Period, asPlan error) error {
	j.Guard.Protect(j.Today)
	// Only the settings that choose what to read apply; the bounds are the input's own.
	other, err := format.Read(ctx, j.Today, format.Options{
		Encoding: j.Encoding, Period: j.Period, Date: j.Date, From: j.From, Routes: j.Routes, RouteTypes: j.RouteTypes,
		Agencies: j.Agencies, TerminalRadius: j.TerminalRadius, Fleets: j.Fleets,
	})
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return asPlan
	case err != nil:
		return fmt.Errorf("%w\nIt is no other input with times either: %w", asPlan, err)
	}
	input, notices, err := period.WithTimetableOf(other)
	if err != nil {
		return notice.Errorf("%s: %w", notice.Set("today", j.Today), err)
	}
	for _, n := range other.Notices {
		if n.Level == notice.Warning {
			notices = append(notices, n.At(j.Today))
		}
	}
	j.tell(notices...)
	period.Input = input
	return nil
}
