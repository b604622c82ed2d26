package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/view"
)

// maxListedFaults keeps a timetable that breaks every headway from filling a book.
const maxListedFaults = 200

// answer is the top of the report, in words.
type answer struct {
	Title, Description, Scope string

	Headline    string
	Verdict     verdict
	Explanation string
	Rule        string
	Conditions  string
	ByFleet     string
	Files       string // which step the files beside the report hold
	Figures     []figure
	Fleets      []view.Fleet
	Remarks     []string
	GivenUp     []lossList
	Conflict    []string

	FaultSummary string
	Faults       []plan.Fault
}

// verdict is the badge beside the headline. Tone is its CSS class.
type verdict struct{ Text, Tone string }

type figure struct{ Label, Value, Detail string }

func newAnswer(c Content, data *view.Data, faults []plan.Fault) answer {
	a := answer{Title: cmp.Or(c.LinePlan.Name, "Vehicle schedule"), Description: c.LinePlan.Description, Scope: scope(data)}
	switch {
	case c.Plan == nil && len(c.TradeOff) > 0:
		a.describeTradeOff(c.TradeOff)
	case c.Plan == nil:
		a.describeSweep(c.Sweep)
	case !c.Plan.Found():
		a.describeMissingPlan(c.Plan)
	case c.Counted:
		a.describeCount(c.Plan, faults)
	case c.Advice != nil:
		a.describeStep(c.Plan, c.Advice)
	default:
		a.describePlan(c.Plan)
	}
	if c.Plan != nil && !c.Counted {
		a.Rule = ruleInWords(c.Plan.Rule)
	}
	if c.Plan != nil && c.Plan.Found() && c.Advice == nil {
		a.describeUse(c.Plan, data)
	}
	a.Remarks = c.Grounds.remarks()
	if c.Plan != nil && c.Plan.Found() {
		a.describePunctuality(c.Plan, c.Advice)
	}
	return a
}

// stepAnswers returns the answer as it would be for each step of the advice.
func stepAnswers(c Content, data *view.Data, shown answer, required bool) []answer {
	var answers []answer
	for i, step := range c.Advice.Steps {
		if i == data.Advice.Shown {
			answers = append(answers, shown)
			continue
		}
		p := *step.Plan
		p.TodayVehicles = c.Plan.TodayVehicles // which may be that of published blocks
		other := c
		other.Plan = &p
		other.Counted = false
		a := newAnswer(other, data, nil)
		a.Conditions = conditionsInWords(other, required)
		a.Files = shown.Files + otherStepNote(step.Vehicles)
		answers = append(answers, a)
	}
	return answers
}

// heldNote says what the files beside the report hold: the step to some vehicles, or else today's timetable.
func heldNote(isStep bool, vehicles int) string {
	if !isStep {
		return "The files of this result hold today's timetable."
	}
	return "The files of this result hold the step to " + counted(vehicles, "vehicle") + "."
}

// otherStepNote follows a heldNote when the report shows another step.
func otherStepNote(vehicles int) string {
	return fmt.Sprintf(" With --step %d they hold this one.", vehicles)
}

func scope(data *view.Data) string {
	trips := 0
	for _, route := range data.Routes {
		trips += len(route.Trips)
	}
	return fmt.Sprintf("%s · %s · %s every %s", counted(len(data.Lines), "line"), counted(len(data.Stops), "stop"),
		counted(trips, "trip"), timeSpan(data.Period*data.UnitSeconds))
}

func (a *answer) describePlan(p *plan.Plan) {
	a.Headline = counted(p.Vehicles, "vehicle")
	gap := "reached by this plan"
	if p.Status == plan.Optimal {
		a.Verdict = verdict{"Proven minimal", "good"}
		a.Explanation = "No timetable runs these lines with fewer vehicles."
	} else {
		a.Verdict = verdict{"Not proven minimal", "open"}
		a.Explanation = fmt.Sprintf("This plan keeps every constraint. A smaller fleet may exist, but none below %s.", grouped(p.LowerBound))
		gap = grouped(p.Vehicles-p.LowerBound) + " below this plan"
	}
	a.addFigure("Lower bound", grouped(p.LowerBound), gap)
	a.compareWithToday(p)
}

// describeStep tells a step that was chosen, or today's timetable, from the last one that was found.
func (a *answer) describeStep(p *plan.Plan, found *advice.Advice) {
	a.describePlan(p)
	switch {
	case p.Vehicles > found.Vehicles:
		a.Verdict = verdict{"Chosen step", "plain"}
		a.Explanation = fmt.Sprintf("More changes lead down to %s.", counted(found.Vehicles, "vehicle"))
	case len(found.Steps) == 0 && p.Status == plan.Optimal:
		a.Explanation = "Nothing can be saved: no timetable runs these lines with fewer vehicles than today's."
	}
	if step := found.StepFor(p.Vehicles); step != nil && step.Vehicles == p.Vehicles {
		a.addFigure("Changed lines", grouped(step.ChangedLines), map[bool]string{true: "proven the fewest", false: "fewer may do"}[step.Proven])
		a.addFigure("Connections lost", grouped(step.LostConnections()), "the wait changes for "+grouped(len(step.Connections)))
		a.GivenUp = lossLists(step.GivenUp)
	}
}

func (a *answer) compareWithToday(p *plan.Plan) {
	if p.TodayVehicles <= 0 {
		return
	}
	a.addFigure("Today's fleet", grouped(p.TodayVehicles), "on the existing timetable")
	if !p.Found() {
		return
	}
	saved := p.TodayVehicles - p.Vehicles
	if saved >= 0 {
		a.addFigure("Vehicles saved", grouped(saved), percent(saved, p.TodayVehicles)+" of today's fleet")
	} else {
		a.addFigure("Extra vehicles", grouped(-saved), percent(-saved, p.TodayVehicles)+" of today's fleet")
	}
}

func (a *answer) describeCount(p *plan.Plan, faults []plan.Fault) {
	a.Headline = counted(p.Vehicles, "vehicle")
	a.Verdict = verdict{"Today's timetable", "plain"}
	a.Explanation = "The existing times need this fleet with the best turns at every terminal."
	gap := "so other times cannot save a vehicle"
	if p.LowerBound < p.Vehicles {
		gap = "so other times can save at most " + grouped(p.Vehicles-p.LowerBound)
	}
	a.addFigure("Lower bound", grouped(p.LowerBound), gap)
	if len(faults) == 0 {
		return
	}
	a.FaultSummary = "Today's times break the line plan in " + counted(len(faults), "place")
	if len(faults) > maxListedFaults {
		a.FaultSummary += fmt.Sprintf("; the first %d are listed", maxListedFaults)
	}
	a.Faults = faults[:min(len(faults), maxListedFaults)]
}

func (a *answer) describeMissingPlan(p *plan.Plan) {
	if p.Status == plan.Infeasible {
		a.Headline, a.Verdict = "No plan exists", verdict{"Proven infeasible", "bad"}
		a.Explanation = "No timetable keeps every constraint, however many vehicles run."
		a.Conflict = p.Conflict
	} else {
		a.Headline, a.Verdict = "No plan found", verdict{"Search stopped", "open"}
		a.Explanation = "The search ended before it found a plan or proved that there is none. A longer time limit may settle it."
		if p.LowerBound > 0 {
			a.addFigure("Lower bound", grouped(p.LowerBound), "no plan needs fewer vehicles")
		}
	}
	a.compareWithToday(p)
}

func (a *answer) describeSweep(sweep *vehsched.SweepResult) {
	a.Headline, a.Explanation = "No plan found", "No limit on circulations in the sweep gave a plan."
	if sweep.BestVehicles > 0 {
		noun := "line"
		if sweep.Family == vehsched.Trips {
			noun = "trip"
		}
		a.Headline, a.Verdict = counted(sweep.BestVehicles, "vehicle"), verdict{"Best of the sweep", "plain"}
		a.Explanation = "Circulations of at most " + counted(sweep.BestLimit, noun) + " reach this fleet."
	}
	a.addFigure("Euler bound", grouped(sweep.EulerBound), "holds whatever the limit and the timetable")
}

func (a *answer) describeTradeOff(points []vehsched.TradeOffPoint) {
	byFleet := func(p, q vehsched.TradeOffPoint) int { return cmp.Compare(p.Vehicles, q.Vehicles) }
	fewest, most := slices.MinFunc(points, byFleet).Vehicles, slices.MaxFunc(points, byFleet).Vehicles
	a.Headline = counted(most, "vehicle")
	if fewest < most {
		a.Headline = grouped(fewest) + " to " + a.Headline
	}
	a.Explanation = "The chart below shows what each further vehicle saves the passengers."
}

// describeUse adds what the vehicles do with their time.
func (a *answer) describeUse(p *plan.Plan, data *view.Data) {
	a.addFigure("Circulations", grouped(len(data.Circulations)), "")
	largest, running := 0, 0
	for _, circulation := range data.Circulations {
		largest, running = max(largest, circulation.Vehicles), running+circulation.TripTime
	}
	if len(data.Circulations) > 1 && largest > 1 {
		a.Figures[len(a.Figures)-1].Detail = "of up to " + counted(largest, "vehicle")
	}
	if p.Vehicles > 0 {
		a.addFigure("Time on trips", percent(running, p.Vehicles*data.Period), "the rest is spent turning")
	}
	if p.TravelTime > 0 {
		a.addFigure("Travel time", decimal(data.Minutes(p.TravelTime)), "passenger minutes a period")
		if p.TravelTimeBound > 0 {
			a.addFigure("Bound on travel time", decimal(data.Minutes(p.TravelTimeBound)), "no timetable has less")
		}
	}
	if fleets := data.Fleets(); len(fleets) > 1 {
		a.Fleets = fleets
	}
}

// describePunctuality takes advice that may be nil.
func (a *answer) describePunctuality(p *plan.Plan, found *advice.Advice) {
	today := p.TodayKnockOn
	if found != nil {
		today = found.TodayKnockOn
	}
	if p.KnockOn != nil {
		detail := ""
		if today != nil {
			detail = "today " + decimal(*today) + " min"
		}
		a.addFigure("Knock-on delay", decimal(*p.KnockOn)+" min", detail)
	}
	if found != nil && found.Reserve != nil && p.Vehicles == found.Vehicles {
		a.Remarks = append(a.Remarks, asSentences([]string{found.Reserve.Text})...)
	}
}

func (a *answer) addFigure(label, value, detail string) {
	a.Figures = append(a.Figures, figure{label, value, detail})
}

func ruleInWords(rule plan.Rule) string {
	var limits []string
	if rule.MaxLines > 0 {
		limits = append(limits, "at most "+counted(rule.MaxLines, "line"))
	}
	if rule.MaxTrips > 0 {
		limits = append(limits, "at most "+counted(rule.MaxTrips, "trip"))
	}
	if rule.Linked {
		limits = append(limits, "as many forward as backward trips of each line")
	}
	if limits == nil {
		return ""
	}
	return "This holds under the rule that a circulation has " + strings.Join(limits, " and ") + "."
}
