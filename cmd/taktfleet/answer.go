package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// sayAnswer prints the lines that every result starts with.
func (a *app) sayAnswer(answer job.Answer) {
	a.say(answer.Headline.String())
	for _, line := range answer.Saving {
		a.say(line)
	}
	a.sayRestsOn(answer.RestsOn)
	for _, remark := range answer.Remarks {
		a.say("  " + remark.String())
	}
}

func (a *app) sayIndented(lines []string) {
	for _, line := range lines {
		a.say("  " + line)
	}
}

// showPlan prints a solver's plan, the answer first.
func (a *app) showPlan(answer job.Answer, content report.Content) error {
	a.sayAnswer(answer)
	a.sayIndented(content.Plan.Conflict)
	if !content.Plan.Found() {
		return nil
	}
	if content.Comparison != nil {
		a.sayComparison(content.LinePlan, content.Comparison)
	}
	return a.sayDetails(content.LinePlan, content.Plan)
}

// sayDetails prints what follows the answer. The plan may lack its trips.
func (a *app) sayDetails(l *lineplan.LinePlan, p *plan.Plan) error {
	outlines, err := plan.Outlines(l, p.Circulations, p.Trips)
	if err != nil {
		return err
	}
	if l.Demand != nil && len(p.Trips) > 0 {
		travel, err := vehsched.TravelTime(l, p.Trips)
		if err != nil {
			return err
		}
		a.sayTravel(l, travel.Total, travel.Unserved)
		a.sayTravelBound(l, travel.Total, p.TravelTimeBound)
	}
	if rule := words.Rule(p.Rule); rule != "" {
		a.say("Rule for circulations: " + rule)
	}
	if fleets := fleetWords(p.Circulations, outlines); len(fleets) > 1 {
		a.say("By fleet: " + strings.Join(fleets, ", "))
	}
	a.sayEmptyRuns(l)
	a.sayKnockOn("", p)
	labels := l.Labels()
	labelled := func(ids []string) (names []string) {
		for _, id := range ids {
			names = append(names, labels[id])
		}
		return names
	}
	rows := [][]string{{"circulation", "vehicles", "trips", "slack", "lines"}}
	for i, c := range p.Circulations {
		rows = append(rows, []string{
			strconv.Itoa(i + 1), strconv.Itoa(c.Vehicles), strconv.Itoa(len(c.Trips)),
			words.Minutes(outlines[i].Slack, l), strings.Join(labelled(outlines[i].Lines), ", "),
		})
	}
	a.say("")
	a.sayTable(4, rows)
	return nil
}

func (a *app) sayTravel(l *lineplan.LinePlan, total, unserved float64) {
	if total > 0 {
		a.say("Travel time: " + words.Travel(total, l))
	}
	if unserved > 0 {
		a.say("Passengers without a route: " + words.Grouped(math.Ceil(unserved)))
	}
}

func (a *app) sayTravelBound(l *lineplan.LinePlan, total, bound float64) {
	switch {
	case bound == 0:
	case total <= bound:
		a.say("No timetable has less travel time.")
	default:
		a.say(fmt.Sprintf("Lower bound on travel time: %s; this plan is %.2f%% above it", words.Travel(bound, l), 100*(total/bound-1)))
	}
}

func fleetWords(circulations []plan.Circulation, outlines []plan.Outline) []string {
	var fleets []string
	vehicles := map[string]int{}
	for i, outline := range outlines {
		if !slices.Contains(fleets, outline.Fleet) {
			fleets = append(fleets, outline.Fleet)
		}
		vehicles[outline.Fleet] += circulations[i].Vehicles
	}
	slices.Sort(fleets)
	for i, fleet := range fleets {
		if fleets[i] = fmt.Sprintf("%s %d", fleet, vehicles[fleet]); fleet == "" {
			fleets[i] = "(no name)" + fleets[i]
		}
	}
	return fleets
}

func (a *app) sayEmptyRuns(l *lineplan.LinePlan) {
	names := map[string]string{}
	for _, stop := range l.Stops {
		names[stop.ID] = stop.Name
	}
	name := func(call lineplan.Call) string {
		if names[call.Stop] == "" {
			return call.Stop
		}
		return names[call.Stop]
	}
	for _, line := range l.Lines {
		if line.Empty {
			a.say(fmt.Sprintf("Empty run %q: from %s to %s, %d a period",
				line.ID, name(line.Forward[0]), name(line.Forward[len(line.Forward)-1]), max(line.Frequency, 1)))
		}
	}
}
