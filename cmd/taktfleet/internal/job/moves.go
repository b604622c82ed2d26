package job

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// MoveText spells an item of the setting Move, for shifts that count a unit.
func MoveText(target string, shifts []int, unit time.Duration) string {
	if slices.Min(shifts) == slices.Max(shifts) {
		shifts = shifts[:1]
	}
	minutes := make([]string, len(shifts))
	for i, shift := range shifts {
		minutes[i] = strconv.FormatFloat((time.Duration(shift) * unit).Minutes(), 'g', 7, 64)
	}
	return target + "=" + strings.Join(minutes, " ")
}

// parseMove is the reverse of MoveText.
func parseMove(text string, unit time.Duration) (target string, shifts []int, err error) {
	const mostMinutes = 24 * 60
	at := strings.LastIndex(text, "=")
	numbers := strings.Fields(text[at+1:])
	if at < 0 || len(numbers) == 0 {
		return "", nil, errors.New("expected what moves and its minutes, such as S1=2 or S1=-1")
	}
	for _, number := range numbers {
		minutes, err := strconv.ParseFloat(number, 64)
		if err != nil || math.IsNaN(minutes) || math.Abs(minutes) > mostMinutes {
			return "", nil, fmt.Errorf("%q is not a number of minutes up to %d", number, mostMinutes)
		}
		units := minutes / unit.Minutes()
		if math.Abs(units-math.Round(units)) > 0.01 {
			return "", nil, fmt.Errorf("%s minutes is not a multiple of %s, the step of this timetable", number, unit)
		}
		shifts = append(shifts, int(math.Round(units)))
	}
	return text[:at], shifts, nil
}

// makeMoves applies the setting Move to a period's Today, and freezes the lines that it names.
// It comes after Keep, so that what is kept is what the timetable had before the moves.
func (j *Job) makeMoves(period *Period) error {
	if len(j.Move) > 0 {
		period.unmoved = period.Today.Trips
	}
	for _, text := range j.Move {
		if err := period.makeMove(text); err != nil {
			return j.aboutInput(notice.Errorf("%s: %w", notice.Set("move", text), err))
		}
	}
	return nil
}

func (period *Period) makeMove(text string) error {
	target, shifts, err := parseMove(text, period.LinePlan.Unit())
	if err != nil {
		return err
	}
	move := advice.Move{Shifts: shifts}
	frozen := slices.Clone(period.Near.Frozen)
	for _, trip := range period.Today.Trips {
		if target == trip.Line || target == trip.Line+"/"+string(trip.Direction) || target == trip.ID {
			move.Trips = append(move.Trips, trip.ID)
			if !slices.Contains(frozen, trip.Line) {
				frozen = append(frozen, trip.Line)
			}
		}
	}
	if move.Trips == nil {
		return fmt.Errorf("today's timetable has no line, direction or trip %q; give an ID, as in S1, S1/forward or S1/forward/2", target)
	}
	period.Near.Frozen = frozen
	period.Timetable, err = advice.Apply(period.LinePlan, period.Timetable, move)
	period.Today.Trips = period.Timetable
	return err
}

// beforeMoves is today's timetable as the operator runs it.
func (period *Period) beforeMoves() vehsched.Today {
	today := period.Today
	if period.unmoved != nil {
		today.Trips = period.unmoved
	}
	return today
}

// creditMoves measures an answer against the timetable before the moves, so that accepting a change does not shrink the saving.
func (period *Period) creditMoves(ctx context.Context, answer *Answer) {
	if period.unmoved == nil || answer.Status == plan.Infeasible || answer.Status == plan.Unknown {
		return
	}
	ctx = context.WithoutCancel(ctx)
	before, beforeErr := vehsched.Count(ctx, period.LinePlan, period.unmoved)
	after, afterErr := vehsched.Count(ctx, period.LinePlan, period.Today.Trips)
	if beforeErr != nil || afterErr != nil {
		return // as with new lines, which have no times to count
	}
	asRead := *period.Input
	asRead.Timetable = period.unmoved
	answer.Saving = []string{savingWords(todaysTimetable, asRead.TodaysFleet(before.Vehicles), answer.Vehicles)}
	if after.Vehicles != answer.Vehicles {
		answer.Saving = append(answer.Saving, "With only your moves it needs "+words.Counted(after.Vehicles, "vehicle"))
	}
}
