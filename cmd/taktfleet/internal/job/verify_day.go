package job

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// verifyDay checks the blocks of a whole day, and their proof. The date is the result's, unless one is given.
func (j *Job) verifyDay(ctx context.Context, result *day.Result) (*Verdict, error) {
	usable := append([]string{"plan", "keep", "move", "reserve", "delay", "max-wait"}, DayReading...)
	for _, name := range j.Given() {
		if !slices.Contains(usable, name) {
			return nil, notice.Errorf("%s has the blocks of a whole day, which have no use for %s", j.Plan, notice.Set(name))
		}
	}
	j.Date = cmp.Or(j.Date, result.Date())
	in, err := j.readDay(ctx, 0)
	if err != nil {
		return nil, err
	}
	found, err := day.Verify(ctx, in.Service, result)
	if err != nil {
		return nil, j.aboutInput(err)
	}
	return &Verdict{
		Valid: len(found.Faults) == 0, Vehicles: found.Vehicles, Faults: append([]plan.Fault{}, found.Faults...),
		LowerBound: found.LowerBound, ConfirmedBound: found.Confirmed, Status: plan.Feasible,
	}, nil
}
