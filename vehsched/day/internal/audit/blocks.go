package audit

import (
	"fmt"
	"slices"
)

// Block is one vehicle's trips.
type Block struct {
	ID     string
	Kind   int
	Trips  []int
	Visits []int // the trips after which it turns through its depot
}

// Fault is something that does not hold.
type Fault struct{ Kind, Message string }

// The kinds of fault.
const (
	CoverFault    = "cover"
	VehicleFault  = "vehicle"
	TurnFault     = "turn"
	RangeFault    = "range"
	HoursFault    = "hours"
	CapacityFault = "capacity"
	ProofFault    = "proof"
)

// Totals are the figures of valid blocks.
type Totals struct {
	EmptySeconds int
	Km           []float64 // by block
}

// Blocks returns the faults of some blocks, at most one for each, and their totals.
func (d *Day) Blocks(blocks []Block) (Totals, []Fault) {
	var faults []Fault
	totals := Totals{Km: make([]float64, len(blocks))}
	runs := make([]int, len(d.Trips))
	for i, block := range blocks {
		for _, trip := range block.Trips {
			runs[trip]++
		}
		w := walk{Day: d, kind: &d.Kinds[block.Kind]}
		fault := w.follow(block)
		if fault != nil {
			faults = append(faults, Fault{fault.Kind, fmt.Sprintf("block %s %s", block.ID, fault.Message)})
		}
		totals.EmptySeconds += w.emptySeconds
		totals.Km[i] = w.distance
	}
	for trip, count := range runs {
		if count != 1 {
			faults = append(faults, Fault{CoverFault, fmt.Sprintf("trip %s is run %d times", d.Trips[trip].ID, count)})
		}
	}
	for _, capacity := range d.Capacities {
		count := 0
		for _, block := range blocks {
			if capacity.Kinds[block.Kind] {
				count++
			}
		}
		if count > capacity.Count {
			faults = append(faults, Fault{CapacityFault, fmt.Sprintf("%s has room for %d, and has %d", capacity.Name, capacity.Count, count)})
		}
	}
	return totals, faults
}

// walk is a vehicle on its way through a block.
type walk struct {
	*Day
	kind *Kind
	vehicle
	emptySeconds int
	distance     float64
}

func faultf(kind, format string, args ...any) *Fault {
	return &Fault{kind, fmt.Sprintf(format, args...)}
}

func (w *walk) follow(block Block) *Fault {
	if len(block.Trips) == 0 {
		return faultf(CoverFault, "has no trip")
	}
	first, last := block.Trips[0], block.Trips[len(block.Trips)-1]
	for _, trip := range block.Visits {
		if trip == last || !slices.Contains(block.Trips, trip) {
			return faultf(TurnFault, "visits its depot after trip %s, after which it makes no turn", w.Trips[trip].ID)
		}
	}
	if previous := w.Trips[first].Previous; previous != None {
		return faultf(TurnFault, "starts with trip %s, which must follow %s", w.Trips[first].ID, w.Trips[previous].ID)
	}
	if next := w.Trips[last].Next; next != None {
		return faultf(TurnFault, "ends with trip %s, which %s must follow", w.Trips[last].ID, w.Trips[next].ID)
	}
	w.vehicle = w.kind.fresh()
	for i, trip := range block.Trips {
		if !w.Trips[trip].Kinds[block.Kind] {
			return faultf(VehicleFault, "has %s, which may not run trip %s", w.kind.Name, w.Trips[trip].ID)
		}
		var fault *Fault
		if i == 0 {
			fault = w.leave(trip)
		} else {
			fault = w.turn(block.Trips[i-1], trip, slices.Contains(block.Visits, block.Trips[i-1]))
		}
		if fault != nil {
			return fault
		}
	}
	return w.goHome(last)
}

func (w *walk) turn(a, b int, visit bool) *Fault {
	turn := w.Turn(a, b)
	direct, through := w.ways(w.kind.Depot, a, b, turn)
	from, to := &w.Trips[a], &w.Trips[b]
	switch {
	case !visit && direct:
		return w.run(turn.Way, b)
	case !visit && turn.Direct && through:
		return faultf(TurnFault, "stands too long between trips %s and %s, and has time to go through its depot", from.ID, to.ID)
	case !visit:
		return faultf(TurnFault, "cannot go from trip %s to %s", from.ID, to.ID)
	case !through:
		return faultf(TurnFault, "cannot go through its depot from trip %s to %s", from.ID, to.ID)
	}
	fault := w.goHome(a)
	if fault != nil {
		return fault
	}
	w.vehicle = w.kind.charged(w.vehicle, to.Leaves-from.Arrives-w.in(w.kind, a).Seconds-w.out(w.kind, b).Seconds)
	return w.leave(b)
}

func (w *walk) leave(trip int) *Fault {
	way := w.out(w.kind, trip)
	if way.Seconds >= Never {
		return faultf(TurnFault, "has no way from its depot to trip %s", w.Trips[trip].ID)
	}
	w.outSince = w.Trips[trip].Leaves - way.Seconds
	return w.run(way, trip)
}

func (w *walk) run(way Way, trip int) *Fault {
	w.move(way.Seconds, way.Km+w.Trips[trip].Km)
	if w.flat() {
		return faultf(RangeFault, "is %.1f km short of range at the end of trip %s", -w.km, w.Trips[trip].ID)
	}
	return nil
}

func (w *walk) goHome(trip int) *Fault {
	way, t := w.in(w.kind, trip), &w.Trips[trip]
	w.move(way.Seconds, way.Km)
	switch back := t.Arrives + way.Seconds; {
	case way.Seconds >= Never:
		return faultf(TurnFault, "has no way to its depot after trip %s", t.ID)
	case w.flat():
		return faultf(RangeFault, "is %.1f km short of range on its way to the depot after trip %s", -w.km, t.ID)
	case w.kind.tooLong(w.vehicle, back):
		return faultf(HoursFault, "is out for %.2f hours up to trip %s, and may be for %g", float64(back-w.outSince)/3600, t.ID, w.kind.MaxHours)
	}
	return nil
}

func (w *walk) move(emptySeconds int, km float64) {
	w.emptySeconds += emptySeconds
	w.distance += km
	w.km -= km
}
