package main

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// sayKnockOn prints a plan's knock-on delay beside today's, and the turns that spread the most.
func (a *app) sayKnockOn(indent string, p *plan.Plan) {
	if p.KnockOn == nil {
		return
	}
	text := fmt.Sprintf("Knock-on delay: a trip that leaves %g min late makes others %.1f min late in all", p.KnockOnDelay, *p.KnockOn)
	if p.TodayKnockOn != nil && *p.TodayKnockOn != *p.KnockOn {
		text += fmt.Sprintf(" (today %.1f)", *p.TodayKnockOn)
	}
	a.sayRows(wrapped(indent, text))
	shown := min(len(p.KnockOnTurns), 2)
	if a.verbose {
		shown = len(p.KnockOnTurns)
	}
	for _, turn := range p.KnockOnTurns[:shown] {
		a.sayRows(wrapped(indent+"  - ", fmt.Sprintf("%s, and passes on %.1f min", turn.Text, turn.KnockOn)))
	}
}

// knockOnCell writes a knock-on delay for a table.
func knockOnCell(minutes *float64) string {
	if minutes == nil {
		return "-"
	}
	return fmt.Sprintf("%.1f min", *minutes)
}
