package job

import (
	"cmp"
	"context"
	"io"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// Blocks is the fewest blocks of a day. With all dates, its Plan is that of the
// first day, and the Vehicles of its Answer are the most that any day needs.
type Blocks struct {
	Answer
	DayResult
	Covering *day.Covering
}

// WriteJSON writes the blocks.
func (b *Blocks) WriteJSON(w io.Writer) error {
	if b.Input.Calendar != nil {
		return day.WriteCovering(w, b.Input.Calendar, b.Covering)
	}
	return day.WriteBlocks(w, b.Plan)
}

// Blocks chains the trips of a whole day, or of all dates, into the fewest blocks.
func (j *Job) Blocks(ctx context.Context) (*Blocks, error) {
	if j.SplitTrips && !j.AllDates {
		return nil, notice.Errorf("%s needs %s", notice.Set("split-trips"), notice.Set("all-dates"))
	}
	in, err := j.readDay(ctx, 0)
	if err != nil {
		return nil, err
	}
	folder, err := j.openDayFolder(in, output.ChangesName)
	if err != nil {
		return nil, err
	}
	covering, err := findBlocks(ctx, in)
	if err == nil && j.SplitTrips {
		covering, err = covering.Split(ctx)
	}
	if err != nil {
		return nil, j.dayFailure(err)
	}
	b := &Blocks{
		Answer:    blocksAnswer(in.Service, covering),
		DayResult: DayResult{Day: report.Day{Plan: covering.First}, Input: in, job: j, written: covering.All, shifts: covering.All.Shifts()},
		Covering:  covering,
	}
	j.doubtDay(ctx, &b.Answer, in, covering.First, in.Service.Published().Vehicles)
	b.RestsOn = j.restsOn
	return b, j.write(ctx, folder, b)
}

func findBlocks(ctx context.Context, in *format.DayInput) (*day.Covering, error) {
	if in.Calendar != nil {
		return day.Cover(ctx, in.Calendar)
	}
	p, err := day.Blocks(ctx, in.Service)
	return &day.Covering{All: p, First: p}, err
}

func blocksAnswer(s *day.Service, covering *day.Covering) Answer {
	vehicles := len(covering.First.Blocks)
	answer := Answer{Status: plan.Optimal, Vehicles: vehicles, LowerBound: covering.First.Proof.Vehicles()}
	answer.Headline = notice.Notef("%s for %s, proven minimal", words.Counted(vehicles, "vehicle"), cmp.Or(s.Date, "the day"))
	if vehicles > answer.LowerBound {
		answer.Status = plan.Feasible
		answer.Headline = notice.Notef("%s for %s in blocks that hold on all dates; that day alone needs %d",
			words.Counted(vehicles, "vehicle"), s.Date, answer.LowerBound)
	}
	if published := s.Published().Vehicles; published > 0 {
		answer.Saving = []string{savingWords(publishedBlocks, published, vehicles)}
	}
	for _, need := range covering.Needs {
		answer.Vehicles = max(answer.Vehicles, need.Blocks)
	}
	return answer
}
