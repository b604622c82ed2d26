package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/dayview"
)

// Day is what the report of a whole service day shows. The plans must be as package day returned them.
type Day struct {
	// Plan is the one that the report opens on. With Savings it is that of a step, or nil for the last.
	Plan    *day.Plan
	Savings *day.Staircase
	// Notes are listed at the end.
	Notes []string
	// Grounds may be nil.
	Grounds *Grounds
}

// WriteDay writes the report of a day's blocks, or of what shifts save on it.
func WriteDay(w io.Writer, content Day) error {
	content, err := content.checked()
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	p := page[*dayview.Data]{Answer: dayAnswer(content), Notes: content.Notes, Assumptions: content.Grounds.assumptions()}
	plans := content.plans()
	p.Data = dayview.New(plans)
	if content.Savings == nil {
		return p.write(w, "day")
	}
	p.Data.AddStaircase(content.Savings, plans)
	p.Data.Chosen = max(slices.Index(plans, content.Plan), 0)
	held := p.Data.Plans[p.Data.Chosen]
	for i, shown := range plans {
		other := content
		other.Plan = shown
		a := dayAnswer(other)
		if len(plans) > 1 {
			a.Files = heldNote(held.IsStep, held.Vehicles)
		}
		if i != p.Data.Chosen && p.Data.Plans[i].IsStep {
			a.Files += otherStepNote(len(shown.Blocks))
		}
		p.StepAnswers = append(p.StepAnswers, a)
	}
	return p.write(w, "day")
}

// checked fills in the plan that the report opens on.
func (c Day) checked() (Day, error) {
	plans := []*day.Plan{c.Plan}
	if c.Savings != nil {
		c.Plan = cmp.Or(c.Plan, c.Savings.Last())
		plans = append(c.plans(), c.Plan, c.Savings.Unshifted)
	}
	if slices.ContainsFunc(plans, func(p *day.Plan) bool { return p == nil || p.Service == nil || len(p.Blocks) == 0 }) {
		return c, errors.New("there are no blocks to show")
	}
	return c, nil
}

// plans lists those that the report can show. With steps, that is today's and then theirs, each once.
func (c Day) plans() []*day.Plan {
	if c.Savings == nil || len(c.Savings.Steps) == 0 {
		return []*day.Plan{c.Plan}
	}
	plans := []*day.Plan{cmp.Or(c.Savings.Baseline, c.Savings.Unshifted)}
	for _, step := range c.Savings.Steps {
		if step.Plan != plans[0] {
			plans = append(plans, step.Plan)
		}
	}
	return plans
}
