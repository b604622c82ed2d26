package job

import (
	"context"
	"io"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// DayResult is the part of a whole day's result that its report and files are made of.
type DayResult struct {
	report.Day
	Input *format.DayInput

	job *Job
	// written and shifts are what the feed gets. With all dates, that is more than the report's Plan.
	written *day.Plan
	shifts  []day.Shift
}

// openDayFolder is openFolder for the files of a whole day, and any others.
func (j *Job) openDayFolder(in *format.DayInput, others ...string) (*output.Folder, error) {
	return j.openFolder(append(others, in.FileName(), "blocks.csv", "empty-runs.csv", output.BlocksName, output.ReportName, output.SummaryName, output.AssumptionsName))
}

// WriteReport writes the HTML report, with all that the job has told so far.
func (r *DayResult) WriteReport(w io.Writer) error {
	assumptions, err := r.Assumptions(context.Background())
	if err != nil {
		return err
	}
	return r.writeReport(w, assumptions)
}

func (r *DayResult) writeReport(w io.Writer, assumptions *assume.Set) error {
	content := r.Day
	content.Notes = r.job.reportNotes()
	content.Grounds = r.job.grounds(assumptions)
	return report.WriteDay(w, content)
}

// WriteSummary writes the one-page sheet for a meeting.
func (r *DayResult) WriteSummary(w io.Writer) error {
	content := r.Day
	content.Grounds = r.job.grounds(nil)
	return report.WriteDaySummary(w, content)
}

// Files makes the feed with the new blocks, the sheets and the report.
func (r *DayResult) Files(ctx context.Context) ([]format.File, error) {
	files, err := format.WriteDay(ctx, r.Input, r.written, r.shifts)
	if err == nil {
		r.job.tell(r.feedNotes(files)...)
	}
	var list fileList
	list.addAll(files, r.job.aboutInput(err))
	list.add(render(output.BlocksName, func(w io.Writer) error { return day.WriteBlocks(w, r.Plan) }))
	assumptions, err := r.Assumptions(ctx)
	if err != nil {
		list.addAll(nil, err)
	} else {
		list.add(renderAssumptions(output.AssumptionsName, assumptions))
		list.add(render(output.ReportName, func(w io.Writer) error { return r.writeReport(w, assumptions) }))
	}
	list.add(render(output.SummaryName, r.WriteSummary))
	return list.result()
}

// feedNotes says what a reader of the new feed must know.
func (r *DayResult) feedNotes(files []format.File) []notice.Notice {
	var notes []notice.Notice
	for _, file := range files {
		notes = append(notes, notice.Plain(notice.Note, file.Warnings...)...)
	}
	if r.written.AsPublished {
		return notes
	}
	notes = append(r.Input.CoverageNotices(), notes...)
	if r.Plan.PublishedTurns > 0 && !r.Input.IsSheet() && r.Input.Service.Published().Blocks == nil {
		notes = append(notes, notice.Notef("block_id now means a vehicle, and no longer marks just the trips on which passengers stay seated; "+
			"%d of those %s are not made any more, and links in transfers.txt would hold them",
			r.Plan.ChangedTurns(), words.Counted(r.Plan.PublishedTurns, "turn")))
	}
	return notes
}
