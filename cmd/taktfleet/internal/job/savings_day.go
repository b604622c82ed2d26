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
	"out", "force", "max-wait", "step", "time-limit", "effort", "threads", "seed",
	"keep", "max-shift", "max-changed", "freeze", "move", "reserve", "delay", "least-change", "short-change", "long-change",
}, DayReading...)

func (j *Job) daySavings(ctx context.Context) (Result, error) {
	if err := j.refusePeriodSettings(); err != nil {
		return nil, err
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
	s.spellWays()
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
	last := day.Step{Plan: stairs.Last(), Vehicles: len(stairs.Last().Blocks)}
	chosen, err := chooseStep(daySteps(stairs.Steps), last.Vehicles, vehicles)
	if chosen < 0 {
		return last, err
	}
	return stairs.Steps[chosen], err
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
	against, published := todaysTimetable, stairs.Published().Vehicles
	if published > 0 {
		against = publishedBlocks
	}
	answer.Saving = []string{savingWords(against, stairs.Today, answer.Vehicles)}
	if published > 0 && published != stairs.Today {
		answer.Saving = append(answer.Saving, fmt.Sprintf("At most %d of them are out at once, but a vehicle needs time between two blocks", published))
	}
	if len(stairs.Steps) > 0 && answer.Vehicles >= published && published > 0 && answer.Vehicles < stairs.Today {
		answer.Headline.Text += fmt.Sprintf("; that is not below the %d published blocks that are out at once", published)
	}
	if unshifted := len(stairs.Unshifted.Blocks); unshifted > stairs.Today {
		answer.Saving = append(answer.Saving, fmt.Sprintf("Under these rules, today's times would need %d", unshifted))
	}
	return answer
}
