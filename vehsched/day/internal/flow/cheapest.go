package flow

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"
)

// cost is compared field by field.
type cost struct {
	turns   int32 // published ones given up
	seconds int64 // of empty running
	changes int32 // of route
}

var unreached = cost{turns: math.MaxInt32}

func (c cost) compare(d cost) int {
	return cmp.Or(cmp.Compare(c.turns, d.turns), cmp.Compare(c.seconds, d.seconds), cmp.Compare(c.changes, d.changes))
}

func (c cost) below(d cost) bool {
	switch {
	case c.turns != d.turns:
		return c.turns < d.turns
	case c.seconds != d.seconds:
		return c.seconds < d.seconds
	}
	return c.changes < d.changes
}

func (c cost) plus(d cost) cost {
	return cost{c.turns + d.turns, c.seconds + d.seconds, c.changes + d.changes}
}

func (c cost) minus(d cost) cost {
	return cost{c.turns - d.turns, c.seconds - d.seconds, c.changes - d.changes}
}

// path is the turns that an augmenting path makes.
type path struct {
	pairs []Pair
	cost  cost
}

// pathFinder finds cheapest augmenting paths by the method of Bellman and Ford. A path
// leads from a free end to a start, on to the end that this start had, and so on to a free start.
//
// It lists no pairs. An end that is later and dearer than another at its place
// offers nothing new, and what reaches a start also reaches the later ones there.
type pathFinder struct {
	*side
	endOf, startOf []int32 // the matching

	// These are of the present zone.
	ends, starts []int32
	layers       []layer
	single       []singleArc

	endCost []cost
	fresh   []bool  // by end: its cost fell in the last round
	best    []reach // by start
	entered []reach // by start: the best that gets on its time line there, in this round
}

// reach is the cost of a path to a start, with its last end.
type reach struct {
	cost cost
	end  int32
}

// layer is the time lines of all routes, between which a turn is taken to change route, or those of one.
type layer struct {
	ends, starts [][]int32 // each of one place, in order of time
	changes      int32
}

// singleArc is a published or listed turn.
type singleArc struct {
	Pair
	cost cost
}

func newPathFinder(day *side, endOf []int32) *pathFinder {
	n := len(endOf)
	f := &pathFinder{
		side: day, endOf: endOf, startOf: filled(n, int32(None)),
		endCost: make([]cost, n), fresh: make([]bool, n), best: make([]reach, n), entered: filled(n, reach{unreached, None}),
	}
	for start, end := range endOf {
		if end != None {
			f.startOf[end] = int32(start)
		}
	}
	return f
}

// enter goes on to a zone, given its starts in order of time.
func (f *pathFinder) enter(zone Zone, starts []int32) {
	f.ends = slices.Concat(f.lines[zone.First:zone.End]...)
	f.starts = starts
	place := func(e event) int32 { return e.place }
	route := func(e event) int32 { return e.route }
	f.layers = []layer{{ends: split(f.ends, f.supplies, place), starts: split(starts, f.demands, place), changes: 1}}
	startsOfRoute := map[int32][]int32{}
	for _, jobs := range split(starts, f.demands, route) {
		startsOfRoute[f.demands[jobs[0]].route] = jobs
	}
	for _, jobs := range split(f.ends, f.supplies, route) {
		own := startsOfRoute[f.supplies[jobs[0]].route]
		f.layers = append(f.layers, layer{ends: split(jobs, f.supplies, place), starts: split(own, f.demands, place)})
	}
	f.single = nil
	for _, start := range starts {
		f.addSingle(Pair{f.published[start], start})
		for _, turn := range f.turns[start] {
			f.addSingle(Pair{turn.From, start})
		}
	}
}

// split groups jobs by something about their events, and keeps their order.
func split(jobs []int32, events []event, key func(event) int32) (groups [][]int32) {
	index := map[int32]int{}
	for _, job := range jobs {
		k := key(events[job])
		if _, known := index[k]; !known {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], job)
	}
	return groups
}

func (f *pathFinder) addSingle(p Pair) {
	if p.End == None {
		return
	}
	if c, possible := f.costOf(p); possible {
		f.single = append(f.single, singleArc{p, c})
	}
}

func (f *pathFinder) costOf(p Pair) (c cost, possible bool) {
	run, possible := f.join(p.End, p.Start)
	c.seconds = int64(run)
	if f.published[p.Start] == p.End {
		c.turns = -1
	}
	if f.supplies[p.End].route != f.demands[p.Start].route {
		c.changes = 1
	}
	return c, possible
}

// augment grows the matching along a cheapest path, which must exist.
func (f *pathFinder) augment(ctx context.Context) (path, error) {
	if err := f.label(ctx); err != nil {
		return path{}, err
	}
	p := path{cost: unreached}
	start := int32(None)
	for _, free := range f.starts {
		if f.endOf[free] == None && f.best[free].cost.below(p.cost) {
			start = free
			p.cost = f.best[free].cost
		}
	}
	if start == None {
		return p, errors.New("internal error: no swap of turns saves the vehicle that can be saved")
	}
	for start != None {
		end := f.best[start].end
		p.pairs = append(p.pairs, Pair{end, start})
		next := f.startOf[end]
		f.endOf[start] = end
		f.startOf[end] = start
		start = next
	}
	return p, nil
}

// label finds the cheapest path to each start.
func (f *pathFinder) label(ctx context.Context) error {
	for _, end := range f.ends {
		f.fresh[end] = f.startOf[end] == None
		f.endCost[end] = unreached
		if f.fresh[end] {
			f.endCost[end] = cost{}
		}
	}
	for _, start := range f.starts {
		f.best[start] = reach{unreached, None}
	}
	for range len(f.starts) + 1 {
		for _, l := range f.layers {
			f.relax(l)
		}
		for _, arc := range f.single {
			if f.fresh[arc.End] {
				f.best[arc.Start].lower(reach{f.endCost[arc.End].plus(arc.cost), arc.End})
			}
		}
		if !f.freeEnds() || ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return errors.New("internal error: the blocks were not the cheapest of their fleet")
}

func (r *reach) lower(other reach) {
	if other.cost.below(r.cost) {
		*r = other
	}
}

// relax follows the arcs of a layer from the fresh ends.
func (f *pathFinder) relax(l layer) {
	entered := false
	for _, line := range l.ends {
		least := unreached
		for _, end := range line {
			if !f.endCost[end].below(least) {
				continue
			}
			least = f.endCost[end]
			if f.fresh[end] {
				f.enterLines(end, l)
				entered = true
			}
		}
	}
	if !entered {
		return
	}
	for _, line := range l.starts {
		waiting := reach{unreached, None}
		for _, start := range line {
			waiting.lower(f.entered[start])
			f.entered[start].cost = unreached
			f.best[start].lower(waiting)
		}
	}
}

// enterLines takes an end to the first start that it can serve at each place.
func (f *pathFinder) enterLines(end int32, l layer) {
	g := f.supplies[end]
	for _, line := range l.starts {
		runs, first := f.runsTo(f.demands[line[0]].place)
		run := runs[g.place-first]
		at := sort.Search(len(line), func(i int) bool { return g.at <= f.demands[line[i]].at.less(run) })
		if at < len(line) {
			f.entered[line[at]].lower(reach{f.endCost[end].plus(cost{seconds: int64(run), changes: l.changes}), end})
		}
	}
}

// freeEnds passes the cost of each start on to the end that it would give up, and reports whether any fell.
func (f *pathFinder) freeEnds() (fell bool) {
	for _, end := range f.ends {
		f.fresh[end] = false
		start := f.startOf[end]
		if start == None || f.best[start].end == None {
			continue
		}
		made, _ := f.costOf(Pair{end, start})
		if c := f.best[start].cost.minus(made); c.below(f.endCost[end]) {
			f.endCost[end] = c
			f.fresh[end] = true
			fell = true
		}
	}
	return fell
}
