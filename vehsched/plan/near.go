package plan

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Near limits how far a timetable may lie from today's. Trips are compared by
// ID, and empty or new lines not at all. An event's shift is its distance from today's
// time, round the clock, and a line is changed if any of its events has a shift.
// The zero value sets no limit.
type Near struct {
	MaxShift   *int     // in the line plan's units
	MaxChanged *int     // lines
	Frozen     []string // the IDs of lines that may not change
	// LineShifts replace MaxShift for some lines, by ID.
	LineShifts map[string]int
}

// Limited reports whether there is any limit.
func (n Near) Limited() bool {
	return n.MaxShift != nil || n.MaxChanged != nil || len(n.Frozen) > 0 || len(n.LineShifts) > 0
}

// Validate checks that the limits are not negative, and that the frozen lines are in the line plan.
func (n Near) Validate(l *lineplan.LinePlan) error {
	if n.MaxShift != nil && *n.MaxShift < 0 || n.MaxChanged != nil && *n.MaxChanged < 0 {
		return errors.New("a limit on change cannot be negative")
	}
	var ids []string
	if l != nil {
		for _, line := range l.Lines {
			ids = append(ids, line.ID)
		}
	}
	for _, id := range n.Frozen {
		if !slices.Contains(ids, id) {
			return fmt.Errorf("the frozen line %q is not in the line plan%s", id, suggest.Hint(id, ids))
		}
	}
	for _, id := range slices.Sorted(maps.Keys(n.LineShifts)) {
		if !slices.Contains(ids, id) || n.LineShifts[id] < 0 {
			return fmt.Errorf("the limit on the shifts of line %q is negative, or that line is not in the line plan", id)
		}
	}
	return nil
}
