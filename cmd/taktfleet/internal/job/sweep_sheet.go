package job

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// WriteCSV writes the rows or the points as a sheet.
func (s *Sweep) WriteCSV(w io.Writer) error {
	if s.Sweep != nil {
		return csv.NewWriter(w).WriteAll(sweepRecords(s.Sweep))
	}
	return csv.NewWriter(w).WriteAll(curveRecords(s.TradeOff))
}

func sweepRecords(result *vehsched.SweepResult) [][]string {
	records := [][]string{{
		"family", "limit", "circulations", "circulations_capped", "cover_vehicles", "cover_bound", "sequential_vehicles",
		"vehicles", "lower_bound", "euler_bound", "status", "cover_sizes", "sizes", "knock_on",
	}}
	for _, row := range result.Rows {
		records = append(records, []string{
			string(result.Family), strconv.Itoa(row.Limit), strconv.Itoa(row.Circulations), strconv.FormatBool(row.Capped),
			FleetCell(row, row.CoverVehicles), FleetCell(row, row.CoverBound), FleetCell(row, row.SequentialVehicles),
			FleetCell(row, row.Vehicles), FleetCell(row, row.LowerBound), strconv.Itoa(result.EulerBound), string(row.Status),
			SizesCell(row.CoverSizes, "x"), SizesCell(row.Sizes, "x"), numberCell(row.KnockOn),
		})
	}
	return records
}

func curveRecords(points []vehsched.TradeOffPoint) [][]string {
	records := [][]string{{"vehicles", "travel_time", "knock_on"}}
	for _, point := range points {
		records = append(records, []string{strconv.Itoa(point.Vehicles), numberCell(&point.TravelTime), numberCell(point.KnockOn)})
	}
	return records
}

func numberCell(number *float64) string {
	if number == nil {
		return ""
	}
	return strconv.FormatFloat(*number, 'f', -1, 64)
}

// FleetCell writes one of a row's fleets, and is empty where none was found.
// A fleet is zero both there and where no trip takes any time.
func FleetCell(row vehsched.SweepRow, vehicles int) string {
	needsNone := row.Status == plan.Optimal && row.Vehicles == 0
	if vehicles == 0 && !needsNone {
		return ""
	}
	return strconv.Itoa(vehicles)
}

// SizesCell writes how many circulations have each number of trips, with a sign for "times".
func SizesCell(sizes []vehsched.SizeCount, times string) string {
	parts := make([]string, len(sizes))
	for i, size := range sizes {
		parts[i] = fmt.Sprintf("%d%s%d", size.Count, times, size.Trips)
	}
	return strings.Join(parts, " ")
}
