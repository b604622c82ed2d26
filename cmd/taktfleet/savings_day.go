package main

import (
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

func (a *app) showDaySavings(s *job.DaySavings) error {
	a.sayAnswer(s.Answer)
	if len(s.Savings.Steps) == 0 {
		return nil
	}
	a.say("")
	a.sayDaySteps(s.Savings)
	a.say("")
	a.sayShifts(s.Plan.Service, s.Step)
	a.sayDay(s.Plan)
	return nil
}

func (a *app) sayDaySteps(stairs *day.Staircase) {
	const most = 8
	rows := [][]string{{"vehicles", "saved", "routes", "largest shift", "empty running", "fewest routes"}}
	count := min(len(stairs.Steps), most)
	for i := range count {
		step := stairs.Steps[i*(len(stairs.Steps)-1)/max(count-1, 1)]
		rows = append(rows, []string{
			strconv.Itoa(step.Vehicles), strconv.Itoa(max(stairs.Today-step.Vehicles, 0)), strconv.Itoa(step.ChangedRoutes),
			fmt.Sprintf("%d min", step.LargestShift), words.Grouped(float64((step.Plan.EmptySeconds()+59)/60)) + " min",
			map[bool]string{true: "proven", false: "not proven"}[step.Proven],
		})
	}
	a.sayTable(5, rows)
	if count < len(stairs.Steps) {
		a.say(fmt.Sprintf("These are %d of %d steps; the report and --json have all", count, len(stairs.Steps)))
	}
}

func (a *app) sayShifts(s *day.Service, step day.Step) {
	const most = 5
	if len(step.Shifts) == 0 {
		a.say(fmt.Sprintf("For %s no time changes, only the blocks", words.Counted(step.Vehicles, "vehicle")))
		return
	}
	a.say(fmt.Sprintf("For %s:", words.Counted(step.Vehicles, "vehicle")))
	for i, shift := range step.Shifts {
		if i == most && len(step.Shifts) > most+1 {
			a.say(fmt.Sprintf("  and %d more, which --out lists in changes.csv", len(step.Shifts)-most))
			break
		}
		when := map[bool]string{true: "later", false: "earlier"}[shift.Minutes > 0]
		a.say(fmt.Sprintf("  %s: %d min %s from %s to %s", s.Routes[shift.Route].Name, max(shift.Minutes, -shift.Minutes), when,
			s.Stops[shift.From].Name, s.Stops[shift.To].Name))
	}
}
