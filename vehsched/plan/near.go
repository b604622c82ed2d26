package plan

// Near limits how far a timetable may lie from today's. Trips are compared by
// ID, and empty lines not at all. An event's shift is its distance from today's
// time, round the clock, and a line is changed if any of its events has a shift.
// The zero value sets no limit.
type Near struct {
	MaxShift   *int     // in the line plan's units
	MaxChanged *int     // lines
	Frozen     []string // the IDs of lines that may not change
}

// Limited reports whether there is any limit.
func (n Near) Limited() bool {
	return n.MaxShift != nil || n.MaxChanged != nil || len(n.Frozen) > 0
}
