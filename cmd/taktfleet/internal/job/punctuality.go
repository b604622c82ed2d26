package job

import (
	"errors"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// delay is zero if it is not given. A bare number counts minutes, as the knock-on delay does.
func (k Keeping) delay() time.Duration {
	return time.Duration(k.Delay.secondsOr(0)) * time.Second
}

func (k Keeping) validateDelay() error {
	if k.Delay != "" && (k.delay() == 0 || k.delay() > vehsched.LongestDelay) {
		return errors.New("expected a time from 1s to 2h")
	}
	return nil
}

// addReserve gives a period's line plan the setting Reserve, rounded up to its unit.
func (j *Job) addReserve(period *Period) error {
	reserve := j.Reserve.in(period.Input)
	if reserve == nil {
		return nil
	}
	exact, err := ParseTime(string(j.Reserve), "units")
	if err == nil && exact%period.LinePlan.Unit() != 0 {
		*reserve = min(*reserve+1, lineplan.MaxDuration)
	}
	reserved, err := vehsched.Reserve(period.LinePlan, period.Today, *reserve)
	if err != nil {
		return j.aboutInput(notice.Errorf("%s: %w", notice.Set("reserve"), err))
	}
	period.LinePlan = reserved
	return nil
}

// measureKnockOn is for a plan that no solver has measured with the setting Delay.
func (j *Job) measureKnockOn(period *Period, p *plan.Plan) error {
	if p.KnockOn != nil && j.Delay == "" || !p.Found() {
		return nil
	}
	return j.aboutInput(vehsched.MeasureKnockOn(period.LinePlan, p, j.delay()))
}

// lacksAim reports whether there is nothing that a spare vehicle could buy.
func (j *Job) lacksAim(period *Period) bool {
	return period.LinePlan.Demand == nil && j.Aim != vehsched.AimKnockOn
}
