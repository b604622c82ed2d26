package vehsched

import (
	"fmt"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Reserve returns a line plan that asks each turn for some units beyond its turnaround, or beyond
// the reserve that it has. If today has trips, a turn may instead be as long as the shortest that its
// line makes there today, so today's fleet stays what it is. The given line plan is not changed,
// and shares memory with the result.
func Reserve(linePlan *lineplan.LinePlan, now Today, reserve int) (*lineplan.LinePlan, error) {
	if reserve < 0 || reserve > lineplan.MaxDuration {
		return nil, fmt.Errorf("the reserve must lie between 0 and %d", lineplan.MaxDuration)
	}
	m, err := prepare(linePlan, Options{})
	if err != nil {
		return nil, err
	}
	var shortest []int
	if len(now.Trips) > 0 {
		timetable, err := now.read(linePlan)
		if err != nil {
			return nil, err
		}
		shortest = timetable.ShortestTurns()
	}
	reserved := m.WithTurnarounds(nil)
	for r, route := range m.Routes {
		line := &reserved.Lines[route.Line]
		longest := math.MaxInt
		if shortest != nil && !line.New {
			longest = shortest[r]
		}
		added := min(reserve, longest-route.Turnaround)
		if added > 0 {
			*model.TurnaroundAfter(line, route.Direction) = new(route.Turnaround + added)
			*model.ReserveAfter(line, route.Direction) = new(m.Reserve(r) + added)
		}
	}
	return reserved, reserved.Validate()
}
