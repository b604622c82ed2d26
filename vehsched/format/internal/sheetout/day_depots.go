package sheetout

import (
	"math"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// depotCells are the further columns of blocks.csv for a day with depots or types of vehicle.
// They have the leg that runs each trip, on the first of its days, and are nil for other days.
type depotCells map[int]day.Leg

func newDepotCells(p *day.Plan) depotCells {
	if !p.Service.HasDepotTables() {
		return nil
	}
	cells := depotCells{}
	_ = p.ByDay(func(d day.Day, part *day.Plan) error { // a day that fails leaves its cells empty, and fails the feed
		for _, leg := range slices.Concat(part.Legs()...) {
			if _, known := cells[d.Trips[leg.Trip]]; !known && leg.Kind == day.OnTrip {
				cells[d.Trips[leg.Trip]] = leg
			}
		}
		return nil
	})
	return cells
}

func (c depotCells) header() []string {
	if c == nil {
		return nil
	}
	return []string{"depot", "vehicle", "km", "block_km", "range_left_km", "then_to_depot"}
}

func (c depotCells) of(block day.Block, trip int) []string {
	if c == nil {
		return nil
	}
	km := func(value float64, known bool) string {
		if !known {
			return ""
		}
		return strconv.FormatFloat(value, 'f', 1, 64)
	}
	var depot, vehicle, visit string
	if block.Depot != nil {
		depot = table.Escape(block.Depot.ID)
	}
	if block.Vehicle != nil {
		vehicle = table.Escape(block.Vehicle.ID)
	}
	if slices.Contains(block.DepotVisits, trip) {
		visit = "yes"
	}
	leg, runs := c[trip]
	return []string{depot, vehicle, km(leg.Km, runs), km(block.Km, block.Km > 0), km(leg.RangeLeft, runs && !math.IsInf(leg.RangeLeft, 1)), visit}
}
