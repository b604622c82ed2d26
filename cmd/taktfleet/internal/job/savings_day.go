package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// DaySavings is the staircase of a whole day. Its Plan is that of the chosen step.
type DaySavings struct {
	Answer
	DayResult
	// Step is the chosen one. Without any steps, it has the blocks of today's times.
	Step day.Step
}

// WriteJSON writes the staircase.
func (s *DaySavings) WriteJSON(w io.Writer) error { return day.WriteSavings(w, s.Savings) }

// daySettings names the settings of savings that bear on a whole day.
var daySettings = append([]string{
	"out", "force", "step", "time-limit", "effort", "threads", "seed",
	"keep", "max-shift", "max-changed", "freeze", "least-change", "short-change", "long-change",
}, DayReading...)

func (j *Job) daySavings(ctx context.Context) (Result, error) {
	if err := j.refusePeriodSettings(); err != nil {
		return nil, err
	}
	if j.Turnaround == "" && j.qualities().Has(keep.Layovers) {
		j.Turnaround = "today"
	}
	j.movesTrips = true
	in, err := j.readDay(ctx, j.total())
	if err != nil {
		return nil, err
	}
	folder, err := j.openDayFolder(in, output.ChangesName)
	if err != nil {
		return nil, err
	}
	stairs, err := j.findDaySteps(ctx, in.Service)
	if err != nil {
		return nil, j.dayFailure(err)
	}
	j.tell(j.keptOnDay(stairs)...)
	step, missing := chooseDayStep(stairs, j.Step)
	s := &DaySavings{
		Answer:    daySavingsAnswer(stairs),
		DayResult: DayResult{Day: report.Day{Plan: step.Plan, Savings: stairs}, Input: in, job: j, written: step.Plan, shifts: step.Shifts},
		Step:      step,
	}
	j.doubtDay(ctx, &s.Answer, in, stairs.Last(), stairs.Today)
	s.RestsOn = j.restsOn
	return s, errors.Join(j.write(ctx, folder, s), missing)
}

// refusePeriodSettings makes sure that nobody takes the result for one with them.
func (j *Job) refusePeriodSettings() error {
	var periodic []string
	for _, name := range j.Given() {
		if !slices.Contains(daySettings, name) && (name != "to" || j.To != format.GTFS) {
			periodic = append(periodic, notice.Set(name).String())
		}
	}
	if periodic == nil {
		return nil
	}
	return notice.Errorf("savings works on a feed's whole day, which has no use for %s; add %s to work on one period",
		strings.Join(periodic, ", "), notice.Set("period", "60"))
}

func (j *Job) dayOptions() day.Options {
	options := day.Options{
		MaxShift:      j.MaxShift.secondsOr(day.LongestShift*60) / 60,
		MaxChanged:    j.MaxChanged,
		Frozen:        j.Freeze,
		KeepIntervals: j.qualities().Has(keep.Intervals),
		Effort:        j.Effort,
		Threads:       j.Threads,
		Seed:          j.Seed,
	}
	if j.qualities().Has(keep.Connections) {
		long := j.LongChange.secondsOr(max(j.ShortChange.secondsOr(0), 8*60) + 2*60)
		short := j.ShortChange.secondsOr(max(min(8*60, long), j.LeastChange.secondsOr(0)))
		options.KeepConnections = &day.Changes{Least: j.LeastChange.secondsOr(min(2*60, short)), Short: short, Long: long}
	}
	return options
}

// findDaySteps reports the steps as they are found.
func (j *Job) findDaySteps(ctx context.Context, s *day.Service) (*day.Staircase, error) {
	writing := time.Duration(0)
	if j.Out != "" {
		writing = 100*time.Millisecond + 2*time.Since(j.Started) // the same files are read again, and packed
	}
	options := j.dayOptions()
	options.TimeLimit = j.remaining(writing)
	options.Progress = func(steps []day.Step, bound int) {
		j.listener.Progress(stairsProgress(daySteps(steps), bound, "routes"))
	}
	j.startSearch()
	stairs, err := day.Savings(ctx, s, options)
	j.endSearch(ctx, err, stepsSoFar)
	return stairs, err
}

func daySteps(steps []day.Step) []Step {
	var plain []Step
	for _, step := range steps {
		plain = append(plain, Step{Vehicles: step.Vehicles, Changed: step.ChangedRoutes})
	}
	return plain
}

func chooseDayStep(stairs *day.Staircase, vehicles int) (day.Step, error) {
	unshifted := day.Step{Plan: stairs.Unshifted, Vehicles: len(stairs.Unshifted.Blocks)}
	chosen, err := chooseStep(daySteps(stairs.Steps), unshifted.Vehicles, vehicles)
	if chosen < 0 {
		return unshifted, err
	}
	return stairs.Steps[chosen], err
}

// keptOnDay says what a staircase keeps, and what it does not cover.
func (j *Job) keptOnDay(stairs *day.Staircase) []notice.Notice {
	var notes []notice.Notice
	var parts, idle []string
	kept := stairs.Kept
	if j.qualities().Has(keep.Connections) {
		parts = append(parts, words.Counted(kept.Timed, "timed connection"), words.Counted(kept.Recurring, "recurring connection"))
	}
	if j.qualities().Has(keep.Intervals) {
		parts = append(parts, "the intervals on "+words.Counted(kept.Corridors, "shared section"))
	}
	if parts != nil {
		notes = append(notes, notice.Notef("kept from today's timetable (%s): %s", notice.Set("keep"), strings.Join(parts, ", ")))
	}
	if kept.Unmatched > 0 {
		notes = append(notes, notice.Notef("no trips of the day make %s of transfers.txt within %s, so nothing is kept there",
			words.Counted(kept.Unmatched, "timed transfer"), notice.Set("long-change")))
	}
	for _, quality := range []keep.Quality{keep.Symmetry, keep.Order, keep.Platforms} {
		if j.qualities().Has(quality) {
			idle = append(idle, string(quality))
		}
	}
	if idle != nil {
		notes = append(notes, notice.Notef("%s does not cover these on a whole day: %s", notice.Set("keep"), strings.Join(idle, ", ")))
	}
	if stairs.Omitted > 0 {
		notes = append(notes, notice.Notef("left out %s before the last, whose blocks would have taken too long", words.Counted(stairs.Omitted, "step")))
	}
	return notes
}

func daySavingsAnswer(stairs *day.Staircase) Answer {
	s := stairs.Unshifted.Service
	answer := Answer{Status: plan.Optimal, Vehicles: len(stairs.Last().Blocks), LowerBound: stairs.LowerBound}
	proof := "proven minimal within the limits"
	if answer.LowerBound < answer.Vehicles {
		answer.Status = plan.Feasible
		proof = fmt.Sprintf("and no shifts within the limits can need fewer than %d", stairs.LowerBound)
	}
	answer.Headline = notice.Notef("%s for %s, %s", words.Counted(answer.Vehicles, "vehicle"), cmp.Or(s.Date, "the day"), proof)
	against := todaysTimetable
	if s.Published().Vehicles > 0 {
		against = publishedBlocks
	}
	answer.Saving = []string{savingWords(against, stairs.Today, answer.Vehicles)}
	if unshifted := len(stairs.Unshifted.Blocks); unshifted > stairs.Today {
		answer.Saving = append(answer.Saving, fmt.Sprintf("Under these rules, today's times would need %d", unshifted))
	}
	return answer
}
