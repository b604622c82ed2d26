package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// showPlan prints a solver's plan, the answer first. The comparison with today may be nil.
func (a *app) showPlan(l *lineplan.LinePlan, p *plan.Plan, comparison *vehsched.Comparison, remarks []string) error {
	if a.json {
		a.sayRemarks(remarks)
		return plan.Write(a.stdout, p)
	}
	a.say(headline(p.Status, p.Vehicles, p.LowerBound) + windowWords(a.input, p))
	for _, cause := range p.Conflict {
		a.say("  " + cause)
	}
	if !p.Found() {
		return nil
	}
	if p.TodayVehicles > 0 {
		a.say(savingWords(p.TodayVehicles, p.Vehicles))
	}
	a.sayRemarks(remarks)
	if comparison != nil {
		a.sayComparison(l, comparison)
	}
	return a.sayDetails(l, p)
}

func headline(status plan.Status, vehicles, bound int) string {
	switch status {
	case plan.Optimal:
		return counted(vehicles, "vehicle") + ", proven minimal"
	case plan.Feasible:
		return fmt.Sprintf("%s; no plan can have fewer than %d", counted(vehicles, "vehicle"), bound)
	case plan.Infeasible:
		return "No plan exists: the constraints are proven to conflict"
	}
	words := "No plan was found within the limit; raise --time-limit or --effort"
	if bound > 0 {
		words += fmt.Sprintf(". Any plan needs at least %s", counted(bound, "vehicle"))
	}
	return words
}

func savingWords(today, planned int) string {
	words := "Today's timetable needs " + counted(today, "vehicle")
	switch {
	case planned < today:
		return fmt.Sprintf("%s: a saving of %d (%.1f%%)", words, today-planned, 100*float64(today-planned)/float64(today))
	case planned == today:
		return words + ": no saving"
	}
	return fmt.Sprintf("%s: this plan needs %d more", words, planned-today)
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
	if rule := ruleWords(p.Rule); rule != "" {
		a.say("Rule for circulations: " + rule)
	}
	if fleets := fleetWords(p.Circulations, outlines); len(fleets) > 1 {
		a.say("By fleet: " + strings.Join(fleets, ", "))
	}
	a.sayEmptyRuns(l)
	rows := [][]string{{"circulation", "vehicles", "trips", "slack", "lines"}}
	for i, c := range p.Circulations {
		rows = append(rows, []string{
			strconv.Itoa(i + 1), strconv.Itoa(c.Vehicles), strconv.Itoa(len(c.Trips)),
			minutes(outlines[i].Slack, l), strings.Join(outlines[i].Lines, ", "),
		})
	}
	a.say("")
	a.sayTable(4, rows)
	return nil
}

func (a *app) sayTravel(l *lineplan.LinePlan, total, unserved float64) {
	if total > 0 {
		a.say("Travel time: " + travelWords(total, l))
	}
	if unserved > 0 {
		a.say("Passengers without a route: " + grouped(math.Ceil(unserved)))
	}
}

func (a *app) sayTravelBound(l *lineplan.LinePlan, total, bound float64) {
	switch {
	case bound == 0:
	case total <= bound:
		a.say("No timetable has less travel time.")
	default:
		a.say(fmt.Sprintf("Lower bound on travel time: %s; this plan is %.2f%% above it", travelWords(bound, l), 100*(total/bound-1)))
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
