package vehsched

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// How late a trip leaves for the knock-on delay: unless told otherwise, and at the most.
const (
	DefaultDelay = 5 * time.Minute
	LongestDelay = 2 * time.Hour
)

var errDelay = errors.New("the delay must lie between 0 and 2 hours")

// MeasureKnockOn sets a plan's KnockOn and KnockOnTurns for a trip that leaves so late, or
// [DefaultDelay] for zero. Every later event is then as early as its planned time allows, and the least
// runs, dwells and turnarounds, and the headways in their planned order. No connection is held.
// A plan that would take more than a few seconds gets none. The solvers and [Count] measure their own plans.
func MeasureKnockOn(linePlan *lineplan.LinePlan, p *plan.Plan, late time.Duration) error {
	options := Options{Delay: late}
	m, err := prepare(linePlan, options)
	if err != nil {
		return err
	}
	if p == nil || !p.Found() {
		return errors.New("there is no plan to measure")
	}
	s, err := scheduleOf(m, p)
	if err != nil {
		return err
	}
	if p.KnockOnDelay != options.delay().Minutes() {
		p.TodayKnockOn = nil
	}
	delay.Describe(m, s, options.delay(), p)
	return nil
}

func (o Options) delay() time.Duration {
	return cmp.Or(o.Delay, DefaultDelay)
}

// measuredPlan returns a result's verified plan with its knock-on delay, and today's.
func (j *job) measuredPlan(ctx context.Context, result search.Result) (*plan.Plan, error) {
	p, err := j.plan(ctx, result)
	if err == nil && p.Found() {
		delay.Describe(j.model, result.Schedule, j.options.delay(), p)
		p.TodayKnockOn = j.todayKnockOn()
	}
	return p, err
}

func (j *job) todayKnockOn() *float64 {
	var today plan.Plan
	if j.today != nil {
		delay.Describe(j.model, j.today, j.options.delay(), &today)
	}
	return today.KnockOn
}
