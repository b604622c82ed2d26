package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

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
	covering, err := j.findBlocks(ctx, in)
	if err != nil {
		return nil, j.dayFailure(err)
	}
	b := &Blocks{
		Answer:    blocksAnswer(covering),
		DayResult: DayResult{Day: report.Day{Plan: covering.First}, Input: in, job: j, written: covering.All, shifts: covering.All.Shifts()},
		Covering:  covering,
	}
	j.doubtDay(ctx, &b.Answer, in, covering.First, in.Service.Published().Vehicles)
	b.RestsOn = j.restsOn
	return b, j.write(ctx, folder, b)
}

func (j *Job) findBlocks(ctx context.Context, in *format.DayInput) (covering *day.Covering, err error) {
	const writingPerTrip = 60 * time.Microsecond
	var writing time.Duration
	if j.Out != "" {
		writing = writingPerTrip * time.Duration(len(in.Service.Trips))
	}
	search := j.blockSearch(writing)
	if in.Service.HasDepotTables() {
		j.startSearch()
		defer func() { j.endSearch(ctx, err, bestSoFar) }()
	}
	if in.Calendar != nil {
		return search.Cover(ctx, in.Calendar, j.SplitTrips)
	}
	p, err := search.Blocks(ctx, in.Service)
	return &day.Covering{All: p, First: p}, err
}

// blockSearch returns the limits of a search that starts now, and leaves time for writing.
func (j *Job) blockSearch(writing time.Duration) day.Search {
	progress := func(p day.Progress) {
		text := fmt.Sprintf("best %s, bound %d, %.1f h empty", words.Counted(p.Vehicles, "vehicle"), p.LowerBound, float64(p.EmptySeconds)/3600)
		j.listener.Progress(Progress{Text: text, Vehicles: p.Vehicles, LowerBound: p.LowerBound})
	}
	return day.Search{TimeLimit: j.remaining(writing), Effort: j.Effort, Threads: j.Threads, Seed: j.Seed, Progress: progress}
}

// setMaxWait sets the longest wait in the job's own copy of a day.
func (j *Job) setMaxWait(in *format.DayInput) {
	const week = 7 * 24 * 60 * 60
	if j.MaxWait == "" {
		return
	}
	if len(in.Service.Depots) == 0 {
		j.tell(notice.Warnf("%s has no effect, as there is no depot to go to; the table depots of %s lists them", notice.Set("max-wait"), notice.Set("assume")))
	}
	in.Service = new(*in.Service)
	in.Service.MaxWait = new(min(j.MaxWait.secondsOr(week), week))
	if in.Calendar != nil {
		in.Calendar = &day.Calendar{Service: new(*in.Calendar.Service), Days: in.Calendar.Days}
		in.Calendar.Service.MaxWait = in.Service.MaxWait
	}
}

func blocksAnswer(covering *day.Covering) Answer {
	s, vehicles := covering.First.Service, len(covering.First.Blocks)
	answer := Answer{Status: plan.Feasible, Vehicles: vehicles, LowerBound: covering.First.LowerBound()}
	fleet := fmt.Sprintf("%s for %s", words.Counted(vehicles, "vehicle"), cmp.Or(s.Date, "the day"))
	switch {
	case vehicles == answer.LowerBound:
		answer.Status = plan.Optimal
		answer.Headline = notice.Notef("%s, proven minimal", fleet)
	case covering.Needs != nil && covering.Needs[0].Gap == 0 && vehicles > covering.Needs[0].Fewest:
		answer.Headline = notice.Notef("%s in blocks that hold on all dates; that day alone needs %d", fleet, covering.Needs[0].Fewest)
	default:
		answer.Headline = notice.Notef("%s; no blocks can be fewer than %d", fleet, answer.LowerBound)
	}
	if published := s.Published().Vehicles; published > 0 {
		answer.Saving = []string{savingWords(publishedBlocks, published, vehicles)}
	}
	for _, need := range covering.Needs {
		answer.Vehicles = max(answer.Vehicles, need.Blocks)
	}
	return answer
}
