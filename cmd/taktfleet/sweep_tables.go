package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (a *app) showSweep(result *vehsched.SweepResult, status plan.Status) error {
	if a.json {
		return writeJSON(a.stdout, result)
	}
	if result.Best == nil {
		a.say(headline(status, 0, 0))
	}
	rows := [][]string{{"limit", "candidates", "untimed", "sequential", "vehicles", "bound", "status", "circulations × trips"}}
	var causes []string
	for _, row := range result.Rows {
		if result.Best != nil && row.Limit == result.BestLimit {
			a.say(fmt.Sprintf("%s, first reached at the rule: %s",
				counted(result.BestVehicles, "vehicle"), ruleWords(row.Rule)))
		}
		if row.NoCover != "" {
			causes = append(causes, fmt.Sprintf("Limit %d: %s", row.Limit, row.NoCover))
		}
		candidates := grouped(float64(row.Circulations))
		if row.Capped {
			candidates += "+"
		}
		rows = append(rows, []string{
			strconv.Itoa(row.Limit), candidates, found(row, row.CoverVehicles, "-"), found(row, row.SequentialVehicles, "-"),
			found(row, row.Vehicles, "-"), found(row, row.LowerBound, "-"), string(row.Status), sizeWords(row.Sizes, "×"),
		})
	}
	a.say(fmt.Sprintf("No rule and no timetable can go below %d (the Euler bound)", result.EulerBound))
	a.say("")
	a.sayTable(6, rows)
	for _, cause := range causes {
		a.say(cause)
	}
	return nil
}

// found writes a fleet, which is zero where none was found, or where no trip takes any time.
func found(row vehsched.SweepRow, vehicles int, none string) string {
	if needsNone := row.Status == plan.Optimal && row.Vehicles == 0; vehicles == 0 && !needsNone {
		return none
	}
	return strconv.Itoa(vehicles)
}

func sizeWords(sizes []vehsched.SizeCount, times string) string {
	words := make([]string, len(sizes))
	for i, size := range sizes {
		words[i] = fmt.Sprintf("%d%s%d", size.Count, times, size.Trips)
	}
	return strings.Join(words, " ")
}

func sweepRecords(result *vehsched.SweepResult) [][]string {
	records := [][]string{{
		"family", "limit", "circulations", "circulations_capped", "cover_vehicles", "cover_bound", "sequential_vehicles",
		"vehicles", "lower_bound", "euler_bound", "status", "cover_sizes", "sizes",
	}}
	for _, row := range result.Rows {
		records = append(records, []string{
			string(result.Family), strconv.Itoa(row.Limit), strconv.Itoa(row.Circulations), strconv.FormatBool(row.Capped),
			found(row, row.CoverVehicles, ""), found(row, row.CoverBound, ""), found(row, row.SequentialVehicles, ""),
			found(row, row.Vehicles, ""), found(row, row.LowerBound, ""), strconv.Itoa(result.EulerBound), string(row.Status),
			sizeWords(row.CoverSizes, "x"), sizeWords(row.Sizes, "x"),
		})
	}
	return records
}

func (a *app) showCurve(l *lineplan.LinePlan, smallest *plan.Plan, points []vehsched.TradeOffPoint) error {
	if a.json {
		return writeJSON(a.stdout, struct {
			Status plan.Status              `json:"status"`
			Points []vehsched.TradeOffPoint `json:"points"`
		}{smallest.Status, points})
	}
	if len(points) == 0 {
		return a.showPlan(l, smallest, nil, nil)
	}
	a.say(headline(smallest.Status, smallest.Vehicles, smallest.LowerBound))
	if smallest.TodayVehicles > 0 {
		a.say(savingWords(a.input.TodaysFleet(smallest.TodayVehicles), smallest.Vehicles))
	}
	rows := [][]string{{"vehicles", "passenger minutes", "change"}}
	for i, point := range points {
		change := ""
		if i > 0 && points[0].TravelTime > 0 {
			change = fmt.Sprintf("%+.2f%%", 100*(point.TravelTime/points[0].TravelTime-1))
		}
		rows = append(rows, []string{strconv.Itoa(point.Vehicles), grouped(point.TravelTime * l.Unit().Minutes()), change})
	}
	a.say("")
	a.sayTable(3, rows)
	return nil
}

func curveRecords(points []vehsched.TradeOffPoint) [][]string {
	records := [][]string{{"vehicles", "travel_time"}}
	for _, point := range points {
		records = append(records, []string{strconv.Itoa(point.Vehicles), strconv.FormatFloat(point.TravelTime, 'f', -1, 64)})
	}
	return records
}

func writeCSV(w io.Writer, records [][]string) error {
	return csv.NewWriter(w).WriteAll(records)
}
