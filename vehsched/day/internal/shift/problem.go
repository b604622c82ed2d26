package shift

import (
	"cmp"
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
	Routes            int
	MaxChanged        int // routes
}

// Way is trips that move as one, by Least to Most minutes. 0 is among those.
type Way struct{ Route, Least, Most int }

// Range asks that the shift of To, less that of From, be at least Least, which is not above 0.
type Range struct{ From, To, Least int }

// layout is a problem with the indices that all searches share, and none changes.
type layout struct {
	*Problem
	ways                    []wayIndex
	movable                 []int   // ways
	waysOfRoute, waysOfZone [][]int // the movable ones

	unshifted   *flow.Matching
	least, most []int // by zone: bounds on what it needs under any shifts
}

type wayIndex struct {
	starts, ends  []int32 // jobs
	pushes, pulls []Range // those from it, and those to it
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
	for i, way := range p.Ways {
		if way.Least == way.Most {
			continue
		}
		l.movable, l.waysOfRoute[way.Route] = append(l.movable, i), append(l.waysOfRoute[way.Route], i)
		for _, zone := range zones[i] {
			l.waysOfZone[zone] = append(l.waysOfZone[zone], i)
		}
	}
	return l, l.addBounds(ctx)
}

// addBounds lets every job start as late and end as early as its ways allow, and
// then the reverse. Each turn that some shifts allow is allowed in the first case,
// and each turn of the second is allowed by all shifts.
func (l *layout) addBounds(ctx context.Context) error {
	shrunk, stretched := l.unshifted.Clone(), l.unshifted.Clone()
	for i, way := range l.Ways {
		early, late, jobs := minute*way.Least, minute*way.Most, l.ways[i]
		shrunk.Move(jobs.starts, nil, late)
		shrunk.Move(nil, jobs.ends, early)
		stretched.Move(jobs.starts, nil, early)
		stretched.Move(nil, jobs.ends, late)
	}
	l.least, l.most = shrunk.Needs, stretched.Needs
	return cmp.Or(shrunk.Mend(ctx), stretched.Mend(ctx))
}

func including[T comparable](set []T, item T) []T {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

func abs(n int) int { return max(n, -n) }
