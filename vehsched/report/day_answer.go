package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func dayAnswer(c Day) answer {
	p, s := c.Plan, c.Plan.Service
	a := answer{
		Title:    cmp.Or(s.Name, "Blocks of a day"),
		Scope:    strings.TrimPrefix(fmt.Sprintf("%s · %s on %s", s.Date, counted(len(s.Trips), "trip"), counted(len(s.Routes), "route")), " · "),
		Headline: counted(len(p.Blocks), "vehicle"),
		Rule:     dayRules(s),
		ByFleet:  fleetsInWords(p),
		Remarks:  append(c.Grounds.remarks(), asSentences(p.Remarks)...),
		GivenUp:  lossLists(p.GivenUp),
	}
	var today *day.Plan
	switch stairs := c.Savings; {
	case stairs == nil:
		a.describeBlocks(p)
	case p == stairs.Baseline && p != stairs.Last():
		a.Headline = counted(stairs.Today, "vehicle")
		a.Verdict = verdict{"Today", "plain"}
		a.Explanation = fmt.Sprintf("The steps lead down to %s.", counted(len(stairs.Last().Blocks), "vehicle"))
	default:
		a.describeDayStep(p, stairs)
		today = stairs.Baseline
	}
	a.describeDayUse(p)
	a.describeDayPrice(p, today)
	return a
}

func (a *answer) describeBlocks(p *day.Plan) {
	vehicles, bound := len(p.Blocks), p.LowerBound()
	a.Verdict = boundVerdict(vehicles, bound)
	switch {
	case vehicles <= bound:
		a.Explanation = "No fewer can run this day's timetable as it is."
	case p.Depots != nil:
		a.Explanation = fmt.Sprintf("These blocks keep every rule. A smaller fleet may exist, but none below %s.", grouped(bound))
	default:
		a.Explanation = fmt.Sprintf("These blocks hold on every date of the feed. This day alone needs %s.", grouped(bound))
	}
	if published := p.Service.Published().Vehicles; published > 0 {
		a.addFigure("Published blocks", counted(published, "vehicle"), daySaving(published, vehicles))
	}
}

func (a *answer) describeDayStep(p *day.Plan, stairs *day.Staircase) {
	vehicles, fewest := len(p.Blocks), len(stairs.Last().Blocks)
	a.Verdict = boundVerdict(vehicles, stairs.LowerBound)
	switch {
	case vehicles > fewest:
		a.Verdict = verdict{"Chosen step", "plain"}
		a.Explanation = fmt.Sprintf("More changes lead down to %s.", counted(fewest, "vehicle"))
	case vehicles > stairs.LowerBound:
		a.Explanation = fmt.Sprintf("No shifts within the limits can need fewer than %s.", grouped(stairs.LowerBound))
	default:
		a.Explanation = "No shifts within the limits need fewer."
	}
	published := stairs.Published().Vehicles
	if published > 0 {
		a.addFigure("Published blocks", counted(published, "vehicle"), daySaving(published, vehicles))
	}
	if published != stairs.Today {
		a.addFigure("Today, by these rules", counted(stairs.Today, "vehicle"), daySaving(stairs.Today, vehicles))
	}
	if unshifted := len(stairs.Unshifted.Blocks); unshifted > stairs.Today {
		a.addFigure("Today's times", counted(unshifted, "vehicle"), "under these rules")
	}
	if most := stairs.MostReserve; most != nil && vehicles == fewest {
		a.addFigure("Room for reserve", timeSpan(most.Plan.Service.Reserve), "at each new turn, with "+counted(most.ChangedRoutes, "changed route"))
	}
}

func boundVerdict(vehicles, bound int) verdict {
	if vehicles > bound {
		return verdict{"At least " + grouped(bound) + " needed", "open"}
	}
	return verdict{"Proven minimal", "good"}
}

// describeDayUse adds what the vehicles do with their day.
func (a *answer) describeDayUse(p *day.Plan) {
	empty := "in " + counted(len(p.Runs), "run")
	if depots := p.Depots; depots != nil && len(p.Service.Depots) > 0 {
		empty = "with the runs from and to depots"
		if depots.PublishedEmptySeconds != nil {
			empty += "; published blocks: " + grouped(wholeMinutes(*depots.PublishedEmptySeconds))
		}
	}
	a.addFigure("Empty running", counted(wholeMinutes(p.EmptySeconds()), "minute"), empty)
	a.addFigure("Changes of route", grouped(p.RouteChanges), "in "+counted(len(p.Service.Trips)-len(p.Blocks), "turn"))
	if p.PublishedTurns > 0 {
		a.addFigure("Published turns kept", grouped(p.KeptTurns), "of "+grouped(p.PublishedTurns))
	}
}

// describeDayPrice adds how late and how long the blocks run, beside today's if that is not nil.
func (a *answer) describeDayPrice(p, today *day.Plan) {
	add := func(label string, figure func(*day.Plan) float64, unit string) {
		detail := ""
		if today != nil {
			detail = "today " + decimal(figure(today)) + unit
		}
		a.addFigure(label, decimal(figure(p))+unit, detail)
	}
	const hour = 3600
	add("Knock-on delay", func(p *day.Plan) float64 { return p.KnockOn().Minutes }, " min")
	add("Longest block", func(p *day.Plan) float64 { return float64(p.Hours().Longest) / hour }, " h")
	add("Hours out", func(p *day.Plan) float64 { return float64(p.Hours().Total) / hour }, " h")
}

// wholeMinutes rounds up.
func wholeMinutes(seconds int) int { return (seconds + 59) / 60 }

// fleetsInWords is empty where all vehicles are of one fleet.
func fleetsInWords(p *day.Plan) string {
	const mostNamed = 12
	var parts []string
	for _, fleet := range p.FleetSizes() {
		parts = append(parts, fmt.Sprintf("%s for %s", grouped(fleet.Vehicles), cmp.Or(fleet.Fleet, "no named fleet")))
	}
	if len(parts) < 2 {
		return ""
	}
	return "By fleet: " + words.And(parts, mostNamed) + "."
}

func daySaving(today, vehicles int) string {
	switch {
	case vehicles < today:
		return fmt.Sprintf("a saving of %d (%s)", today-vehicles, percent(today-vehicles, today))
	case vehicles > today:
		return fmt.Sprintf("this plan needs %d more", vehicles-today)
	}
	return "no saving"
}

func dayRules(s *day.Service) string {
	var turns []string
	if t := s.Turnaround; t.Seconds > 0 {
		turns = append(turns, timeSpan(t.Seconds))
	}
	if s.Turnaround.Percent > 0 {
		turns = append(turns, fmt.Sprintf("%g%% of the trip", s.Turnaround.Percent))
	}
	if s.Turnaround.Today || s.Keep.Has(keep.Layovers) {
		turns = append(turns, "the shortest that its route makes at that terminal today, up to 10 minutes")
	}
	rule := "A vehicle may leave the second it arrives."
	if turns != nil {
		rule = "A turn takes at least " + strings.Join(turns, ", and ") + "."
	}
	if slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return t.Turnaround != nil }) {
		rule = "A turn takes at least what the assumptions ask for."
	}
	if len(s.Depots) == 0 {
		rule += " Runs from and to a depot are not counted."
	}
	return rule
}
