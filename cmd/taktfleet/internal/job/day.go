package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// DayReading names the settings of [Reading] and [Assuming] that bear on a whole day.
var DayReading = []string{
	"assume", "turnaround", "date", "empty-speed", "empty-runs", "fleets", "terminal-radius", "route", "route-type", "agency", "encoding",
	"sheet", "columns", "running-times",
}

// readDay reads a whole day, and tells what the reader has to say and the rules that were
// left to it. A limit of zero means none. The result is the job's own copy: its fields may
// be replaced, but what they point to is shared.
func (j *Job) readDay(ctx context.Context, limit time.Duration) (*format.DayInput, error) {
	if err := j.validate(); err != nil {
		return nil, err
	}
	j.Guard.Protect(j.input.path, orStdin(j.EmptyRuns), orStdin(j.RunningTimes))
	ctx, cancel := j.readingContext(ctx, limit)
	defer cancel()
	shared, err := j.input.readDay(ctx, j.Reading)
	switch {
	case errors.Is(err, format.ErrNoFeed):
		return nil, fmt.Errorf("%w\n'taktfleet convert --to gtfs' rolls a timetable out over a day, and 'taktfleet count' counts one period", err)
	case err != nil && ctx.Err() != nil:
		return nil, j.stoppedWhileReading()
	case err != nil:
		return nil, err
	}
	own, err := j.keepDay(shared)
	if err != nil {
		return nil, err
	}
	own, err = j.assumeDay(ctx, own)
	if err != nil {
		return nil, err
	}
	// The first note names the day that was read, and the rules belong right after it.
	named := slices.IndexFunc(own.Notices, func(n notice.Notice) bool { return n.Level == notice.Note })
	j.tell(slices.Concat(own.Notices[:named+1], j.dayRules(own), own.Notices[named+1:])...)
	return own, nil
}

func (j *Job) dayRules(in *format.DayInput) []notice.Notice {
	s := in.Service
	var notes []notice.Notice
	published := s.Published()
	if in.IsSheet() && !slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return t.Block != "" }) {
		published.Note = `the sheet has no column "block", so the fleet that the operator runs is not known`
	}
	if published.Note != "" {
		notes = notice.Plain(notice.Note, published.Note)
	}
	return slices.Concat(notes, []notice.Notice{emptyRunNote(s)}, j.turnNotes(s, published))
}

func emptyRunNote(s *day.Service) notice.Notice {
	var still []string
	speed := 0.0
	for _, fleet := range s.Fleets {
		speed = max(speed, fleet.EmptySpeed)
		if fleet.EmptySpeed == 0 {
			still = append(still, fleet.Name)
		}
	}
	text := "no empty runs are estimated"
	if speed > 0 {
		text = fmt.Sprintf("empty runs are estimated at %g km/h over 1.3 times the straight line", speed)
	}
	if speed > 0 && still != nil {
		text += ", but none for " + words.SomeOf(still, 3)
	}
	if len(s.EmptyRuns) > 0 {
		text = "apart from the table's, " + text
	}
	return notice.Notef("%s (%s, %s)", text, notice.Set("empty-speed"), notice.Set("empty-runs"))
}

// dayFailure tells a search that was stopped before it had any blocks from one that failed.
func (j *Job) dayFailure(err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return &StoppedError{when: "stopped before the day's blocks were found"}
	}
	return j.aboutInput(err)
}
