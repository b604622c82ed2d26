package search

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// wholePlan stands for all components together.
const wholePlan = -1

// draft is a schedule that keeps the rule and may break headways, for the local
// search to mend. That of a component is of the component's own model.
type draft struct {
	component, vehicles int
	schedule            *model.Schedule
}

// fleetWith returns the fleet of the best schedule with a draft grafted on.
func (b *board) fleetWith(d draft) int {
	if d.component == wholePlan {
		return d.vehicles
	}
	return b.Vehicles - b.used[d.component] + d.vehicles
}

// graft returns the best schedule with a draft's trips in place of its own.
func (b *board) graft(d draft) *model.Schedule {
	if d.component == wholePlan {
		return d.schedule
	}
	s, trips := &model.Schedule{Times: slices.Clone(b.Schedule.Times), Next: slices.Clone(b.Schedule.Next)}, b.components[d.component].trips
	for i, trip := range trips {
		s.Times[trip], s.Next[trip] = d.schedule.Times[i], trips[d.schedule.Next[i]]
	}
	return s
}

// partOf returns a component's share of a schedule as a draft.
func (p *problem) partOf(s *model.Schedule, component int) draft {
	trips := p.components[component].trips
	position := make(map[int]int, len(trips))
	for i, trip := range trips {
		position[trip] = i
	}
	part, time := &model.Schedule{}, 0
	for _, trip := range trips {
		part.Times, part.Next = append(part.Times, s.Times[trip]), append(part.Next, position[s.Next[trip]])
		time += p.Ready(s.Times, trip) - s.Times[trip][0] + p.Wait(s.Times, trip, s.Next[trip])
	}
	return draft{component, time / p.Period, part}
}
