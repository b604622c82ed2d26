package day

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
)

const (
	none  = flow.None
	never = flow.Never
)

// rules say which trip of a service may follow which.
type rules struct {
	*Service
	linkedTo, linkedFrom []int // by trip, or none
	published            Published
	today                *rules // these, before any trip was shifted

	table map[[2]int]int // empty runs, by their terminals
	// With Turnaround.Today:
	turns      map[fleetStop]int
	todaysRuns map[fleetRun]int
}

type (
	fleetStop struct{ fleet, stop int }
	fleetRun  struct{ fleet, from, to int }
)

func newRules(ctx context.Context, s *Service) (*rules, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	r := &rules{Service: s, published: s.Published(), table: map[[2]int]int{}}
	r.today = r
	for _, run := range s.EmptyRuns {
		key, seconds := [2]int{s.Stops[run.From].Terminal, s.Stops[run.To].Terminal}, run.Seconds
		if seconds < 0 {
			seconds = never
		}
		r.table[key] = max(r.table[key], seconds)
	}
	if err := r.link(); err != nil || !s.Turnaround.Today {
		return r, err
	}
	return r, r.learnTurns(ctx)
}

func (r *rules) link() error {
	r.linkedTo, r.linkedFrom = slices.Repeat([]int{none}, len(r.Trips)), slices.Repeat([]int{none}, len(r.Trips))
	for _, l := range r.Links {
		from, to := r.Trips[l.From], r.Trips[l.To]
		if r.linkedTo[l.From] != none || r.linkedFrom[l.To] != none {
			return fmt.Errorf("the link from trip %s to %s couples or splits a vehicle", from.ID, to.ID)
		}
		if to.Departure < from.Arrival() || r.byTime(l.From, l.To) >= 0 {
			return fmt.Errorf("trip %s is linked to %s, which leaves before it arrives", from.ID, to.ID)
		}
		r.linkedTo[l.From], r.linkedFrom[l.To] = l.To, l.From
	}
	return nil
}

// turn returns the turnaround after a trip.
func (r *rules) turn(trip int) int {
	const roundingError = 1e-9
	t := r.Trips[trip]
	share := math.Ceil(float64(t.Arrival()-t.Departure)*r.Turnaround.Percent/100 - roundingError)
	seconds := max(r.Turnaround.Seconds, int(min(share, latest)))
	if r.turns != nil {
		seconds = max(seconds, r.todaysTurn(r.fleetOf(trip), t.Destination()))
	}
	return seconds
}

// empty returns the seconds of an empty run between two stops, rounded up, or never.
func (r *rules) empty(fleet, from, to int) int {
	a, b := &r.Stops[from], &r.Stops[to]
	if a.Terminal == b.Terminal {
		return 0
	}
	if seconds, listed := r.table[[2]int{a.Terminal, b.Terminal}]; listed {
		return seconds
	}
	seconds := never
	if speed := r.Fleets[fleet].EmptySpeed; speed > 0 && a.Placed && b.Placed {
		const detour, kmh = 1.3, 1 / 3.6
		if estimate := math.Ceil(detour * metres(a, b) / (speed * kmh)); estimate <= latest {
			seconds = int(estimate)
		}
	}
	if today, made := r.todaysRuns[fleetRun{fleet, a.Terminal, b.Terminal}]; made {
		return min(seconds, today)
	}
	return seconds
}

func metres(a, b *Stop) float64 {
	return earth.Point{Lat: a.Lat, Lon: a.Lon}.Metres(earth.Point{Lat: b.Lat, Lon: b.Lon})
}

// emptyBetween returns the empty run from one trip to the next.
func (r *rules) emptyBetween(a, b int) int {
	if r.linkedTo[a] == b {
		return 0
	}
	return r.empty(r.fleetOf(a), r.Trips[a].Destination(), r.Trips[b].Origin())
}

// follows reports whether the vehicle of trip a can run b next, links to other trips aside.
func (r *rules) follows(a, b int) bool {
	spare := r.Trips[b].Departure - r.Trips[a].Arrival()
	if r.linkedTo[a] == b {
		return spare >= 0
	}
	return r.fleetOf(a) == r.fleetOf(b) && spare-r.turn(a) >= r.emptyBetween(a, b)
}
