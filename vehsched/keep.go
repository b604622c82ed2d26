package vehsched

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Quality is something good about today's timetable that can be kept.
type Quality string

// The qualities of a period. Package keep says what each one means.
const (
	KeepConnections = Quality(keep.Connections)
	KeepIntervals   = Quality(keep.Intervals)
	KeepSymmetry    = Quality(keep.Symmetry)
	KeepLocks       = Quality(keep.Locks)
	KeepOrder       = Quality(keep.Order)
	KeepCrossings   = Quality(keep.Crossings)
	KeepPlatforms   = Quality(keep.Platforms)
	KeepLayovers    = Quality(keep.Layovers)
)

// Qualities lists those that bear on a period.
func Qualities() []Quality {
	return QualitiesOf(keep.All())
}

// QualitiesOf returns those of a set that bear on a period.
func QualitiesOf(set keep.Set) []Quality {
	var qualities []Quality
	for _, quality := range set.InPeriod() {
		qualities = append(qualities, Quality(quality))
	}
	return qualities
}

// Today is an existing timetable, with what says which parts of it are good.
type Today struct {
	Trips []plan.Trip // those of empty lines may be missing
	Marks lineplan.Marks
	// Circulations are today's turns, if they are known. They count where they serve all trips with the fewest vehicles.
	Circulations []plan.Circulation
	// Rule is that of the search to come. What is kept also holds for today's times under it.
	Rule plan.Rule

	// A change of trips is short if the wait lies from LeastChange to ShortChange,
	// and it is kept while the wait lies from LeastChange to LongChange. They count
	// the line plan's units. If nil, LeastChange is the stop's or the demand's least
	// transfer time, else 2 minutes; ShortChange is 8 minutes; and LongChange is 10,
	// or 2 more than a longer ShortChange.
	LeastChange, ShortChange, LongChange *int
}

// Keep returns a line plan that also requires some qualities of today's
// timetable. That timetable meets all that is added, with the fleet that it needs
// now, or that the marked layovers take. The given line plan is not changed, and
// shares memory with the result.
func Keep(ctx context.Context, linePlan *lineplan.LinePlan, now Today, qualities ...Quality) (*lineplan.LinePlan, error) {
	var set keep.Set
	for _, quality := range qualities {
		if !slices.Contains(Qualities(), quality) {
			return nil, fmt.Errorf("cannot keep %q in a period: choose from %v", quality, Qualities())
		}
		set = set.With(keep.Quality(quality))
	}
	timetable, err := now.read(linePlan)
	if err != nil {
		return nil, err
	}
	return timetable.Keep(ctx, set)
}

func (t Today) read(linePlan *lineplan.LinePlan) (*today.Timetable, error) {
	m, err := prepare(linePlan, Options{})
	if err != nil {
		return nil, err
	}
	times, err := timesInService(m, t.Trips)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(t.Validate(), checkMarks(*linePlan, t.Marks)); err != nil {
		return nil, err
	}
	given := today.Given{
		Times: times, Marks: t.Marks, Rule: t.Rule,
		Changes: today.Changes{Least: t.LeastChange, Short: t.ShortChange, Long: t.LongChange},
	}
	cycles, err := cyclesOf(m, t.Circulations)
	if err == nil {
		given.Next = model.NextOf(cycles, len(m.Trips))
	}
	return today.New(m, given), nil
}

// Validate checks the lengths of changes, before time is spent on a plan.
func (t Today) Validate() error {
	previous := 0
	for _, time := range []*int{t.LeastChange, t.ShortChange, t.LongChange} {
		if time == nil {
			continue
		}
		if *time < previous || *time > lineplan.MaxDuration {
			return fmt.Errorf("the least, the short and the long change must lie in this order between 0 and %d", lineplan.MaxDuration)
		}
		previous = *time
	}
	return nil
}

// checkMarks has the names in the marks checked as if they were required.
func checkMarks(l lineplan.LinePlan, marks lineplan.Marks) error {
	l.Connections = marks.Connections
	l.Activities = slices.Concat(marks.Hours, marks.Walks)
	l.Demand = nil
	for _, lock := range slices.Concat(marks.LockedTimes, marks.LockedRuns) {
		l.Activities = append(l.Activities, lineplan.Activity{To: lock})
	}
	if err := l.Validate(); err != nil {
		return fmt.Errorf("the marked connections or locks do not fit the line plan: %w", err)
	}
	return nil
}
