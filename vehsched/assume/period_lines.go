package assume

import (
	"iter"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// setGroups reports whether any line has changed its fleet.
func (a *periodApplier) setGroups(rows iter.Seq2[int, Line]) bool {
	changes := false
	for item, row := range rows {
		line := a.line(a.lineIDs[item])
		switch {
		case line == nil || row.Group == "" || row.Group == line.Fleet:
		case a.added[line.ID]:
			a.warn(place{linesTable, row.Origin}.says("group", "it has no effect: an added empty run belongs to the group that needs it"))
		default:
			line.Fleet = row.Group
			changes = true
		}
	}
	return changes
}

// setLimits lets the rows overrule the run's own limits on change.
func (a *periodApplier) setLimits(rows iter.Seq2[int, Line]) {
	near := &a.Near
	near.Frozen = without(near.Frozen, func(id string) bool { return a.dropped[id] })
	near.LineShifts = maps.Clone(near.LineShifts)
	for item, row := range rows {
		id, at := a.lineIDs[item], place{linesTable, row.Origin}
		if isNo(row.Frozen) {
			near.Frozen = without(near.Frozen, func(frozen string) bool { return frozen == id })
		}
		if !isYes(row.Frozen) && row.MaxShift == nil {
			continue
		}
		if len(a.given.Today.Trips) == 0 {
			a.fail(at.says("", "frozen and max_shift need a timetable of today, and the input has none"))
			continue
		}
		if line := a.line(id); line == nil || !line.RunsToday() {
			a.warn(at.says("", "frozen and max_shift have no effect on %q, which is free of today's times", id))
			continue
		}
		if isYes(row.Frozen) && !slices.Contains(near.Frozen, id) {
			near.Frozen = append(near.Frozen, id)
		}
		if row.MaxShift != nil {
			if near.LineShifts == nil {
				near.LineShifts = map[string]int{}
			}
			near.LineShifts[id] = a.roundedDown(at, "max_shift", *row.MaxShift)
		}
	}
	if len(a.Today.Trips) == 0 && len(a.given.Today.Trips) > 0 {
		*near = plan.Near{} // every line is free of today's times
	}
}
