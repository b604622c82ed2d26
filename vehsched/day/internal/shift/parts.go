package shift

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
)

// part is zones whose needs depend on no shift that any other zone's depend on.
// Without a limit on the changed routes, the best shifts of all parts can be put together.
type part struct {
	zones []int32
	ways  []int
}

// partKnowledge is what is known of a part. Its slices are by way of the problem, and are never written to.
type partKnowledge struct {
	bound, fewest int
	shifts        []int // that need the fewest
	// hint is its blend's spread of shifts, or nil. Good shifts mostly lie within it.
	hint  [][copies]int
	hints int // how many there have been
}

func (p partKnowledge) open() bool { return p.bound < p.fewest }

func (p *partKnowledge) merge(other partKnowledge) {
	p.bound = max(p.bound, other.bound)
	if other.fewest < p.fewest {
		p.fewest = other.fewest
		p.shifts = other.shifts
	}
	if other.hints > p.hints {
		p.hints = other.hints
		p.hint = other.hint
	}
}

// findParts is given the zones in which each way starts or ends.
func (l *layout) findParts(zonesOfWay [][]int32) {
	sets := disjoint.New(len(l.Zones))
	for _, zones := range zonesOfWay {
		for _, zone := range zones {
			sets.Join(int(zones[0]), int(zone))
		}
	}
	for _, job := range l.Jobs { // linked trips may start and end by ways that share no zone
		sets.Join(int(l.unshifted.ZoneOf(job.From)), int(l.unshifted.ZoneOf(job.To)))
	}
	// A way that only runs between linked trips has no zone, and its ranges then tie any ways together.
	zoneOf := func(way int) int {
		if zonesOfWay[way] == nil {
			return 0
		}
		return int(zonesOfWay[way][0])
	}
	for _, r := range l.Ranges {
		sets.Join(zoneOf(r.From), zoneOf(r.To))
	}
	for _, g := range l.Gaps {
		sets.Join(zoneOf(g.From), zoneOf(g.To))
	}
	byLeader := make([]part, len(l.Zones))
	for zone := range l.Zones {
		p := &byLeader[sets.Find(zone)]
		p.zones = append(p.zones, int32(zone))
	}
	for way := range l.Ways {
		p := &byLeader[sets.Find(zoneOf(way))]
		p.ways = append(p.ways, way)
	}
	l.parts = slices.DeleteFunc(byLeader, func(p part) bool { return p.zones == nil })
}

// sum adds up a number over the part's zones.
func (p part) sum(byZone []int) (total int) {
	for _, zone := range p.zones {
		total += byZone[zone]
	}
	return total
}

// raisePart records that a part needs so many vehicles.
func (k *knowledge) raisePart(at, bound int) {
	k.parts[at].bound = max(k.parts[at].bound, bound)
	total := 0
	for _, p := range k.parts {
		total += p.bound
	}
	k.Bound = max(k.Bound, total)
}

// composed returns the best shifts of each part.
func (l *layout) composed(known *knowledge) []int {
	shifts := make([]int, len(l.Ways))
	for i, p := range l.parts {
		for _, way := range p.ways {
			shifts[way] = known.parts[i].shifts[way]
		}
	}
	return shifts
}

// openWays returns the movable ways of a part, or none if it needs its fewest.
func (l *layout) openWays(at int, known *knowledge) []int {
	return slices.DeleteFunc(slices.Clone(l.parts[at].ways), func(way int) bool {
		return !known.parts[at].open() || l.Ways[way].Least == l.Ways[way].Most
	})
}
