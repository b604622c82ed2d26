package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

func (a *app) showDaySavings(s *job.DaySavings) error {
	stairs := s.Savings
	a.sayAnswer(s.Answer)
	if len(stairs.Steps) > 0 {
		a.say("")
		a.sayDaySteps(stairs)
		a.say("")
		a.say(fmt.Sprintf("For %s:", words.Counted(s.Step.Vehicles, "vehicle")))
		a.sayChanges(s.Plan)
		a.sayDay(s.Plan, stairs.Baseline)
		a.sayMostReserve(stairs)
	}
	a.sayConcessions(stairs)
	return nil
}

func (a *app) sayDaySteps(stairs *day.Staircase) {
	const most = 8
	type column struct {
		head   string
		wanted bool
		cell   func(s day.Step) string
	}
	shifts := slices.ContainsFunc(stairs.Steps, func(s day.Step) bool { return s.Shifts != nil })
	columns := slices.DeleteFunc([]column{
		{"vehicles", true, func(s day.Step) string { return strconv.Itoa(s.Vehicles) }},
		{"saved", true, func(s day.Step) string { return strconv.Itoa(max(stairs.Today-s.Vehicles, 0)) }},
		{"turns", stairs.Unshifted.PublishedTurns > 0, func(s day.Step) string { return strconv.Itoa(s.Plan.ChangedTurns()) }},
		{"routes", shifts, func(s day.Step) string { return strconv.Itoa(s.ChangedRoutes) }},
		{"largest shift", shifts, func(s day.Step) string { return fmt.Sprintf("%d min", s.LargestShift) }},
		{"empty running", true, func(s day.Step) string { return minutesUp(s.Plan.EmptySeconds()) }},
		{"knock-on", true, func(s day.Step) string { return fmt.Sprintf("%.1f min", s.Plan.KnockOn().Minutes) }},
		{"fewest", true, func(s day.Step) string { return map[bool]string{true: "proven", false: "not proven"}[s.Proven] }},
	}, func(c column) bool { return !c.wanted })
	count := len(stairs.Steps)
	if !a.verbose {
		count = min(count, most)
	}
	rows := make([][]string, 1+count)
	for _, c := range columns {
		rows[0] = append(rows[0], c.head)
		for i := range count {
			rows[1+i] = append(rows[1+i], c.cell(stairs.Steps[i*(len(stairs.Steps)-1)/max(count-1, 1)]))
		}
	}
	a.sayTable(len(columns)-1, rows)
	if count < len(stairs.Steps) {
		a.say(fmt.Sprintf("These are %d of %d steps; --verbose and the report have all", count, len(stairs.Steps)))
	}
}

func (a *app) sayChanges(p *day.Plan) {
	var items [][]string
	for _, change := range p.Changes() {
		items = append(items, wrapped(fmt.Sprintf("  %d. ", change.Number), change.Text))
	}
	if items == nil {
		a.say("  No time changes, only the blocks")
	}
	a.sayItems(items, stepRows)
}

func (a *app) sayMostReserve(stairs *day.Staircase) {
	step := stairs.MostReserve
	if step == nil {
		return
	}
	last := stairs.Steps[len(stairs.Steps)-1]
	price := words.Counted(max(step.ChangedRoutes-last.ChangedRoutes, 0), "more changed route")
	if step.Plan.PublishedTurns > 0 {
		price += fmt.Sprintf(" and %s in all", words.Counted(step.Plan.ChangedTurns(), "changed turn"))
	}
	a.sayRows(wrapped("", fmt.Sprintf("%s can have --reserve %dm, with %s; the knock-on delay is then %.1f min",
		words.Counted(last.Vehicles, "vehicle"), step.Plan.Service.Reserve/60, price, step.Plan.KnockOn().Minutes)))
}

func (a *app) sayConcessions(stairs *day.Staircase) {
	fleet := len(stairs.Last().Blocks)
	if fleet == 1 || stairs.Unshifted.Depots != nil {
		return
	}
	a.say("")
	if len(stairs.Concessions) == 0 {
		a.say(fmt.Sprintf("No single concession was found that gets below %d", fleet))
		return
	}
	a.say(fmt.Sprintf("To get below %d, one of these is enough:", fleet))
	var items [][]string
	for i, c := range stairs.Concessions {
		text := fmt.Sprintf("%s: %s", c.Text, words.Counted(c.Vehicles, "vehicle"))
		if c.ChangedRoutes > 0 {
			text += " with " + words.Counted(c.ChangedRoutes, "changed route")
		}
		items = append(items, wrapped(fmt.Sprintf("  Way %d: ", i+1), text))
	}
	a.sayItems(items, 2*stepRows)
	a.sayHowToTake(slices.IndexFunc(stairs.Concessions, func(c day.Concession) bool { return c.Rows != nil }))
}
