package search

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// attempt is a local search's try at a smaller fleet.
type attempt struct {
	component int // or wholePlan
	goal      int // the fleet if it succeeds
	origin    origin
	// drafted says that it began from a draft on the board and has not failed yet, so that other drafts wait.
	drafted  bool
	patience int64
	deadline int64
}

// workPerTrip is the least patience of an attempt, for each trip that it is about.
const workPerTrip = 15_000

// hasBetterDraft skips the drafts that have been overtaken, and reports whether
// the next one promises more than the attempt under way.
func (l *localSearch) hasBetterDraft(b *board) bool {
	for l.drafts < len(b.drafts) && b.fleetWith(b.drafts[l.drafts]) >= b.Vehicles {
		l.drafts++
	}
	return l.drafts < len(b.drafts) && (l.attempt == nil || b.fleetWith(b.drafts[l.drafts]) < l.attempt.goal)
}

// begin starts an attempt, and returns the work that this took outside the search.
func (l *localSearch) begin(ctx context.Context, b *board) (work int64) {
	l.attempt = nil
	// A stride is only a quarter of the gap, whose end is the hard part.
	l.stride = max(1, min(l.stride, (b.Vehicles-b.Bound)/4))
	switch {
	case l.hasBetterDraft(b):
		d := b.drafts[l.drafts]
		l.drafts++
		l.search.Load(b.graft(d))
		l.attempt = &attempt{component: d.component, goal: b.fleetWith(d), drafted: true}
	case l.stride > 1:
		l.attempt = l.takeStride(b)
	default:
		component, from := l.pick(b, b.used, origins)
		if from == fromClasses {
			work = b.classDraftWork()
		}
		l.attempt = l.takeOne(ctx, b, component, from)
	}
	l.attempt.patience = l.patienceOf(b, l.attempt)
	l.attempt.deadline = l.search.Work() + l.attempt.patience
	return work
}

// patienceOf grows with the failures, so that a hard component gets long attempts in the end.
func (l *localSearch) patienceOf(b *board, a *attempt) int64 {
	if a.component == wholePlan {
		return workPerTrip * int64(len(b.Trips)) / 4
	}
	least, spent := workPerTrip*int64(4+len(b.components[a.component].trips)), l.records[a.component][a.origin].work
	// A fresh start takes longer to settle, and gains less from going on.
	switch a.origin {
	case fromClasses:
		return max(4*least, spent/16)
	case fromProposal:
		return max(12*least, spent/16)
	default:
		return max(least, spent*3/4)
	}
}

// takeStride takes several vehicles from the best schedule.
func (l *localSearch) takeStride(b *board) *attempt {
	l.search.Load(b.Schedule)
	a, used := &attempt{goal: b.Vehicles - l.stride}, slices.Clone(b.used)
	for i := range l.stride {
		component, _ := l.pick(b, used, fromBest+1)
		used[component]--
		l.search.TakeVehicle(b.components[component].terminals)
		if i > 0 && component != a.component {
			component = wholePlan
		}
		a.component = component
	}
	return a
}

// takeOne tries a component on a vehicle less, or on as few as its draft has. A draft
// has many short circulations, which move far more freely than those that a search ends with.
func (l *localSearch) takeOne(ctx context.Context, b *board, component int, from origin) *attempt {
	var source *model.Schedule
	if from == fromClasses {
		source = b.classDraft(ctx, l.rng.Uint64())
	} else if from == fromProposal && b.proposal != nil {
		source = b.proposal.schedule
	}
	start, fleet := b.Schedule, b.Vehicles
	if d, usable := b.usablePart(source, component); usable {
		start, fleet = b.graft(d), b.fleetWith(d)
	} else if from != fromBest {
		// It counts as an attempt that lacked a whole vehicle.
		const periodInTicks = 60
		l.records[component][from].add(b.classDraftWork(), periodInTicks)
		from = fromBest
	}
	l.search.Load(start)
	if fleet == b.Vehicles {
		l.search.TakeVehicle(b.components[component].terminals)
		fleet--
	}
	return &attempt{component: component, goal: fleet, origin: from}
}

// usablePart returns a component's share of a schedule, if there is one that needs no more vehicles than the best.
func (b *board) usablePart(s *model.Schedule, component int) (d draft, usable bool) {
	if s == nil {
		return draft{}, false
	}
	d = b.partOf(s, component)
	return d, d.vehicles <= b.used[component]
}

// pick returns the component above its bound, and one of the first so many origins,
// that has wasted least. Large components and large gaps get a little more.
func (l *localSearch) pick(b *board, used []int, among origin) (component int, from origin) {
	least := math.Inf(1)
	for index, c := range b.components {
		if used[index] <= b.bounds[index] {
			continue
		}
		promise := math.Pow(float64(used[index]-b.bounds[index])*math.Sqrt(float64(len(c.trips))), 0.25)
		for o := range among {
			if tried := l.records[index].waste(o) / promise * (1 + l.rng.Float64()); tried < least && l.suits(b, index, o) {
				component, from, least = index, o, tried
			}
		}
	}
	return component, from
}

// suits reports whether an origin is worth a try on a component.
func (l *localSearch) suits(b *board, component int, from origin) bool {
	r := &l.records[component]
	switch {
	case from == fromBest:
		return true
	case r[fromBest].work == 0 || b.net.Unchanged != nil: // near today's times a draft is of no use
		return false
	case from == fromProposal:
		return b.proposal != nil && b.partOf(b.proposal.schedule, component).vehicles < b.used[component]
	}
	// The draft is of the whole plan, which a small component's attempt must be worth.
	return l.patienceOf(b, &attempt{component: component, origin: from})+r[fromBest].work/16 > 2*b.classDraftWork()
}
