package job

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// HasTimes reads the input, and reports whether it has a timetable to count and to save from.
func (j *Job) HasTimes(ctx context.Context) (bool, error) {
	if j.OnWholeDay() {
		_, err := j.readDay(ctx, 0)
		return true, err
	}
	period, err := j.readPeriod(ctx, 0)
	return err == nil && len(period.Timetable) > 0, err
}

// Dates lists the days that the setting Date can name. It returns nil unless the input is a feed.
func (j *Job) Dates(ctx context.Context) (*format.Dates, error) {
	if !j.input.source.IsFeed() {
		return nil, nil
	}
	return j.input.source.Dates(ctx, j.options())
}
