package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// blend raises the bound of a part by a mean of its cuts, which clauses cannot form.
//
// Good cuts come from playing against the mean: each way spreads over the shifts that the mean
// favours, as copies of its trips in one network, whose matching gives the next cut. So
// the bound tends to that of the linear relaxation.
type blend struct {
	part
	spread *flow.Matching // the copies of the jobs at the peaks
	day    *flow.Matching // all jobs, unshifted, to read a cut's terms from
	ways   []blendedWay
	mean   mean
	// fewest is the least that the copies needed together. The bound is unlikely to rise above its share.
	fewest int
}

// copies is how finely a way can spread over its shifts.
const copies = 16

type blendedWay struct {
	Way
	*wayIndex
	startCopies, endCopies [copies][]int32
	shifts                 [copies]int
}

func (l *layout) newBlend(ctx context.Context, p part, bound int) (*blend, error) {
	b := &blend{part: p, day: l.unshifted.Clone(), ways: make([]blendedWay, len(p.ways)), mean: mean{firsts: []int{0}}}
	index := map[int32]*blendedWay{}
	var jobs []int32
	for i, way := range p.ways {
		b.mean.firsts = append(b.mean.firsts, b.mean.firsts[i]+l.Ways[way].Most-l.Ways[way].Least+1)
		b.ways[i] = blendedWay{Way: l.Ways[way], wayIndex: &l.ways[way]}
		index[int32(way)] = &b.ways[i]
		jobs = append(jobs, l.ways[way].starts...)
	}
	jobs, err := l.atPeaks(ctx, jobs, bound)
	if err != nil {
		return nil, err
	}
	n := &flow.Network{Zones: l.Zones, Empty: l.Empty}
	for c := range copies {
		for _, job := range jobs {
			first, last := index[l.FirstWay[job]], index[l.LastWay[job]]
			first.startCopies[c] = append(first.startCopies[c], int32(len(n.Jobs)))
			last.endCopies[c] = append(last.endCopies[c], int32(len(n.Jobs)))
			n.Jobs = append(n.Jobs, l.Jobs[job])
		}
	}
	b.spread, err = flow.NewMatching(ctx, n)
	b.fewest = b.spread.Vehicles
	return b, err
}

// atPeaks returns the jobs of the hours that need about so many vehicles, or more. Others hardly shape a cut.
func (l *layout) atPeaks(ctx context.Context, jobs []int32, vehicles int) ([]int32, error) {
	const window, step, margin = 90 * minute, 30 * minute, 3
	slices.SortFunc(jobs, func(a, b int32) int { return l.Jobs[a].Leaves - l.Jobs[b].Leaves })
	var peak []int32
	for from := l.Jobs[jobs[0]].Leaves; from <= l.Jobs[jobs[len(jobs)-1]].Leaves; from += step {
		within := slices.DeleteFunc(slices.Clone(jobs), func(job int32) bool { return l.Jobs[job].Ready <= from || l.Jobs[job].Leaves >= from+window })
		if len(within) < vehicles {
			continue
		}
		n := &flow.Network{Zones: l.Zones, Empty: l.Empty}
		for _, job := range within {
			n.Jobs = append(n.Jobs, l.Jobs[job])
		}
		m, err := flow.NewMatching(ctx, n)
		if err != nil {
			return nil, err
		}
		if m.Vehicles+margin > vehicles {
			peak = append(peak, within...)
		}
	}
	if peak == nil {
		return jobs, nil
	}
	slices.Sort(peak)
	return slices.Compact(peak), nil
}

// addCut adds the present cut to the mean, and returns the bound.
func (b *blend) addCut() int {
	b.day.TakeCut(b.spread)
	for _, zone := range b.zones {
		b.day.Tighten(zone)
	}
	var cut []int32
	for _, way := range b.ways {
		for shift := way.Least; shift <= way.Most; shift++ {
			cut = append(cut, int32(b.day.Excess(flow.None, way.starts, way.ends, minute*shift)))
		}
	}
	b.mean.add(cut)
	return b.mean.bound()
}

// respread moves the copies of each way to the quantiles of its odds.
func (b *blend) respread(ctx context.Context) error {
	for i := range b.ways {
		way, odds := &b.ways[i], ofWay(&b.mean, b.mean.odds, i)
		at, passed := 0, odds[0]
		for c, old := range way.shifts {
			for at+1 < len(odds) && passed < (float64(c)+0.5)/copies {
				at++
				passed += odds[at]
			}
			way.shifts[c] = way.Least + at
			if way.shifts[c] != old {
				b.spread.Move(way.startCopies[c], way.endCopies[c], minute*(way.shifts[c]-old))
			}
		}
	}
	err := b.spread.Mend(ctx)
	b.fewest = min(b.fewest, b.spread.Vehicles)
	return err
}

func (b *blend) work() int64 { return (b.spread.Steps + b.day.Steps + b.mean.steps) / 2 }

// blender is the task that takes the parts' blends in turn.
type blender struct {
	*layout
	blends []*blend // by part; nil until it is needed
	turn   int
}

func newBlender(l *layout) *blender { return &blender{layout: l, blends: make([]*blend, len(l.parts))} }

// canRaise leaves out a part with listed turns, as their leaks have no term of one way.
func (b *blender) canRaise(at int, known *knowledge) bool {
	const mostJobs, mostCuts = 20_000, 500
	bound, state := known.parts[at].bound, b.blends[at]
	if state != nil {
		return known.parts[at].open() && len(state.mean.cuts) < mostCuts && state.fewest > copies*bound
	}
	jobs := 0
	for _, way := range b.parts[at].ways {
		jobs += len(b.ways[way].starts)
	}
	listed := slices.ContainsFunc(b.parts[at].zones, func(zone int32) bool { return b.turnsOfZone[zone] != nil })
	return known.parts[at].open() && !listed && jobs > 0 && jobs <= mostJobs
}

// Share is 0 at first, since clauses settle most days at once.
func (b *blender) Share(known *knowledge) float64 {
	for at := range b.parts {
		if known.stalled && known.fleetOpen() && b.canRaise(at, known) {
			return 2
		}
	}
	return 0
}

func (b *blender) Run(ctx context.Context, known *knowledge, work int64) int64 {
	for range b.parts {
		b.turn = (b.turn + 1) % len(b.parts)
		if b.canRaise(b.turn, known) {
			break
		}
	}
	at := b.turn
	if b.blends[at] == nil {
		state, err := b.newBlend(ctx, b.parts[at], known.parts[at].bound)
		if err != nil {
			return 0
		}
		b.blends[at] = state
	}
	state := b.blends[at]
	start := state.work()
	for state.work() < start+work && b.canRaise(at, known) {
		known.raisePart(at, state.addCut())
		if state.respread(ctx) != nil {
			return 0
		}
	}
	b.hint(at, known)
	return state.work() - start
}

// hint tells the walkers over which shifts each way of a part is spread.
func (b *blender) hint(at int, known *knowledge) {
	spread := make([][copies]int, len(b.Ways))
	for i, way := range b.parts[at].ways {
		spread[way] = b.blends[at].ways[i].shifts
	}
	known.parts[at].hint = spread
	known.parts[at].hints++
}
