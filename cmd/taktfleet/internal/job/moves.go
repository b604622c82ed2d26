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
	for _, trip := range period.Today.Trips {
		if target == trip.Line || target == trip.Line+"/"+string(trip.Direction) || target == trip.ID {
			move.Trips = append(move.Trips, trip.ID)
			period.moved = withItem(period.moved, trip.Line)
			period.Near.Frozen = withItem(period.Near.Frozen, trip.Line)
		}
	}
	if move.Trips == nil {
		return fmt.Errorf("today's timetable has no line, direction or trip %q; give an ID, as in S1, S1/forward or S1/forward/2", target)
	}
	period.Timetable, err = advice.Apply(period.LinePlan, period.Timetable, move)
	period.Today.Trips = period.Timetable
	return err
}

// withItem leaves the list as it is, since the settings may share it.
func withItem(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(slices.Clip(list), item)
}

// beforeMoves is today's timetable as the operator runs it.
func (period *Period) beforeMoves() vehsched.Today {
	today := period.Today
	if period.unmoved != nil {
		today.Trips = period.unmoved
	}
	return today
}

// HasMoved reports whether the setting Move names a line.
func (period *Period) HasMoved(line string) bool { return slices.Contains(period.moved, line) }

// sinceMoves describes advice from the timetable before the moves, so that the report and the sheets have the changes that were accepted.
func (j *Job) sinceMoves(ctx context.Context, period *Period, found *advice.Advice) *advice.Advice {
	if period.unmoved == nil {
		return found
	}
	// An error is a timetable that cannot be counted, and the moved one has been.
	since, _ := found.Since(ctx, period.LinePlan, period.beforeMoves(), j.searchOptions(period, 0))
	if since == nil {
		return found
	}
	period.Near.Frozen = slices.DeleteFunc(slices.Clone(period.Near.Frozen), period.HasMoved) // creditMoves names them
	return since
}

// creditMoves says that an answer takes the moves as given. It measures the answer against the timetable
// before them, so that accepting a change does not shrink the saving, and returns that timetable's fleet.
func (period *Period) creditMoves(ctx context.Context, answer *Answer) (before int, isKnown bool) {
	if period.unmoved == nil || answer.Status == plan.Infeasible || answer.Status == plan.Unknown {
		return 0, false
	}
	labels := period.LinePlan.Labels()
	var lines []string
	for _, line := range period.moved {
		lines = append(lines, labels[line])
	}
	remark := notice.New(notice.Assumed, "this takes your moves of %s as given, and so does any proof", words.SomeOf(lines, 8))
	counted, err := vehsched.Count(context.WithoutCancel(ctx), period.LinePlan, period.unmoved)
	if err == nil { // new lines have no times to count
		asRead := *period.Input
		asRead.Timetable = period.unmoved
		before = asRead.TodaysFleet(counted.Vehicles)
		answer.Saving = []string{savingWords(todaysTimetable, before, answer.Vehicles)}
		remark.Text += "; before them the timetable needs " + words.Counted(before, "vehicle")
	}
	answer.Remarks = append(answer.Remarks, remark)
	return before, err == nil
}
