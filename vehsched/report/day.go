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
	stairs := content.Savings
	if stairs == nil {
		p.Data = dayview.New(content.Plan, nil, nil, 0)
		return p.write(w, "day")
	}
	p.Data = dayview.New(stairs.Unshifted, stairs.Steps, content.Plan, stairs.Today)
	held := len(content.Plan.Blocks)
	for _, shown := range plansOf(stairs) {
		other := content
		other.Plan = shown
		a := dayAnswer(other)
		a.Files = filesNote(p.Data.Plans[p.Data.Chosen].IsStep, held, len(shown.Blocks))
		p.StepAnswers = append(p.StepAnswers, a)
	}
	return p.write(w, "day")
}

// checked fills in the plan that the report opens on.
func (c Day) checked() (Day, error) {
	plans := []*day.Plan{c.Plan}
	if c.Savings != nil {
		c.Plan = cmp.Or(c.Plan, c.Savings.Last())
		plans = append(plansOf(c.Savings), c.Plan)
	}
	if slices.ContainsFunc(plans, func(p *day.Plan) bool { return p == nil || p.Service == nil || len(p.Blocks) == 0 }) {
		return c, errors.New("there are no blocks to show")
	}
	return c, nil
}

// plansOf lists the unshifted plan and then those of the steps, each once.
func plansOf(stairs *day.Staircase) []*day.Plan {
	plans := []*day.Plan{stairs.Unshifted}
	for _, step := range stairs.Steps {
		if step.Plan != stairs.Unshifted {
			plans = append(plans, step.Plan)
		}
	}
	return plans
}
