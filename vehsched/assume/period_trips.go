package assume

import (
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// trips is a name such as "2", "2/forward" or "2/forward/1". What it leaves out means all.
type trips struct {
	line       string
	direction  plan.Direction
	repetition int
}

// parseTrips cuts from the end, since a line's ID may hold slashes too.
func parseTrips(name string) trips {
	t := trips{line: name}
	rest := name
	if cut := strings.LastIndexByte(name, '/'); cut >= 0 {
		if repetition, err := strconv.Atoi(name[cut+1:]); err == nil && repetition > 0 {
			t.repetition = repetition
			rest = name[:cut]
		}
	}
	for _, direction := range []plan.Direction{plan.Forward, plan.Backward} {
		if line, found := strings.CutSuffix(rest, "/"+string(direction)); found {
			t.line = line
			t.direction = direction
			return t
		}
	}
	return trips{line: name}
}

func (t trips) String() string {
	if t.repetition > 0 {
		return plan.TripID(t.line, t.direction, t.repetition)
	}
	return t.line + "/" + string(t.direction)
}

// covers reports whether t, which has a direction, has all the trips of a requirement's name.
func (t trips) covers(name string) bool {
	other := parseTrips(name)
	return t.line == other.line && t.direction == other.direction && (t.repetition == 0 || t.repetition == other.repetition)
}

func directionsOf(line *lineplan.Line) []plan.Direction {
	if line.OneWay {
		return []plan.Direction{plan.Forward}
	}
	return []plan.Direction{plan.Forward, plan.Backward}
}

func callsOf(line *lineplan.Line, direction plan.Direction) []lineplan.Call {
	switch {
	case direction == plan.Forward:
		return line.Forward
	case len(line.Backward) > 0:
		return line.Backward
	}
	return model.Mirrored(line.Forward)
}

func (a *periodApplier) callsOf(t trips) []lineplan.Call {
	return callsOf(a.line(t.line), t.direction)
}

// findTrips returns what a cell names, with an entry for each direction. If that is nothing, it has said why.
func (a *periodApplier) findTrips(at place, column, name string) []trips {
	wanted := parseTrips(name)
	if a.lines.lookUp(name) != nil {
		wanted = trips{line: name}
	}
	var found []trips
	for _, line := range a.findLines(at, column, wanted.line) {
		switch {
		case wanted.direction == plan.Backward && line.OneWay:
			a.fail(at.says(column, "line %q runs one way only", line.ID).offering(line.ID + "/forward"))
		case wanted.repetition > max(line.Frequency, 1):
			a.fail(at.says(column, "there is no trip %q: the line has frequency %d", name, max(line.Frequency, 1)))
		default:
			for _, direction := range directionsOf(line) {
				if wanted.direction == "" || wanted.direction == direction {
					found = append(found, trips{line.ID, direction, wanted.repetition})
				}
			}
		}
	}
	return found
}

// findLines returns the lines that a cell names and that still run. If there are none, it has said why.
func (a *periodApplier) findLines(at place, column, name string) []*lineplan.Line {
	items := a.find(a.lines, at, column, name)
	var lines []*lineplan.Line
	for _, item := range items {
		if line := a.line(a.lineIDs[item]); line != nil {
			lines = append(lines, line)
		}
	}
	if items != nil && lines == nil {
		a.warn(at.says(column, "the row has no effect: line %q does not run", name))
	}
	return lines
}

func tripsOfActivity(activity lineplan.Activity) []string {
	if activity.From == nil {
		return []string{activity.To.Trips}
	}
	return []string{activity.From.Trips, activity.To.Trips}
}

// dropRequirements removes those that name some trips, from the given places in their lists on. It returns how many.
func dropRequirements(l, spared *lineplan.LinePlan, gone func(name string) bool) int {
	count := func() int {
		return len(l.FixedTimes) + len(l.Connections) + len(l.Intervals) + len(l.Turns) + len(l.Activities)
	}
	before := count()
	l.FixedTimes = dropFrom(l.FixedTimes, len(spared.FixedTimes), func(f *lineplan.FixedTime) bool { return gone(f.Trips) })
	l.Connections = dropFrom(l.Connections, len(spared.Connections), func(c *lineplan.Connection) bool { return gone(c.From) || gone(c.To) })
	l.Activities = dropFrom(l.Activities, len(spared.Activities), func(activity *lineplan.Activity) bool {
		return slices.ContainsFunc(tripsOfActivity(*activity), gone)
	})
	l.Intervals = dropFrom(l.Intervals, len(spared.Intervals), func(interval *lineplan.Interval) bool {
		interval.Trips = without(interval.Trips, gone)
		return len(interval.Trips) == 0
	})
	l.Turns = dropFrom(l.Turns, len(spared.Turns), func(turn *lineplan.Turn) bool {
		turn.Only = without(turn.Only, gone)
		turn.Never = without(turn.Never, gone)
		return gone(turn.From) || len(turn.Only)+len(turn.Never) == 0
	})
	return before - count()
}

// dropFrom spares the first items. Drop may change an item that it keeps.
func dropFrom[T any](items []T, spared int, drop func(*T) bool) []T {
	kept := items[:spared]
	for _, item := range items[spared:] {
		if !drop(&item) {
			kept = append(kept, item)
		}
	}
	return kept
}
