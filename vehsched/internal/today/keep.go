package today

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// The names of the activities that keep a quality.
const (
	ConnectionName = "connection"
	CrossingName   = "crossing"
	OrderName      = "order"
	HeadwayName    = "headway"
)

// keeper adds requirements to a copy of the line plan.
type keeper struct {
	*Timetable
	out *lineplan.LinePlan
	// activitiesOnly leaves the lines as they are, so that all that is kept is a requirement to assess.
	activitiesOnly bool
	stopEntries    map[string]int
	activities     map[activityKey]bool
}

type activityKey struct {
	from, to lineplan.Event
	time     lineplan.Duration
}

func (t *Timetable) keeper(base *lineplan.LinePlan) *keeper {
	out := *base
	out.Stops = slices.Clone(out.Stops)
	out.Tracks = slices.Clone(out.Tracks)
	out.Lines = slices.Clone(out.Lines)
	out.FixedTimes = slices.Clone(out.FixedTimes)
	out.Connections = slices.Clone(out.Connections)
	out.Intervals = slices.Clone(out.Intervals)
	out.Activities = slices.Clone(out.Activities)
	k := &keeper{Timetable: t, out: &out, stopEntries: map[string]int{}, activities: map[activityKey]bool{}}
	for i, stop := range out.Stops {
		k.stopEntries[stop.ID] = i
	}
	for _, activity := range out.Activities {
		k.activities[keyOf(activity)] = true
	}
	return k
}

// Keep returns the line plan with the qualities as requirements, all of which today's times meet.
func (t *Timetable) Keep(ctx context.Context, qualities keep.Set) (*lineplan.LinePlan, error) {
	k := t.keeper(t.Source)
	// Order can make headways between arrivals needless, and layovers make vehicles stand.
	for _, quality := range []keep.Quality{keep.Connections, keep.Order, keep.Crossings, keep.Intervals, keep.Symmetry, keep.Locks, keep.Layovers, keep.Platforms} {
		if qualities.Has(quality) {
			k.keep(ctx, quality)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if k.tooMany() {
		return nil, fmt.Errorf("keeping this timetable takes more than %d requirements; keep less of it, or read fewer lines", maxRequirements)
	}
	return k.out, k.out.Validate()
}

func (k *keeper) keep(ctx context.Context, quality keep.Quality) {
	switch quality {
	case keep.Connections:
		k.keepConnections(ctx)
	case keep.Intervals:
		k.keepCorridors(ctx)
		k.keepHeadways(ctx)
	case keep.Symmetry:
		k.keepSymmetry()
	case keep.Locks:
		k.keepLocks()
	case keep.Order:
		k.keepOrder(ctx)
	case keep.Crossings:
		k.keepCrossings(ctx)
	case keep.Platforms:
		k.keepPlatforms()
	case keep.Layovers:
		k.keepLayovers(ctx)
	}
}

// maxRequirements bounds lists that can grow with the square of the trips.
const maxRequirements = 500_000

func (k *keeper) tooMany() bool {
	return len(k.out.Connections)+len(k.out.Intervals)+len(k.out.Activities) > maxRequirements
}

func (k *keeper) stopped(ctx context.Context) bool {
	return k.tooMany() || ctx.Err() != nil
}

func (k *keeper) stopEntry(stop int) *lineplan.Stop {
	id := k.Stops[stop].ID
	if _, listed := k.stopEntries[id]; !listed {
		k.stopEntries[id] = len(k.out.Stops)
		k.out.Stops = append(k.out.Stops, lineplan.Stop{ID: id})
	}
	return &k.out.Stops[k.stopEntries[id]]
}

// resolved returns the model of the line plan with what has been kept so far.
func (k *keeper) resolved() *model.Model {
	return model.New(k.out)
}

func (k *keeper) addActivity(activity lineplan.Activity) {
	if key := keyOf(activity); !k.activities[key] {
		k.activities[key] = true
		k.out.Activities = append(k.out.Activities, activity)
	}
}

func keyOf(activity lineplan.Activity) activityKey {
	key := activityKey{to: activity.To, time: activity.Time}
	if activity.From != nil {
		key.from = *activity.From
	}
	return key
}

// separate keeps b from coming less than after behind a, or less than before
// ahead of it, if today's times do. An activity asks only for one pair of trips,
// but the gaps of all pairs differ by whole steps, so that settles them all.
func (k *keeper) separate(name string, a, b event, after, before int) bool {
	least, step := gap(k.Times, a, b)
	if model.Mod(least-after, step) > step-before-after {
		return false
	}
	k.addActivity(lineplan.Activity{Name: name, From: new(a.named()), To: b.named(), Time: lineplan.Duration{Min: after, Max: step - before}})
	return true
}
