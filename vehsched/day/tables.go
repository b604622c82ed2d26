package day

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// tables is a day's rules with its depot tables worked out. The engine and the verifier are each given it in their own terms.
type tables struct {
	*rules
	km lengths

	order, rank []int // the trips by time, and each trip's place there
	kinds       []kind
	admitted    [][]bool // by route and kind

	places     []fleetStop
	start, end []int // by trip: its places
	// between has the runs by both places, unless they are too many. out and in have them by depot and place.
	between, out, in [][]way
}

// kind is what a block has: a depot and a type of vehicle. Either may be none.
type kind struct{ depot, vehicle int }

type way struct {
	seconds int
	km      float64
}

func newTables(r *rules) *tables {
	t := &tables{rules: r, km: newLengths(r.Service), rank: make([]int, len(r.Trips))}
	for trip := range r.Trips {
		t.order = append(t.order, trip)
	}
	slices.SortFunc(t.order, r.byTime)
	for at, trip := range t.order {
		t.rank[trip] = at
	}
	t.findPlaces()
	t.findKinds()
	return t
}

func (t *tables) findPlaces() {
	const mostTabled = 1000
	index := map[fleetStop]int{}
	placeOf := func(p fleetStop) int {
		if _, known := index[p]; !known {
			index[p] = len(t.places)
			t.places = append(t.places, p)
		}
		return index[p]
	}
	for trip := range t.Trips {
		t.start = append(t.start, placeOf(fleetStop{t.fleetOf(trip), t.Trips[trip].Origin()}))
		t.end = append(t.end, placeOf(fleetStop{t.fleetOf(trip), t.Trips[trip].Destination()}))
	}
	byPlace := func(run func(fleetStop) way) []way {
		ways := make([]way, len(t.places))
		for i, p := range t.places {
			ways[i] = run(p)
		}
		return ways
	}
	for _, depot := range t.Depots {
		t.out = append(t.out, byPlace(func(p fleetStop) way { return t.way(p.fleet, depot.Stop, p.stop) }))
		t.in = append(t.in, byPlace(func(p fleetStop) way { return t.way(p.fleet, p.stop, depot.Stop) }))
	}
	if len(t.places) <= mostTabled {
		for _, from := range t.places {
			t.between = append(t.between, byPlace(func(to fleetStop) way { return t.way(from.fleet, from.stop, to.stop) }))
		}
	}
}

func (t *tables) way(fleet, from, to int) way {
	return way{t.empty(fleet, from, to), t.km.emptyKm(from, to)}
}

// run returns the empty run between two places of one fleet.
func (t *tables) run(from, to int) way {
	if t.between != nil {
		return t.between[from][to]
	}
	return t.way(t.places[from].fleet, t.places[from].stop, t.places[to].stop)
}

// turnWay returns the empty run from one trip to the next.
func (t *tables) turnWay(a, b int) way {
	switch {
	case t.linkedTo[a] == b && t.staysSeated[a]:
		return way{}
	case t.linkedTo[a] == b || t.publishedTo[a] == b:
		return way{t.emptyBetween(a, b), t.km.emptyKm(t.Trips[a].Destination(), t.Trips[b].Origin())}
	}
	return t.run(t.end[a], t.start[b])
}

// findKinds gives a fleet that can reach no depot kinds without one.
func (t *tables) findKinds() {
	hasDepot := make([]bool, len(t.Fleets))
	for depot := range t.Depots {
		for i, p := range t.places {
			hasDepot[p.fleet] = hasDepot[p.fleet] || t.out[depot][i].seconds < never || t.in[depot][i].seconds < never
		}
	}
	firstDepot := 0
	if slices.ContainsFunc(t.places, func(p fleetStop) bool { return !hasDepot[p.fleet] }) {
		firstDepot = none
	}
	for depot := firstDepot; depot < len(t.Depots); depot++ {
		if len(t.Vehicles) == 0 {
			t.kinds = append(t.kinds, kind{depot, none})
		}
		for vehicle := range t.Vehicles {
			t.kinds = append(t.kinds, kind{depot, vehicle})
		}
	}
	among := func(listed []int, index int) bool { return len(listed) == 0 || slices.Contains(listed, index) }
	for _, route := range t.Routes {
		admitted := make([]bool, len(t.kinds))
		for i, k := range t.kinds {
			admitted[i] = hasDepot[route.Fleet] == (k.depot != none) &&
				(route.Allowed == nil || among(route.Allowed.Depots, k.depot) && among(route.Allowed.Vehicles, k.vehicle))
		}
		t.admitted = append(t.admitted, admitted)
	}
}

// vehicleOf returns a kind's type of vehicle, or one without limits.
func (t *tables) vehicleOf(k kind) VehicleType {
	if k.vehicle == none {
		return VehicleType{Cost: 1}
	}
	return t.Vehicles[k.vehicle]
}

func (s *Service) kindOf(block Block) kind {
	k := kind{none, none}
	if block.Depot != nil {
		k.depot = slices.Index(s.Depots, *block.Depot)
	}
	if block.Vehicle != nil {
		k.vehicle = slices.Index(s.Vehicles, *block.Vehicle)
	}
	return k
}

func (s *Service) blockOfKind(k kind, trips []int) Block {
	block := Block{Trips: trips}
	if k.depot != none {
		block.Depot = &s.Depots[k.depot]
	}
	if k.vehicle != none {
		block.Vehicle = &s.Vehicles[k.vehicle]
	}
	return block
}

func (c Capacity) counts(k kind) bool {
	return (c.Depot == Any || c.Depot == k.depot) && (c.Vehicle == Any || c.Vehicle == k.vehicle)
}

// counted says by kind whether its blocks count in a capacity.
func (t *tables) counted(c Capacity) []bool {
	counted := make([]bool, len(t.kinds))
	for i, k := range t.kinds {
		counted[i] = c.counts(k)
	}
	return counted
}

// name words a type of vehicle at a depot, of which either may be none or Any.
func (s *Service) name(depot, vehicle int, neither string) string {
	var parts []string
	if vehicle >= 0 {
		parts = append(parts, fmt.Sprintf("vehicle %q", s.Vehicles[vehicle].ID))
	}
	if depot >= 0 {
		parts = append(parts, fmt.Sprintf("depot %q", s.Depots[depot].ID))
	}
	if parts == nil {
		return neither
	}
	return strings.Join(parts, " at ")
}

func (s *Service) capacityName(c Capacity) string {
	return s.name(c.Depot, c.Vehicle, "the whole fleet")
}

// excused reports whether a turn is allowed for being fixed or published, however long the vehicle stands.
func (r *rules) excused(a, b int) bool {
	if r.linkedTo[a] == b {
		return r.follows(a, b)
	}
	return r.keepsTurn(a, b) && (r.keeps(keep.Turns) || !r.fits(a, b, r.gap(a, b), r.turn(a)))
}

// joinable reports whether a vehicle may run b after a by way of its depot, if there is time for that.
func (r *rules) joinable(a, b int) bool {
	gap := r.gap(a, b)
	switch {
	case !r.inOrder(a, b, gap) || len(r.forbidden) > 0 && r.forbidden[Link{a, b}] || r.staysSeated[a]:
		return false
	case r.linkedTo[a] == b || r.keptTo[a] == b && r.excused(a, b):
		return r.follows(a, b)
	}
	return r.poolOf(a) == r.poolOf(b) && !r.staysOverlap(a, b, gap)
}

// longestStayBefore returns the longest that any trip stands at its first stop.
func (s *Service) longestStayBefore() int {
	longest := 0
	for i := range s.Trips {
		longest = max(longest, s.Trips[i].StayBefore)
	}
	return longest
}
