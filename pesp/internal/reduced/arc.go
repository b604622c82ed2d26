package reduced

import (
	"cmp"
	"slices"
)

// arc is an activity or a chain of them: a window of at most a period of
// durations, with a convex cost.
type arc struct {
	from, to int
	lower    int
	base     int64     // the cost at lower
	segments []segment // by rising slope
}

type segment struct {
	length int
	slope  int64
}

func (a arc) span() int {
	span := 0
	for _, s := range a.segments {
		span += s.length
	}
	return span
}

// costAt returns the cost of a time difference, and whether it is allowed.
func (a arc) costAt(difference, period int) (int64, bool) {
	slack, cost := Mod(difference-a.lower, period), a.base
	for _, s := range a.segments {
		used := min(slack, s.length)
		cost += int64(used) * s.slope
		slack -= used
	}
	return cost, slack == 0
}

// cheapest returns a duration of least cost.
func (a arc) cheapest() int {
	duration := a.lower
	for _, s := range a.segments {
		if s.slope < 0 {
			duration += s.length
		}
	}
	return duration
}

// corners returns the durations at which the cost bends or ends.
func (a arc) corners() []int {
	corners := []int{a.lower}
	for i, s := range a.segments {
		corners = append(corners, corners[i]+s.length)
	}
	return corners
}

// costless reports whether the arc allows every difference at one cost.
func (a arc) costless(period int) bool {
	return a.span() == period-1 && !slices.ContainsFunc(a.segments, func(s segment) bool { return s.slope != 0 })
}

// leaving returns the arc turned so that it starts at the given end.
func (a arc) leaving(event int) arc {
	if a.from == event {
		return a
	}
	turned := arc{from: a.to, to: a.from, lower: -a.lower - a.span(), base: a.base}
	for _, s := range slices.Backward(a.segments) {
		turned.base += int64(s.length) * s.slope
		turned.segments = append(turned.segments, segment{s.length, -s.slope})
	}
	return turned
}

// chain returns the arc that does a and then b at the least cost.
func chain(a, b arc, period int) arc {
	joined := arc{from: a.from, to: b.to, lower: Mod(a.lower+b.lower, period), base: a.base + b.base}
	all := slices.Concat(a.segments, b.segments)
	slices.SortStableFunc(all, func(s, t segment) int { return cmp.Compare(s.slope, t.slope) })
	for _, s := range all {
		if n := len(joined.segments); n > 0 && joined.segments[n-1].slope == s.slope {
			joined.segments[n-1].length += s.length
		} else {
			joined.segments = append(joined.segments, s)
		}
	}
	joined.trim(period)
	return joined
}

// trim keeps the cheapest duration of each residue. As the cost is convex,
// those durations form a window.
func (a *arc) trim(period int) {
	for excess := a.span() - (period - 1); excess > 0; {
		first, last := &a.segments[0], &a.segments[len(a.segments)-1]
		rise := int64(0) // from the first duration to the last
		for _, s := range a.segments {
			rise += int64(s.length) * s.slope
		}
		var cut int
		if rise >= 0 {
			cut = stepsWhileDearer(rise, last.slope, min(excess, last.length))
			last.length -= cut
		} else {
			cut = stepsWhileDearer(-rise, -first.slope, min(excess, first.length))
			first.length -= cut
			a.lower += cut
			a.base += int64(cut) * first.slope
		}
		excess -= cut
		a.segments = slices.DeleteFunc(a.segments, func(s segment) bool { return s.length == 0 })
	}
}

// stepsWhileDearer returns how many durations can go from an end that is dearer
// than the other by lead and gets cheaper by slope with each.
func stepsWhileDearer(lead, slope int64, limit int) int {
	if slope <= 0 {
		return limit
	}
	return int(min(lead/slope+1, int64(limit)))
}

// cost returns the arc's cost as a function of time(to) − time(from).
func (a arc) cost(period int, penalty int64) Cost {
	starts := []int{0, Mod(a.lower+a.span()+1, period)}
	for _, corner := range a.corners()[:len(a.segments)] {
		starts = append(starts, Mod(corner, period))
	}
	starts = append(starts, Mod(a.lower, period))
	slices.Sort(starts)
	var cost Cost
	for _, start := range slices.Compact(starts) {
		piece := Piece{Start: start, Value: penalty, Forbidden: true}
		if value, ok := a.costAt(start, period); ok {
			piece = Piece{Start: start, Value: value, Slope: a.slopeAt(Mod(start-a.lower, period))}
		}
		cost = cost.extended(piece)
	}
	return cost
}

// slopeAt returns the slope just after a slack, or before it at the window's end.
func (a arc) slopeAt(slack int) int64 {
	slope := int64(0)
	for _, s := range a.segments {
		slope = s.slope
		if slack -= s.length; slack < 0 {
			break
		}
	}
	return slope
}
