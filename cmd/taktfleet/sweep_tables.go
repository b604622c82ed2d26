package main

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
)

func (a *app) showLimits(sweep *job.Sweep) {
	a.sayAnswer(sweep.Answer)
	rows := [][]string{{"limit", "candidates", "untimed", "sequential", "vehicles", "bound", "knock-on", "status", "circulations × trips"}}
	var causes []string
	for _, row := range sweep.Sweep.Rows {
		if row.NoCover != "" {
			causes = append(causes, fmt.Sprintf("Limit %d: %s", row.Limit, row.NoCover))
		}
		candidates := words.Grouped(float64(row.Circulations))
		if row.Capped {
			candidates += "+"
		}
		fleet := func(vehicles int) string { return cmp.Or(job.FleetCell(row, vehicles), "-") }
		rows = append(rows, []string{
			strconv.Itoa(row.Limit), candidates, fleet(row.CoverVehicles), fleet(row.SequentialVehicles),
			fleet(row.Vehicles), fleet(row.LowerBound), knockOnCell(row.KnockOn), string(row.Status), job.SizesCell(row.Sizes, "×"),
		})
	}
	a.say(fmt.Sprintf("No rule and no timetable can go below %d (the Euler bound)", sweep.Sweep.EulerBound))
	a.say("")
	a.sayTable(7, rows)
	for _, cause := range causes {
		a.say(cause)
	}
}

func (a *app) showCurve(sweep *job.Sweep) error {
	points := sweep.TradeOff
	if len(points) == 0 {
		return a.showPlan(sweep.Answer, sweep.Content)
	}
	a.sayAnswer(sweep.Answer)
	hasDemand := sweep.LinePlan.Demand != nil
	rows := [][]string{{"vehicles", "knock-on"}}
	if hasDemand {
		rows[0] = []string{"vehicles", "passenger minutes", "change", "knock-on"}
	}
	for i, point := range points {
		row := []string{strconv.Itoa(point.Vehicles)}
		change := ""
		if i > 0 && points[0].TravelTime > 0 {
			change = fmt.Sprintf("%+.2f%%", 100*(point.TravelTime/points[0].TravelTime-1))
		}
		if hasDemand {
			row = append(row, words.Grouped(point.TravelTime*sweep.LinePlan.Unit().Minutes()), change)
		}
		rows = append(rows, append(row, knockOnCell(point.KnockOn)))
	}
	a.say("")
	a.sayTable(len(rows[0]), rows)
	return nil
}
