package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// PeriodResult is the part of a period's result that its report and files are made of.
type PeriodResult struct {
	report.Content
	Period *Period
	job    *Job
}

func (j *Job) newPeriodResult(period *Period, content report.Content) PeriodResult {
	content.LinePlan = period.LinePlan
	if content.Plan != nil {
		content.Plan.RestsOn = j.restsOn
	}
	return PeriodResult{Content: content, Period: period, job: j}
}

// WriteReport writes the HTML report, with all that the job has told so far.
func (r *PeriodResult) WriteReport(w io.Writer) error { return report.Write(w, r.content()) }

// WriteSummary writes the one-page sheet for a meeting.
func (r *PeriodResult) WriteSummary(w io.Writer) error { return report.WriteSummary(w, r.content()) }

func (r *PeriodResult) content() report.Content {
	content := r.Content
	content.Notes = r.job.reportNotes()
	content.Grounds = r.job.grounds(r.Period.Assumed.Assumptions())
	return content
}

// Files makes the plan, the sheets, the input's own format and the report.
func (r *PeriodResult) Files(ctx context.Context) ([]format.File, error) {
	content := r.content()
	renderReport := func() (format.File, error) {
		return render(output.ReportName, func(w io.Writer) error { return report.Write(w, content) })
	}
	earlyReport := inBackground(renderReport)
	var list fileList
	list.add(renderPlan(r.Plan))
	list.add(renderAssumptions(output.AssumptionsName, content.Grounds.Assumptions))
	if r.Plan.Found() {
		r.addFormats(ctx, &list)
		list.add(render(output.SummaryName, func(w io.Writer) error { return report.WriteSummary(w, content) }))
	}
	page, err := earlyReport()
	notes := r.job.reportNotes()
	if len(notes) > len(content.Notes) { // a writer had more to say
		content.Notes = notes
		page, err = renderReport()
	}
	list.add(page, err)
	return list.result()
}

func (r *PeriodResult) addFormats(ctx context.Context, list *fileList) {
	j := r.job
	for _, kind := range j.kinds(r.Period) {
		files, err := j.formatFiles(ctx, kind, r.Period, r.Plan)
		if err != nil {
			err = fmt.Errorf("%w\nThe plan is not lost: 'taktfleet convert --to %s --plan' takes it up", err, kind)
		}
		list.addAll(files, err)
	}
	if r.Counted && r.Period.unmoved == nil {
		return
	}
	// The user's own sheet with the new times, where the input is one.
	retimed, err := format.WriteRetimed(ctx, r.Period.Input, r.Plan)
	j.warn(retimed.Warnings)
	if err != nil || retimed.Data != nil {
		list.add(retimed, err)
	}
}

const retimedPrefix = "retimed."

func isRetimed(name string) bool { return strings.HasPrefix(name, retimedPrefix) }

// formatFiles is format.Write, and tells the writer's warnings.
func (j *Job) formatFiles(ctx context.Context, kind format.Kind, period *Period, p *plan.Plan) ([]format.File, error) {
	files, err := format.Write(ctx, kind, period.Input, p, j.writeOptions())
	for _, file := range files {
		j.warn(file.Warnings)
	}
	return files, err
}

// inBackground starts to make a file, and returns what waits for it.
func inBackground(makeFile func() (format.File, error)) func() (format.File, error) {
	wait := sync.OnceValues(makeFile)
	go func() {
		defer func() { _ = recover() }() // wait raises it again, on the job's goroutine
		_, _ = wait()
	}()
	return wait
}

// openPeriodFolder is openFolder for the files of a period, and any others.
func (j *Job) openPeriodFolder(period *Period, others ...string) (*output.Folder, error) {
	to := notice.Set("to", string(j.To))
	switch {
	case j.Out == "" && j.To != "":
		return nil, notice.Errorf("%s needs %s", notice.Set("to"), notice.Set("out", "DIR"))
	case j.Out == "":
		return nil, nil
	case j.To == format.Netzgrafik && period.Kind != format.Netzgrafik:
		return nil, notice.Errorf("%s needs a Netzgrafik-Editor file as the input", to)
	case j.To == format.TimPassLib && period.Kind != format.TimPassLib:
		return nil, notice.Errorf("%s needs a TimPassLib instance as the input", to)
	}
	names := append([]string{output.PlanName, output.ReportName, output.SummaryName, output.AssumptionsName}, others...)
	if period.Timetable != nil {
		names = append(names, retimedPrefix+string(period.Kind))
	}
	for _, kind := range j.kinds(period) {
		names = append(names, output.NamesOf(kind)...)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "lineplan.xlsx" }) // a result's workbook is plan.xlsx
	folder, err := j.openFolder(names)
	return folder, cmp.Or(j.writeOptions().Validate(), err)
}

// kinds returns the formats that are written beside the plan and the report:
// sheets always, and the line plan as it was read unless the input is just that.
func (j *Job) kinds(period *Period) []format.Kind {
	own := j.To
	if own == "" && period.Kind != format.JSON && slices.Contains(format.Writable(), period.Kind) {
		own = period.Kind
	}
	if own == format.TimPassLib && j.To == "" && period.Assumed.WhatIf {
		own = format.LinTim // a timetable alone has no room for other lines
	}
	var kinds []format.Kind
	if period.Kind != format.JSON && own != format.JSON {
		kinds = append(kinds, format.JSON)
	}
	if own != format.CSV && own != format.TSV && own != format.XLSX {
		kinds = append(kinds, format.CSV)
	}
	if own != "" {
		kinds = append(kinds, own)
	}
	return kinds
}

// size counts the trips of a period, and their calls.
func (period *Period) size() (trips, calls int) {
	for _, line := range period.LinePlan.Lines {
		frequency := max(line.Frequency, 1)
		trips += 2 * frequency
		calls += frequency * (len(line.Forward) + max(len(line.Forward), len(line.Backward)))
	}
	return trips, calls
}

// printingTime is a guess at how long it takes to print one plan.
func (period *Period) printingTime() time.Duration {
	trips, calls := period.size()
	return time.Duration(5*trips+calls) * time.Microsecond
}

// writingTime is a guess at how long the output will take.
func (j *Job) writingTime(period *Period) time.Duration {
	if j.Out == "" {
		return period.printingTime()
	}
	kinds := j.kinds(period)
	perCall := 3 * time.Microsecond
	if slices.Contains(kinds, format.XLSX) {
		perCall = 50 * time.Microsecond
	}
	if slices.Contains(kinds, format.GTFS) || slices.Contains(kinds, format.LinTim) {
		const day = 20 * time.Hour // these formats repeat every trip through it
		periods := int(day/period.LinePlan.Unit()) / period.LinePlan.Period
		perCall += time.Duration(periods) * 3 * time.Microsecond
	}
	trips, calls := period.size()
	return 100*time.Millisecond + time.Duration(trips)*12*time.Microsecond + time.Duration(calls)*perCall
}
