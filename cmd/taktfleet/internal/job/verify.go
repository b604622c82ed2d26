package job

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Verdict says whether a plan holds.
type Verdict struct {
	Valid    bool `json:"valid"`
	Vehicles int  `json:"vehicles"`
	// LowerBound is what the plan claims. ConfirmedBound is what was checked: a day's proof, or a period's Euler bound.
	LowerBound     int          `json:"lower_bound"`
	ConfirmedBound int          `json:"confirmed_bound"`
	TravelTime     float64      `json:"travel_time,omitempty"`
	Unserved       float64      `json:"unserved_passengers,omitempty"`
	Faults         []plan.Fault `json:"faults"`

	Status   plan.Status        `json:"-"` // the plan's own
	LinePlan *lineplan.LinePlan `json:"-"` // nil for a whole day
}

// Verify checks the setting Plan against the input: a period's plan, or the blocks of a whole day.
func (j *Job) Verify(ctx context.Context) (*Verdict, error) {
	path := resultFile(j.Plan)
	var text []byte
	err := j.readFile(path, func(r io.Reader) (err error) {
		text, err = io.ReadAll(r)
		return err
	})
	if err != nil {
		return nil, err
	}
	result, err := day.ReadResult(bytes.NewReader(text))
	if errors.Is(err, day.ErrNoResult) {
		return j.verifyPeriod(ctx, path, text)
	}
	if err != nil {
		return nil, notice.At(path, err)
	}
	return j.verifyDay(ctx, result)
}

// resultFile lets a folder of results stand for its blocks or its plan.
func resultFile(path string) string {
	blocks := filepath.Join(path, output.BlocksName)
	if _, err := os.Stat(blocks); err == nil {
		return blocks
	}
	return planFile(path)
}

func (j *Job) verifyPeriod(ctx context.Context, path string, text []byte) (*Verdict, error) {
	period, err := j.preparePeriod(ctx, 0)
	if err != nil {
		return nil, err
	}
	p, err := parsePlan(bytes.NewReader(text), period.Input)
	if err != nil {
		return nil, notice.At(orStdin(path), err)
	}
	p.Rule = j.ruleOver(p.Rule)
	v := &Verdict{Vehicles: p.Vehicles, LowerBound: p.LowerBound, Faults: []plan.Fault{}, Status: p.Status, LinePlan: period.LinePlan}
	v.Faults = append(v.Faults, period.faults(p)...)
	v.Valid = len(v.Faults) == 0
	v.ConfirmedBound, err = plan.EulerBound(period.LinePlan)
	if err != nil {
		return nil, j.aboutInput(err)
	}
	if !v.Valid || period.LinePlan.Demand == nil {
		return v, nil
	}
	travel, err := vehsched.TravelTime(period.LinePlan, p.Trips)
	if err != nil {
		return nil, err
	}
	v.TravelTime = travel.Total
	v.Unserved = travel.Unserved
	return v, nil
}
