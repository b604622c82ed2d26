package day

import (
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// NoPlanError says that no blocks keep the depot tables, or that none were found within the limits.
type NoPlanError struct {
	// Proven says that there are none.
	Proven bool
	// Trips and Capacities are those at fault. The capacities are Short by at least so many vehicles in all.
	Trips, Capacities []int
	Short             int
	// Cause says all that in a sentence.
	Cause string
}

func (e *NoPlanError) Error() string {
	if e.Proven {
		return "no blocks can keep the tables: " + e.Cause
	}
	return "no blocks that keep the tables were found within the limit: " + e.Cause
}

// naming words the engine's jobs and capacities.
type naming struct {
	tripOf         func(job int32) int
	trip, capacity func(int) string
	why            func(trip int) string // no block has it
}

func (t *tables) naming() naming {
	return naming{
		tripOf:   func(job int32) int { return t.order[job] },
		trip:     t.tripName,
		capacity: func(i int) string { return t.capacityName(t.Capacities[i]) },
		why:      t.whyStranded,
	}
}

func noPlan(p *depot.Problem, result depot.Result, names naming) *NoPlanError {
	const mostNamed = 5
	e := &NoPlanError{Proven: true}
	var parts []string
	blame := func(jobs ...int32) string {
		for _, job := range jobs {
			e.Trips = append(e.Trips, names.tripOf(job))
			parts = append(parts, names.trip(names.tripOf(job)))
		}
		return words.And(parts, mostNamed)
	}
	switch {
	case result.Stranded != depot.None:
		e.Cause = fmt.Sprintf("no vehicle can run %s: %s", blame(result.Stranded), names.why(names.tripOf(result.Stranded)))
	case result.Unplaced != nil:
		e.Cause = "some trips can only be run together with the same others, and even the best blocks leave out " + blame(result.Unplaced...)
	case result.Shortfall.Vehicles > 0:
		e.Capacities = result.Shortfall.Capacities
		e.Short = result.Shortfall.Vehicles
		for _, i := range e.Capacities {
			parts = append(parts, fmt.Sprintf("%d for %s", p.Capacities[i].Count, names.capacity(i)))
		}
		sentence := "the capacity of %s falls short by at least %s"
		if len(parts) > 1 {
			sentence = "the capacities of %s fall short by at least %s in all"
		}
		e.Cause = fmt.Sprintf(sentence, words.And(parts, mostNamed), words.Count(e.Short, "vehicle"))
	case result.Score.Missing > 0:
		e.Proven = false
		e.Cause = "the best leave out " + blame(p.Missing(result.Blocks)...)
	default:
		e.Proven = false
		for i, used := range p.Used(result.Blocks) {
			if count := p.Capacities[i].Count; used > count {
				e.Capacities = append(e.Capacities, i)
				parts = append(parts, fmt.Sprintf("%d for %s, which has room for %d", used, names.capacity(i), count))
			}
		}
		e.Cause = "the best need " + words.And(parts, mostNamed)
	}
	return e
}

func (s *Service) tripName(trip int) string {
	t := &s.Trips[trip]
	route := s.Routes[t.Route]
	name := route.Name
	if name == "" {
		name = route.ID
	}
	return fmt.Sprintf("trip %s (route %s at %s)", t.ID, name, clock.Format(t.Departure))
}

// whyStranded says what stops the kind that comes nearest to running a trip alone.
func (t *tables) whyStranded(trip int) string {
	admitted := t.admitted[t.Trips[trip].Route]
	switch {
	case !slices.Contains(admitted, true):
		return "its line lists only depots, and its fleet can reach none"
	case t.linkedTo[trip] != none || t.linkedFrom[trip] != none:
		return "no type of vehicle and depot suits it and the trips that are linked to it"
	}
	why, nearest := "no empty run leads from a depot that its line allows to it and back", math.Inf(1)
	for i, k := range t.kinds {
		var out, in way
		if k.depot != none {
			out = t.out[k.depot][t.start[trip]]
			in = t.in[k.depot][t.end[trip]]
		}
		if !admitted[i] || out.seconds >= never || in.seconds >= never {
			continue
		}
		v, name := t.vehicleOf(k), t.name(k.depot, k.vehicle, "")
		km := out.km + t.km.tripKm(trip) + in.km
		hours := float64(out.seconds+t.Trips[trip].Arrival()-t.Trips[trip].Departure+in.seconds) / clock.Hour
		switch {
		case v.RangeKm > 0 && km > v.RangeKm && km/v.RangeKm < nearest:
			nearest = km / v.RangeKm
			why = fmt.Sprintf("%s would go %.1f km for it, and has a range of %g km", name, km, v.RangeKm)
		case v.MaxHours > 0 && hours > v.MaxHours && hours/v.MaxHours < nearest:
			nearest = hours / v.MaxHours
			why = fmt.Sprintf("%s would be out for %.2f hours, and may be for %g", name, hours, v.MaxHours)
		}
	}
	return why
}
