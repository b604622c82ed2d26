package format

import (
	"context"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/lintim"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/timpasslib"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// ReadTimetable returns the trips of another timetable for an input that Read
// took from a LinTim or TimPassLib folder. The text has lines of "event; time".
func ReadTimetable(ctx context.Context, input *Input, text []byte) ([]plan.Trip, error) {
	switch {
	case input == nil || input.dataset == nil:
		return nil, errors.New("only a LinTim or TimPassLib input has timetables of events")
	case len(text) == 0:
		return nil, errors.New("the file is empty")
	case input.Kind == LinTim:
		return lintim.ReadTimetable(ctx, input.dataset, text)
	}
	return timpasslib.ReadTimetable(ctx, input.dataset, text)
}
