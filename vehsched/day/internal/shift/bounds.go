package shift

import "maps"

// bounds are what has been proven.
type bounds struct {
	vehicles int
	changed  map[int]int // by fleet: the fewest changed routes that can reach it
	// settled holds the fleets, routes and minutes of the steps whose minutes are not worth more work.
	settled map[[3]int]bool
}

// changedFor uses that what reaches a fleet also reaches any larger.
func (b *bounds) changedFor(vehicles int) (least int) {
	for fleet, changed := range b.changed {
		if fleet >= vehicles {
			least = max(least, changed)
		}
	}
	return least
}

func (b *bounds) clone() *bounds {
	return &bounds{b.vehicles, maps.Clone(b.changed), maps.Clone(b.settled)}
}

func (b *bounds) merge(other *bounds) {
	b.vehicles = max(b.vehicles, other.vehicles)
	for fleet, changed := range other.changed {
		b.changed[fleet] = max(b.changed[fleet], changed)
	}
	maps.Copy(b.settled, other.settled)
}

func (l *layout) leastVehicles() (least int) {
	for _, need := range l.least {
		least += need
	}
	return least
}
