package ean

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// AddStops gives every served stop an entry, in the order of their numbers.
func AddStops(linePlan *lineplan.LinePlan) {
	byNumber := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
	for _, id := range slices.SortedFunc(maps.Keys(Served(linePlan)), byNumber) {
		linePlan.Stops = append(linePlan.Stops, lineplan.Stop{ID: id})
	}
}

// SetTransfers gives stops their least transfer times, where those differ from
// the demand's.
func SetTransfers(linePlan *lineplan.LinePlan, times map[string]int) {
	setOnStops(linePlan, times, func(stop *lineplan.Stop, time int) {
		if linePlan.Demand != nil && time != linePlan.Demand.MinTransfer {
			stop.MinTransfer = &time
		}
	})
}

func setOnStops(linePlan *lineplan.LinePlan, values map[string]int, set func(*lineplan.Stop, int)) {
	for i := range linePlan.Stops {
		if value, given := values[linePlan.Stops[i].ID]; given {
			set(&linePlan.Stops[i], value)
		}
	}
}
