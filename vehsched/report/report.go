package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/view"
)

// Content is what a report shows. It needs the LinePlan and at least one of
// Plan, Sweep and TradeOff.
type Content struct {
	LinePlan *lineplan.LinePlan
	// Plan may be without a timetable: its status is then Infeasible or Unknown.
	Plan     *plan.Plan
	Sweep    *vehsched.SweepResult
	TradeOff []vehsched.TradeOffPoint
	// Notes are listed at the end, such as what was assumed in reading the input.
	Notes []string
	// Counted says that the plan is today's timetable, from [vehsched.Count].
	// Faults in its times are then listed in the report, not refused.
	Counted bool
	// Comparison, from [vehsched.Compare], adds what the plan changes of today's timetable.
	Comparison *vehsched.Comparison
	// Near are the limits on change under which the plan was made.
	Near plan.Near
	// Advice, from [advice.Find], makes the report open on the staircase. Plan is then that of a step, or today's.
	Advice *advice.Advice
	// Grounds may be nil.
	Grounds *Grounds
}

// Write writes the report. It refuses a plan that fails [plan.Verify], and then
// writes nothing.
func Write(w io.Writer, content Content) error {
	content = content.withoutFailedTradeOff()
	faults, err := content.check()
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	data := view.New(content.LinePlan, content.Plan, content.Sweep, content.TradeOff)
	if content.Advice != nil {
		if err := data.AddAdvice(content.LinePlan, content.Advice, content.Plan); err != nil {
			return fmt.Errorf("cannot make the report: %w", err)
		}
	}
	required, err := newRequirements(content.LinePlan, content.Plan)
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	answer := newAnswer(content, data, faults)
	answer.Conditions = conditionsInWords(content, required != nil)
	p := page[*view.Data]{
		Answer: answer, Data: data, Notes: content.Notes, Assumptions: content.Grounds.assumptions(),
		Comparison: newComparison(content.LinePlan, content.Comparison), Requirements: required,
	}
	if content.Advice != nil && len(content.Advice.Steps) > 0 {
		p.Answer.Files = heldNote(data.Advice.Shown >= 0, content.Plan.Vehicles)
		p.StepAnswers = stepAnswers(content, data, p.Answer, required != nil)
	}
	return p.write(w, "script")
}

// withoutFailedTradeOff reports a trade-off that found no plan as that result.
func (c Content) withoutFailedTradeOff() Content {
	if len(c.TradeOff) == 1 && c.TradeOff[0].Plan != nil && !c.TradeOff[0].Plan.Found() {
		c.Plan, c.TradeOff = cmp.Or(c.Plan, c.TradeOff[0].Plan), nil
	}
	return c
}

// check returns the faults that the report lists, or why there can be no report.
func (c Content) check() ([]plan.Fault, error) {
	if c.LinePlan == nil {
		return nil, errors.New("there is no line plan")
	}
	if err := c.LinePlan.Validate(); err != nil {
		return nil, fmt.Errorf("the line plan is not valid: %w", err)
	}
	if c.Plan == nil && c.Sweep == nil && len(c.TradeOff) == 0 {
		return nil, errors.New("there is no plan, sweep or trade-off to show")
	}
	if c.Plan == nil || lacksTimetable(c.Plan) {
		return nil, nil
	}
	var listed, refused []plan.Fault
	for _, fault := range plan.Verify(c.LinePlan, c.Plan) {
		if c.Counted && fault.Kind.Timetable() {
			listed = append(listed, fault)
		} else {
			refused = append(refused, fault)
		}
	}
	if len(refused) > 0 {
		return nil, fmt.Errorf("the plan has %s, starting with: %s", counted(len(refused), "fault"), refused[0].Message)
	}
	return listed, nil
}

func lacksTimetable(p *plan.Plan) bool {
	return (p.Status == plan.Infeasible || p.Status == plan.Unknown) && len(p.Trips) == 0
}
