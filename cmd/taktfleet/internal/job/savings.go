package job

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// DefaultMaxShift is how far savings may move a time, unless the settings say otherwise.
var DefaultMaxShift = UnitTime(fmt.Sprintf("%gm", keep.MaxShift.Minutes()))

// Savings finds the smallest changes to today's timetable that save vehicles.
// The result is a [*DaySavings] if [Job.OnWholeDay], and else a [*PeriodSavings].
func (j *Job) Savings(ctx context.Context) (Result, error) {
	j.MaxShift = cmp.Or(j.MaxShift, DefaultMaxShift)
	if len(j.Keep) == 0 {
		j.Keep = []string{"all"}
	}
	if j.OnWholeDay() {
		return j.daySavings(ctx)
	}
	return j.periodSavings(ctx)
}

// OnWholeDay reports whether the input has whole days, and the settings ask for no period of one.
func (j *Job) OnWholeDay() bool {
	if j.Period != "" || j.From != "" {
		return false
	}
	if j.input.source.IsFeed() {
		return true
	}
	// A sheet is read as a period too, so any setting of a period asks for that.
	return j.refusePeriodSettings() == nil && j.input.source.IsDay(context.Background(), j.options())
}

// chooseStep returns the index of the first step that has at most so many vehicles, or
// of the last for 0. It is -1 without steps. If no step has so few, it takes the last with an
// error, so that a search is not lost to a number that it did not reach.
func chooseStep(steps []Step, today, vehicles int) (int, error) {
	fewest := today
	for i, step := range steps {
		if step.Vehicles <= vehicles {
			return i, nil
		}
		fewest = step.Vehicles
	}
	if vehicles > 0 && vehicles < fewest {
		return len(steps) - 1, notice.Errorf("%s: no step has so few vehicles; the last, with %d, was taken", notice.Set("step", fmt.Sprint(vehicles)), fewest)
	}
	return len(steps) - 1, nil
}

// stairsProgress words the first and the last few steps. What changes are lines or routes.
func stairsProgress(steps []Step, bound int, what string) Progress {
	if len(steps) == 0 {
		return Progress{Text: fmt.Sprintf("no saving yet; bound %d", bound), LowerBound: bound}
	}
	const atEachEnd = 3
	var parts []string
	for i, step := range steps {
		if i < atEachEnd || i >= len(steps)-atEachEnd {
			parts = append(parts, fmt.Sprintf("%d/%d", step.Vehicles, step.Changed))
		} else if i == atEachEnd {
			parts = append(parts, "...")
		}
	}
	return Progress{
		Text:       fmt.Sprintf("bound %d; vehicles/changed %s %s", bound, what, strings.Join(parts, " ")),
		Vehicles:   steps[len(steps)-1].Vehicles,
		LowerBound: bound,
		Steps:      steps,
	}
}
