package keep

import (
	"cmp"
	"time"
)

const (
	// MaxShift is how far a search for savings moves a time unless told otherwise.
	MaxShift = 3 * time.Minute
	// LongestLayover caps a turnaround that is learnt from today: a longer wait is a break, not a need.
	LongestLayover = 10 * time.Minute
	// Bunched is the gap below which trips run together, so that there is no interval to keep.
	Bunched = 3 * time.Minute
	// MuchLonger is the growth from which on a wait counts as a loss, however long it is today.
	MuchLonger = 15 * time.Minute
)

const (
	leastChange = 2 * time.Minute
	shortChange = 8 * time.Minute
	leeway      = 2 * time.Minute // from a short change to a long one
)

// LeastInterval returns how close the trips of a corridor may come, given their least gap today.
func LeastInterval(today int) int {
	return 2 * today / 3
}

// Changes says how long a change of trips may take. It is a connection if today's wait
// lies from Least to Short, and it is kept while the wait lies from Least to Long.
// A recurring change with a wait below Least is a pulse, which may get no shorter.
type Changes struct{ Least, Short, Long int }

// NewChanges fills in the lengths that are nil: 2, 8 and 10 minutes, moved as far as the given
// ones need. All count the same unit. Lengths that are given out of order stay so.
func NewChanges(unit time.Duration, least, short, long *int) Changes {
	units := func(d time.Duration) int { return int(d / unit) }
	usualShort := max(units(shortChange), *cmp.Or(least, new(0)))
	var c Changes
	c.Long = *cmp.Or(long, new(max(*cmp.Or(short, new(0)), usualShort)+units(leeway)))
	c.Short = *cmp.Or(short, new(min(usualShort, c.Long)))
	c.Least = *cmp.Or(least, new(min(max(units(leastChange), 1), c.Short)))
	return c
}

// Passage is how a trip passes a stop: its line, and the stops that it serves
// before and after. Any numbering will do, with one number for no stop.
type Passage struct{ Line, Previous, Next int }

// WorthChanging holds where two lines meet or part, unless the second leads back the way the first came.
func WorthChanging(from, to Passage) bool {
	alongside := from.Previous == to.Previous && from.Next == to.Next
	return from.Line != to.Line && !alongside && to.Next != from.Previous
}
