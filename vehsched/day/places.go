package day

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
)

// place is where the vehicles of one pool wait.
type place struct{ fleet, pool, stop int }

func (r *rules) startPlace(trip int) place { return r.placeAt(trip, r.Trips[trip].Origin()) }
func (r *rules) endPlace(trip int) place   { return r.placeAt(trip, r.Trips[trip].Destination()) }

// placeAt takes the stop itself only where its position matters.
func (r *rules) placeAt(trip, stop int) place {
	fleet := r.fleetOf(trip)
	if r.Fleets[fleet].EmptySpeed == 0 && r.TerminalRadius == 0 && len(r.practice.runs) == 0 {
		stop = r.Stops[stop].Terminal
	}
	return place{fleet, r.poolOf(trip), stop}
}

// numberPlaces gives the network its places, zones and empty runs.
func (n *network) numberPlaces() map[place]int32 {
	index := map[place]int32{}
	var places []place
	for trip := range n.Trips {
		for _, p := range []place{n.startPlace(trip), n.endPlace(trip)} {
			if _, known := index[p]; !known {
				index[p] = int32(len(places))
				places = append(places, p)
			}
		}
	}
	sets := n.joinPlaces(places, index)
	zones := make([][]place, len(places))
	for i, p := range places {
		zones[sets.Find(i)] = append(zones[sets.Find(i)], p)
	}
	for _, zone := range zones {
		if zone == nil {
			continue
		}
		n.sortByNeighbourhood(zone)
		n.Zones = append(n.Zones, flow.Zone{First: int32(len(n.places)), End: int32(len(n.places) + len(zone))})
		n.places = append(n.places, zone...)
	}
	for i, p := range n.places {
		index[p] = int32(i)
	}
	n.Empty = func(from, to int32) int32 {
		a, b := n.places[from], n.places[to]
		if a.pool != b.pool {
			return never
		}
		return int32(n.empty(a.fleet, a.stop, b.stop))
	}
	return index
}

// joinPlaces joins at least the places between which a vehicle can move.
func (r *rules) joinPlaces(places []place, index map[place]int32) disjoint.Sets {
	const anywhere = -1
	sets := disjoint.New(len(places))
	firstAt := map[place]int{}
	meet := func(i, stop int) {
		at := place{pool: places[i].pool, stop: stop}
		if _, known := firstAt[at]; !known {
			firstAt[at] = i
		}
		sets.Join(i, firstAt[at])
	}
	listed := r.terminalsWithRuns()
	var still []int // the places that no estimate leaves
	for i, p := range places {
		stop := r.Stops[p.stop]
		meet(i, stop.Terminal)
		meet(i, stop.Station)
		if r.Fleets[p.fleet].EmptySpeed > 0 || listed[stop.Terminal] {
			meet(i, anywhere)
		}
		if r.Fleets[p.fleet].EmptySpeed == 0 && r.TerminalRadius > 0 && r.site(p.stop).Placed {
			still = append(still, i)
		}
	}
	north := func(i int) float64 { return r.site(places[i].stop).Lat * earth.MetresPerDegree }
	slices.SortFunc(still, func(i, j int) int { return cmp.Compare(north(i), north(j)) })
	for at, i := range still {
		for _, j := range still[at+1:] {
			if north(j)-north(i) > r.TerminalRadius+1 {
				break
			}
			if places[i].pool == places[j].pool && r.withinRadius(places[i].stop, places[j].stop) {
				sets.Join(i, j)
			}
		}
	}
	for a, b := range r.keptTo {
		if b != none {
			sets.Join(int(index[r.endPlace(a)]), int(index[r.startPlace(b)]))
		}
	}
	return sets
}

func (r *rules) terminalsWithRuns() map[int]bool {
	listed := map[int]bool{}
	for ends, seconds := range r.table {
		if seconds != never {
			listed[ends[0]] = true
			listed[ends[1]] = true
		}
	}
	for run := range r.practice.runs {
		listed[run.from] = true
		listed[run.to] = true
	}
	return listed
}

// sortByNeighbourhood cuts the map into strips, and orders each from west to east.
func (r *rules) sortByNeighbourhood(places []place) {
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(r.Stops[a.stop].Lat, r.Stops[b.stop].Lat) })
	groupsInStrip := int(math.Sqrt(float64(len(places)/flow.Neighbours))) + 1
	for strip := range slices.Chunk(places, groupsInStrip*flow.Neighbours) {
		slices.SortStableFunc(strip, func(a, b place) int { return cmp.Compare(r.Stops[a.stop].Lon, r.Stops[b.stop].Lon) })
	}
}
