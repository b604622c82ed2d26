package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Inspection is what was read from an input, and what looks wrong in it.
type Inspection struct {
	*inspect.Report
	// Notices are all else that was said of the input.
	Notices []notice.Notice `json:"notices"`
}

// Inspect reads the input as the other jobs would. Unless the settings name a date, it checks all dates of a feed.
func (j *Job) Inspect(ctx context.Context) (*Inspection, error) {
	listener := j.listener
	heard := &recorder{Listener: unheard{listener}}
	j.listener = heard
	report, warned, err := j.inspectInput(ctx)
	j.listener = listener
	// The report has the suspects, so their warnings would only repeat it.
	repeated := inspect.Warnings(warned)
	others := slices.DeleteFunc(append([]notice.Notice{}, heard.told...), func(n notice.Notice) bool {
		return slices.ContainsFunc(repeated, func(warning notice.Notice) bool { return warning.String() == n.String() })
	})
	j.tell(others...)
	if err != nil {
		return nil, err
	}
	return &Inspection{Report: report, Notices: others}, nil
}

// inspectInput also returns the suspects that the reader warned of.
func (j *Job) inspectInput(ctx context.Context) (*inspect.Report, []inspect.Suspect, error) {
	if IsBenchmark(j.input.path) {
		return nil, nil, fmt.Errorf("%s: a benchmark file has no times to inspect; 'taktfleet blocks' reads it", j.input.path)
	}
	if j.OnWholeDay() {
		j.AllDates = j.Date == "" && j.input.source.IsFeed()
		in, err := j.readDay(ctx, 0)
		if err != nil {
			return nil, nil, err
		}
		report, err := in.Inspect(ctx)
		if err != nil {
			return nil, nil, j.dayFailure(err)
		}
		return report, in.Suspects, nil
	}
	period, err := j.readPeriod(ctx, 0)
	if _, isTable := errors.AsType[*format.ColumnsError](err); isTable {
		network, networkErr := format.ReadNetwork(ctx, j.input.path, format.NetworkOptions{Encoding: j.Encoding})
		if networkErr == nil {
			j.tell(network.Notices...)
			return network.Inspect(), nil, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	if err := j.assumePeriod(ctx, period); err != nil {
		return nil, nil, err
	}
	report, err := period.Inspect(ctx)
	if err != nil {
		return nil, nil, j.aboutInput(err)
	}
	return report, period.Suspects, nil
}

// unheard is a listener that is told no notices.
type unheard struct{ Listener }

func (unheard) Tell(...notice.Notice) {}

// doubtingTime is how long an answer may be held up by its suspects, also after an interrupt.
const doubtingTime = 5 * time.Second

// doubtPeriod adds to a headline that its saving rests on suspect times, if it does.
func (j *Job) doubtPeriod(ctx context.Context, answer *Answer, period *Period, p *plan.Plan) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), doubtingTime)
	defer cancel()
	doubt, err := period.Doubt(ctx, p)
	j.addDoubt(answer, doubt, err)
}

// doubtDay is doubtPeriod for the blocks of a day on which so many vehicles run today.
func (j *Job) doubtDay(ctx context.Context, answer *Answer, in *format.DayInput, p *day.Plan, today int) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), doubtingTime)
	defer cancel()
	doubt, err := in.Doubt(ctx, p, today-len(p.Blocks))
	j.addDoubt(answer, doubt, err)
}

func (j *Job) addDoubt(answer *Answer, doubt *inspect.Doubt, err error) {
	if err != nil {
		j.tell(notice.Warnf("it could not be checked whether the saving rests on the suspect times: %v", err))
	}
	if doubt != nil {
		answer.Doubt = doubt
		answer.Headline.Text += "; but " + doubt.Headline()
	}
}
