package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// maxRows keeps each table of requirements or changes to a size that a browser shows at once.
const maxRows = 2000

// requirements is the section on what the line plan requires, and how the plan meets it.
type requirements struct {
	Summary string
	Kinds   []requirementKind
}

type requirementKind struct {
	Title, Tally string
	Findings     []plan.Finding // the broken ones first
	Broken       bool
	Omitted      int
}

var requirementTitles = map[plan.FaultKind]string{
	plan.FixedTimeFault: "Fixed times", plan.ConnectionFault: "Connections", plan.IntervalFault: "Intervals",
	plan.ActivityFault: "Other time ranges", plan.SymmetryFault: "Symmetry", plan.TurnFault: "Turns",
	plan.MaxTurnFault: "Longest turns", plan.PlatformFault: "Platforms",
}

// newRequirements returns nil if there are none, or if there is no plan to meet them.
func newRequirements(l *lineplan.LinePlan, p *plan.Plan) (*requirements, error) {
	if p == nil || !p.Found() {
		return nil, nil
	}
	findings, err := plan.Assess(l, p)
	if len(findings) == 0 {
		return nil, err
	}
	r, allBroken := &requirements{}, 0
	for rest := findings; len(rest) > 0; {
		var met, broken []plan.Finding
		kind := rest[0].Kind
		for ; len(rest) > 0 && rest[0].Kind == kind; rest = rest[1:] {
			if rest[0].Met {
				met = append(met, rest[0])
			} else {
				broken = append(broken, rest[0])
			}
		}
		shown, omitted := firstRows(slices.Concat(broken, met))
		tally := fmt.Sprintf("%s of %s met", grouped(len(met)), grouped(len(met)+len(broken)))
		r.Kinds = append(r.Kinds, requirementKind{requirementTitles[kind], tally, shown, len(broken) > 0, omitted})
		allBroken += len(broken)
	}
	r.Summary = fmt.Sprintf("The plan meets %s of %s. %s", grouped(len(findings)-allBroken), counted(len(findings), "requirement"), unitWords(l))
	return r, nil
}

func firstRows[T any](rows []T) (shown []T, omitted int) {
	shown = rows[:min(len(rows), maxRows)]
	return shown, len(rows) - len(shown)
}

func unitWords(l *lineplan.LinePlan) string {
	switch seconds := int(l.Unit().Seconds()); seconds {
	case 60:
		return "Times are in minutes."
	case 1:
		return "Times are in seconds."
	default:
		return "Times count units of " + timeSpan(seconds) + "."
	}
}

// conditionsInWords says what else the fleet and its bound depend on, besides the rule.
func conditionsInWords(c Content, required bool) string {
	var conditions []string
	if required {
		conditions = append(conditions, "the requirements that the report lists are met")
	}
	if shift := c.Near.MaxShift; shift != nil {
		conditions = append(conditions, "no time moves by more than "+timeSpan(*shift*int(c.LinePlan.Unit().Seconds()))+" from today's")
	}
	if changed := c.Near.MaxChanged; changed != nil {
		conditions = append(conditions, "the changes touch at most "+counted(*changed, "line"))
	}
	if frozen := c.Near.Frozen; len(frozen) > 0 {
		conditions = append(conditions, "today's times stay on "+strings.Join(frozen, ", "))
	}
	if conditions == nil || c.Counted {
		return ""
	}
	return "This holds as long as " + strings.Join(conditions, ", and ") + "."
}
