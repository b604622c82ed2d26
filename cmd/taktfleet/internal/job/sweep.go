package job

import (
	"cmp"
	"context"
	"io"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// Sweep has a row for each limit on circulations in the field Sweep. If that is nil,
// it has a point for each spare vehicle in TradeOff. Its Plan has the smallest fleet.
type Sweep struct {
	Answer
	PeriodResult
}

// WriteJSON writes the rows or the points.
func (s *Sweep) WriteJSON(w io.Writer) error {
	if s.Sweep != nil {
		return WriteJSON(w, s.Sweep)
	}
	return WriteJSON(w, struct {
		Status plan.Status              `json:"status"`
		Points []vehsched.TradeOffPoint `json:"points"`
	}{s.Status, s.TradeOff})
}

// Files adds the sheet of the rows or the points.
func (s *Sweep) Files(ctx context.Context) ([]format.File, error) {
	files, err := s.PeriodResult.Files(ctx)
	list := fileList{files: files, errs: []error{err}}
	list.add(render(output.SweepName, s.WriteCSV))
	return list.result()
}

// Sweep solves for one limit on circulations after another, or with the setting
// SpareVehicles for one fleet after another.
func (j *Job) Sweep(ctx context.Context) (*Sweep, error) {
	period, err := j.preparePeriod(ctx, j.total())
	if err != nil {
		return nil, err
	}
	folder, err := j.openPeriodFolder(period, output.SweepName)
	if err != nil {
		return nil, err
	}
	search := j.sweepLimits
	if j.SpareVehicles != nil {
		search = j.sweepVehicles
	}
	s, err := search(ctx, period, j.searchOptions(period, j.writingTime(period)))
	if err != nil {
		return nil, err
	}
	s.Near = period.Near
	if folder != nil {
		s.Comparison = j.compareWithToday(ctx, period, s.Plan)
	}
	s.RestsOn = j.restsOn
	return s, j.write(ctx, folder, s)
}

func (j *Job) sweepLimits(ctx context.Context, period *Period, options vehsched.Options) (*Sweep, error) {
	limits := vehsched.SweepOptions{Family: cmp.Or(j.Family, vehsched.LinkedLines), From: j.First, To: j.Last}
	result, err := runSearch(ctx, j, options, func(options vehsched.Options) (*vehsched.SweepResult, error) {
		return vehsched.Sweep(ctx, period.LinePlan, limits, options)
	})
	if err != nil {
		return nil, err
	}
	best := cmp.Or(result.Best, &plan.Plan{Status: statusWithoutPlan(result.Rows)})
	answer := newAnswer(best.Status, best.Vehicles, best.LowerBound)
	for _, row := range result.Rows {
		if result.Best != nil && row.Limit == result.BestLimit {
			answer.Headline = notice.Notef("%s, first reached at the rule: %s", words.Counted(result.BestVehicles, "vehicle"), words.Rule(row.Rule))
		}
	}
	return &Sweep{Answer: answer, PeriodResult: j.newPeriodResult(period, report.Content{Plan: best, Sweep: result})}, nil
}

// statusWithoutPlan is Infeasible only if every row is.
func statusWithoutPlan(rows []vehsched.SweepRow) plan.Status {
	status := plan.Unknown
	for _, row := range rows {
		status = row.Status
		if status != plan.Infeasible {
			break
		}
	}
	return status
}

func (j *Job) sweepVehicles(ctx context.Context, period *Period, options vehsched.Options) (*Sweep, error) {
	if j.lacksAim(period) {
		return nil, j.aboutInput(errNoDemand)
	}
	points, err := runSearch(ctx, j, options, func(options vehsched.Options) ([]vehsched.TradeOffPoint, error) {
		return vehsched.TradeOff(ctx, period.LinePlan, options)
	})
	if err != nil {
		return nil, err
	}
	smallest := &plan.Plan{Status: plan.Unknown}
	if len(points) > 0 {
		smallest = points[0].Plan
	}
	answer := newAnswer(smallest.Status, smallest.Vehicles, smallest.LowerBound)
	if !smallest.Found() {
		points = []vehsched.TradeOffPoint{}
	} else if smallest.TodayVehicles > 0 {
		answer.Saving = []string{savingWords(todaysTimetable, period.TodaysFleet(smallest.TodayVehicles), smallest.Vehicles)}
	}
	return &Sweep{Answer: answer, PeriodResult: j.newPeriodResult(period, report.Content{Plan: smallest, TradeOff: points})}, nil
}
