package day

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

const (
	none  = flow.None
	never = flow.Never
)

// rules say which trip of a service may follow which. All but the trips' times
// is settled by today's timetable, and stays when trips are shifted.
type rules struct {
	*Service
	today     *rules  // these, before any trip was shifted
	shifts    []Shift // from today
	published Published
	practice  practice
	moves

	// These are by trip, and none where there is no such turn.
	linkedTo, linkedFrom       []int // links and fixed turns
	publishedTo, publishedFrom []int
	keptTo                     []int // published turns that stay allowed as long as they get no shorter

	turnarounds []int  // by trip, without the reserve
	staysSeated []bool // by trip: the turn after it is one of Service.Links
	pools       []int  // by route: a number for its fleet and group
	forbidden   map[Link]bool
}

func newRules(ctx context.Context, s *Service) (*rules, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	r, err := rulesFrom(s, practice{})
	if err != nil {
		return nil, err
	}
	if !s.keeps(keep.Layovers) && !s.keeps(keep.Groups) {
		return r.withMoves()
	}
	learnt, err := r.learn(ctx)
	if err != nil {
		return nil, err
	}
	r, err = rulesFrom(s, learnt)
	if err != nil {
		return nil, err
	}
	return r.withMoves()
}

// rulesFrom returns the rules of a valid service, given what is kept of today's practice.
func rulesFrom(s *Service, learnt practice) (*rules, error) {
	r := &rules{Service: s, published: s.Published(), practice: learnt, moves: newMoves(s), forbidden: map[Link]bool{}}
	r.today = r
	r.pools = learnt.pools(s)
	for _, t := range s.Trips {
		r.turnarounds = append(r.turnarounds, r.turnaroundAfter(t))
	}
	for _, turn := range s.Forbidden {
		r.forbidden[turn] = true
	}
	if err := r.link(); err != nil {
		return nil, err
	}
	r.keepTurns()
	return r, nil
}

// at returns the rules for the same trips at other times.
func (r *rules) at(trips []Trip) *rules {
	s := *r.Service
	s.Trips = trips
	s.Moves = nil
	moved := *r
	moved.Service = &s
	return &moved
}

// with returns the rules that a change to today's service gives, at the present times.
func (r *rules) with(learnt practice, change func(*Service)) (*rules, error) {
	s := *r.today.Service
	change(&s)
	changed, err := rulesFrom(&s, learnt)
	if err != nil || r.today == r {
		return changed, err
	}
	trips := slices.Clone(s.Trips)
	for trip := range trips {
		trips[trip].Departure = r.Trips[trip].Departure
	}
	changed = changed.at(trips)
	changed.shifts = r.shifts
	return changed, nil
}

func (r *rules) noTrips() []int { return slices.Repeat([]int{none}, len(r.Trips)) }

func (r *rules) link() error {
	r.linkedTo = r.noTrips()
	r.linkedFrom = r.noTrips()
	r.staysSeated = make([]bool, len(r.Trips))
	for i, l := range slices.Concat(r.Links, r.Fixed) {
		kind := "link"
		if i >= len(r.Links) {
			kind = "fixed turn"
		}
		name := fmt.Sprintf("the %s from trip %s to %s", kind, r.Trips[l.From].ID, r.Trips[l.To].ID)
		switch {
		case r.forbidden[l]:
			return fmt.Errorf("%s is also forbidden", name)
		case r.linkedTo[l.From] == l.To:
			continue
		case r.linkedTo[l.From] != none || r.linkedFrom[l.To] != none:
			return fmt.Errorf("%s couples or splits a vehicle", name)
		case !r.inOrder(l.From, l.To, r.gap(l.From, l.To)):
			return fmt.Errorf("%s leads to a trip that leaves before the first arrives", name)
		}
		r.linkedTo[l.From] = l.To
		r.linkedFrom[l.To] = l.From
		r.staysSeated[l.From] = i < len(r.Links)
	}
	return nil
}

// keepTurns notes the published turns. All stay allowed if turns are kept, and
// otherwise those that only the reserve would forbid.
func (r *rules) keepTurns() {
	r.publishedTo = r.noTrips()
	r.publishedFrom = r.noTrips()
	r.keptTo = r.noTrips()
	if r.published.garbled {
		return
	}
	for _, turn := range r.publishedTurns() {
		a, b := turn.From, turn.To
		r.publishedTo[a] = b
		r.publishedFrom[b] = a
		free := r.linkedTo[a] == none && r.linkedFrom[b] == none && !r.forbidden[turn]
		if free && (r.keeps(keep.Turns) || r.Reserve > 0 && r.fits(a, b, r.gap(a, b), r.turnarounds[a])) {
			r.keptTo[a] = b
		}
	}
}

func (r *rules) turnaroundAfter(t Trip) int {
	const roundingError = 1e-9
	if t.Turnaround != nil {
		return *t.Turnaround
	}
	share := math.Ceil(float64(t.Arrival()-t.Departure)*r.Turnaround.Percent/100 - roundingError)
	layover := r.practice.layover(routeStop{t.Route, r.Stops[t.Destination()].Terminal})
	return max(r.Turnaround.Seconds, int(min(share, latest)), layover)
}

// turn returns the time that a new turn needs after a trip, before any empty run.
func (r *rules) turn(trip int) int { return r.turnarounds[trip] + r.Reserve }

// poolOf returns a number that is the same for trips of one fleet and group.
func (r *rules) poolOf(trip int) int { return r.pools[r.Trips[trip].Route] }

// follows reports whether the vehicle of trip a can run b next, links to other trips aside.
func (r *rules) follows(a, b int) bool { return r.allows(a, b, r.gap(a, b)) }

// allows is follows for any gap between the two. It is the one rule of a day.
func (r *rules) allows(a, b, gap int) bool {
	switch {
	case !r.inOrder(a, b, gap) || len(r.forbidden) > 0 && r.forbidden[Link{a, b}]:
		return false
	case r.staysSeated[a] && r.linkedTo[a] == b:
		return r.staysFit(a, b, gap)
	case (r.keptTo[a] == b || r.linkedTo[a] == b) && r.noWorse(a, b, gap):
		return true
	}
	return r.fits(a, b, gap, r.turn(a))
}

// keepsTurn reports whether b is the published successor of a, and may follow it for that reason alone.
func (r *rules) keepsTurn(a, b int) bool { return r.keptTo[a] == b && r.noWorse(a, b, r.gap(a, b)) }

// inOrder keeps trips that take no time from forming a ring: within one second they go by their index.
func (r *rules) inOrder(a, b, gap int) bool {
	return gap > 0 || gap == 0 && (a < b || !r.takesNoTime(a) || !r.takesNoTime(b))
}

// noWorse reports whether a turn of today is no shorter, and its stays fit as well.
func (r *rules) noWorse(a, b, gap int) bool { return gap >= r.today.gap(a, b) && r.staysFit(a, b, gap) }

// staysFit reports whether the stays of a turn that is made today overlap only if they do today.
func (r *rules) staysFit(a, b, gap int) bool {
	return !r.staysOverlap(a, b, gap) || r.staysOverlap(a, b, r.today.gap(a, b))
}

// fits reports whether a new turn keeps the rules, given the time that the vehicle must stand.
func (r *rules) fits(a, b, gap, stand int) bool {
	return gap >= stand && r.poolOf(a) == r.poolOf(b) && !r.staysOverlap(a, b, gap) &&
		gap-stand >= r.empty(r.fleetOf(a), r.Trips[a].Destination(), r.Trips[b].Origin())
}

// staysOverlap reports whether a still stands at its last stop when b arrives at
// its first, unless both describe the same stay.
func (r *rules) staysOverlap(a, b, gap int) bool {
	after, before := r.Trips[a].StayAfter, r.Trips[b].StayBefore
	return gap < after+before && (gap != after || gap != before)
}
