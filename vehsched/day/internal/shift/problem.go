package shift

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

const (
	none   = flow.None
	minute = 60 * flow.Second
)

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
	leaves, ready []flow.Moment // by job, unshifted
	runs          [][]int32     // by place: the empty runs to it from each of its zone
	zoneOf        []int32       // by place
	starts        [][]int32     // by zone: the jobs that start there, by time

	ways        []wayIndex
	waysOfRoute [][]int
	movable     []int // ways
	waysOfZone  [][]int

	unshifted   []int32 // a largest matching
	least, most []int   // by zone: bounds on what it needs under any shifts
}

type wayIndex struct {
	starts, ends  []int32 // jobs
	zones         []int32
	endPlaces     []int32
	pushes, pulls []Range // those from it, and those to it
}

func newLayout(ctx context.Context, p *Problem) (*layout, error) {
	l := &layout{Problem: p, ways: make([]wayIndex, len(p.Ways)), waysOfRoute: make([][]int, p.Routes), starts: make([][]int32, len(p.Zones))}
	if err := l.addRuns(); err != nil {
		return nil, err
	}
	for i, job := range p.Jobs {
		leaves, ready := job.Moments(i)
		l.leaves, l.ready = append(l.leaves, leaves), append(l.ready, ready)
		first, last := &l.ways[p.FirstWay[i]], &l.ways[p.LastWay[i]]
		first.starts, first.zones = append(first.starts, int32(i)), including(first.zones, l.zoneOf[job.From])
		last.ends, last.zones, last.endPlaces = append(last.ends, int32(i)), including(last.zones, l.zoneOf[job.To]), including(last.endPlaces, job.To)
		l.starts[l.zoneOf[job.From]] = append(l.starts[l.zoneOf[job.From]], int32(i))
	}
	for _, jobs := range l.starts {
		slices.SortStableFunc(jobs, func(a, b int32) int { return p.Jobs[a].Leaves - p.Jobs[b].Leaves })
	}
	for _, r := range p.Ranges {
		l.ways[r.From].pushes, l.ways[r.To].pulls = append(l.ways[r.From].pushes, r), append(l.ways[r.To].pulls, r)
	}
	l.waysOfZone = make([][]int, len(p.Zones))
	for i, way := range p.Ways {
		if way.Least == way.Most {
			continue
		}
		l.movable, l.waysOfRoute[way.Route] = append(l.movable, i), append(l.waysOfRoute[way.Route], i)
		for _, zone := range l.ways[i].zones {
			l.waysOfZone[zone] = append(l.waysOfZone[zone], i)
		}
	}
	return l, l.addBounds(ctx)
}

// addBounds lets every job start as late and end as early as its ways allow, and
// then the reverse. Each turn that some shifts allow is allowed in the first case,
// and each turn of the second is allowed by all shifts.
func (l *layout) addBounds(ctx context.Context) (err error) {
	early, late := func(way int32) int { return l.Ways[way].Least }, func(way int32) int { return l.Ways[way].Most }
	still := func(int32) int { return 0 }
	needs := func(before []int32) []int {
		needs := make([]int, len(l.Zones))
		for job, last := range before {
			if last == none {
				needs[l.zoneOf[l.Jobs[job].From]]++
			}
		}
		return needs
	}
	shrunk, shrunkErr := l.match(ctx, late, early)
	stretched, stretchedErr := l.match(ctx, early, late)
	l.least, l.most = needs(shrunk), needs(stretched)
	l.unshifted, err = l.match(ctx, still, still)
	return cmp.Or(shrunkErr, stretchedErr, err)
}

func (l *layout) addRuns() error {
	const mostRuns = 100_000_000
	total := 0
	for i, zone := range l.Zones {
		places := int(zone.End - zone.First)
		if places > mostRuns/places || total > mostRuns-places*places {
			return errors.New("shifting is limited to 10,000 terminals that empty runs join; read fewer routes, or give --empty-speed 0")
		}
		total += places * places
		for to := zone.First; to < zone.End; to++ {
			runs := make([]int32, places)
			for from := range runs {
				runs[from] = l.Empty(zone.First+int32(from), to)
			}
			l.runs, l.zoneOf = append(l.runs, runs), append(l.zoneOf, int32(i))
		}
	}
	return nil
}

func including[T comparable](set []T, item T) []T {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

func abs(n int) int { return max(n, -n) }
