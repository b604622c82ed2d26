package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

const minute = 60

// Problem is a day whose jobs may move.
type Problem struct {
	*flow.Network
	// FirstWay moves a job's start, and LastWay its end. They differ only for linked trips.
	FirstWay, LastWay []int32
	Ways              []Way
	Ranges            []Range
	Gaps              []Gap
	Routes            int
	MaxChanged        int // routes
}

// Way is trips that move as one, by Least to Most minutes. 0 is among those.
type Way struct{ Route, Least, Most int }

// Range asks that the shift of To, less that of From, be at least Least, which is not above 0.
type Range struct{ From, To, Least int }

// Gap forbids that the shift of To, less that of From, be so many Minutes, which is not 0.
type Gap struct{ From, To, Minutes int }

// layout is a problem with the indices that all searches share, and none changes.
type layout struct {
	*Problem
	ways                    []wayIndex
	movable                 []int   // ways
	waysOfRoute, waysOfZone [][]int // the movable ones
	parts                   []part
	turnsOfZone             [][]flow.Turn

	unshifted   *flow.Matching
	least, most []int // by zone: bounds on what it needs under any shifts
}

type wayIndex struct {
	starts, ends  []int32 // jobs
	pushes, pulls []Range // those from it, and those to it
	gaps          []Gap
	turns         []flow.Turn // those whose end or start it moves
}

func newLayout(ctx context.Context, p *Problem) (*layout, error) {
	unshifted, err := flow.NewMatching(ctx, p.Network)
	if err != nil {
		return nil, err
	}
	l := &layout{
		Problem: p, unshifted: unshifted,
		ways: make([]wayIndex, len(p.Ways)), waysOfRoute: make([][]int, p.Routes), waysOfZone: make([][]int, len(p.Zones)),
	}
	zones := make([][]int32, len(p.Ways))
	for i, job := range p.Jobs {
		first, last := p.FirstWay[i], p.LastWay[i]
		l.ways[first].starts, zones[first] = append(l.ways[first].starts, int32(i)), including(zones[first], unshifted.ZoneOf(job.From))
		l.ways[last].ends, zones[last] = append(l.ways[last].ends, int32(i)), including(zones[last], unshifted.ZoneOf(job.To))
	}
	for _, r := range p.Ranges {
		l.ways[r.From].pushes, l.ways[r.To].pulls = append(l.ways[r.From].pushes, r), append(l.ways[r.To].pulls, r)
	}
	for _, g := range p.Gaps {
		l.ways[g.From].gaps = append(l.ways[g.From].gaps, g)
		l.ways[g.To].gaps = append(l.ways[g.To].gaps, g)
	}
	l.turnsOfZone = make([][]flow.Turn, len(p.Zones))
	for _, turn := range p.Turns {
		zone := unshifted.ZoneOf(p.Jobs[turn.To].From)
		l.turnsOfZone[zone] = append(l.turnsOfZone[zone], turn)
		from, to := l.waysOf(turn)
		l.ways[from].turns = append(l.ways[from].turns, turn)
		if to != from {
			l.ways[to].turns = append(l.ways[to].turns, turn)
		}
	}
	for i, way := range p.Ways {
		if way.Least == way.Most {
			continue
		}
		l.movable, l.waysOfRoute[way.Route] = append(l.movable, i), append(l.waysOfRoute[way.Route], i)
		for _, zone := range zones[i] {
			l.waysOfZone[zone] = append(l.waysOfZone[zone], i)
		}
	}
	l.findParts(zones)
	return l, l.addBounds(ctx)
}

func (p *Problem) allows(shifts []int) bool {
	for way, limits := range p.Ways {
		if shifts[way] < limits.Least || shifts[way] > limits.Most {
			return false
		}
	}
	return !slices.ContainsFunc(p.Ranges, func(r Range) bool { return shifts[r.To]-shifts[r.From] < r.Least }) &&
		!slices.ContainsFunc(p.Gaps, func(g Gap) bool { return shifts[g.To]-shifts[g.From] == g.Minutes })
}

// waysOf returns the ways that move a turn's end and its start.
func (p *Problem) waysOf(turn flow.Turn) (from, to int) {
	return int(p.LastWay[turn.From]), int(p.FirstWay[turn.To])
}

// addBounds lets every job start as late and end as early as its ways allow, and
// then the reverse. Each turn that some shifts allow is allowed in the first case,
// and each turn of the second is allowed by all shifts. A listed turn that can get
// too long has no such limit in the first case, and is left out in the second.
func (l *layout) addBounds(ctx context.Context) error {
	shrunk := &flow.Network{Jobs: slices.Clone(l.Jobs), Zones: l.Zones, Empty: l.Empty}
	stretched := &flow.Network{Jobs: slices.Clone(l.Jobs), Zones: l.Zones, Empty: l.Empty}
	for job := range l.Jobs {
		first, last := l.Ways[l.FirstWay[job]], l.Ways[l.LastWay[job]]
		shrunk.Jobs[job].Leaves += minute * first.Most
		shrunk.Jobs[job].Ready += minute * last.Least
		stretched.Jobs[job].Leaves += minute * first.Least
		stretched.Jobs[job].Ready += minute * last.Most
	}
	for _, turn := range l.Turns {
		if turn.Most == flow.Never {
			stretched.Turns = append(stretched.Turns, turn)
		}
		turn.Most = flow.Never
		shrunk.Turns = append(shrunk.Turns, turn)
	}
	least, err := flow.NewMatching(ctx, shrunk)
	if err != nil {
		return err
	}
	most, err := flow.NewMatching(ctx, stretched)
	l.least = least.Needs
	l.most = most.Needs
	return err
}

func (l *layout) leastVehicles() (least int) {
	for _, need := range l.least {
		least += need
	}
	return least
}

func including[T comparable](set []T, item T) []T {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

func abs(n int) int { return max(n, -n) }
