package job

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// MPS is a format of models, which the package format does not know.
const MPS format.Kind = "mps"

// Convert makes the input's files in the format To, with the times of the setting Plan if there is one.
func (j *Job) Convert(ctx context.Context) ([]format.File, error) {
	period, err := j.preparePeriod(ctx, 0)
	if err != nil {
		return nil, err
	}
	if dropped := j.droppedSettings(period); dropped != nil {
		j.tell(notice.Warnf("what is written has no room for %s; give that again when you solve it", strings.Join(dropped, " and ")))
	}
	if j.To == MPS {
		return j.modelFiles(ctx, period)
	}
	var p *plan.Plan
	if j.Plan != "" {
		p, err = j.readValidPlan(period, j.Plan)
		if err != nil {
			return nil, err
		}
	}
	return j.formatFiles(ctx, j.To, period, p)
}

// droppedSettings names the settings about today's timetable that the format, or the model, cannot hold.
func (j *Job) droppedSettings(period *Period) []string {
	if j.To == MPS && j.Model != vehsched.CirculationsModel {
		return nil
	}
	var dropped []string
	dropIf := func(given bool, name string) {
		if given {
			dropped = append(dropped, notice.Set(name).String())
		}
	}
	dropIf(period.Near.MaxShift != nil, "max-shift")
	dropIf(period.Near.MaxChanged != nil, "max-changed")
	dropIf(len(period.Near.Frozen) > 0, "freeze")
	dropIf(len(j.qualities()) > 0 && (j.To == MPS || j.To == format.Netzgrafik), "keep")
	return dropped
}

func (j *Job) modelFiles(ctx context.Context, period *Period) ([]format.File, error) {
	model := cmp.Or(j.Model, vehsched.IntegratedModel)
	file, err := runSearch(ctx, j, j.searchOptions(period, 0), func(options vehsched.Options) (format.File, error) {
		return render(string(model)+".mps", func(w io.Writer) error { return vehsched.WriteModel(ctx, w, period.LinePlan, model, options) })
	})
	return []format.File{file}, err
}

// Report makes the report of the setting Plan.
func (j *Job) Report(ctx context.Context) (format.File, error) {
	period, err := j.preparePeriod(ctx, 0)
	if err != nil {
		return format.File{}, err
	}
	p, err := j.readValidPlan(period, j.Plan)
	if err != nil {
		return format.File{}, err
	}
	if err := j.measureKnockOn(period, p); err != nil {
		return format.File{}, err
	}
	content := report.Content{Plan: p, Comparison: j.compareWithToday(ctx, period, p)}
	// The report must not claim limits that the plan breaks.
	if len(plan.VerifyNear(period.LinePlan, period.Today.Trips, p, period.Near)) == 0 {
		content.Near = period.Near
	}
	// Only count makes a plan with faults, and it gives its fleet as today's.
	content.Counted = p.TodayVehicles == p.Vehicles && len(plan.Verify(period.LinePlan, p)) > 0
	result := j.newPeriodResult(period, content)
	return render(output.ReportName, result.WriteReport)
}
