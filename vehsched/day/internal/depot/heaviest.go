package depot

import (
	"math"
	"slices"
)

// label is a path to a node, or stands for several.
type label struct {
	weight float64
	reserve
}

// weighing says what a block gains and pays.
type weighing struct {
	jobs               []float64
	perSecond, perKept float64
}

// gain returns what a node adds to a path of a kind, or absent if the kind may not pass it.
func (n *network) gain(kind int, at int32, w weighing) float64 {
	switch node := n.nodes[at]; {
	case node.role == keeping:
		return w.perKept
	case node.role != onJob:
		return 0
	case n.Jobs[node.job].Kinds[kind]:
		return w.jobs[node.job]
	}
	return absent
}

// prospects returns by kind and node the most that a path gains from there on, range and
// hours aside, or absent. It also returns the most arcs that a network has.
func prospects(networks []*network, w weighing, by *worker) (behind [][]float64, mostArcs int) {
	const workPerArc = 3
	behind = make([][]float64, len(networks))
	var arcs []arc
	for first, n := range networks {
		if behind[first] != nil {
			continue
		}
		var kinds []int
		for kind := range networks {
			if networks[kind] == n {
				kinds = append(kinds, kind)
				behind[kind] = slices.Repeat([]float64{absent}, len(n.nodes))
				behind[kind][n.sink()] = 0
			}
		}
		count := 0
		for tail := n.sink() - 1; tail >= 0; tail-- {
			arcs = n.appendArcs(arcs[:0], tail)
			count += len(arcs)
			for _, kind := range kinds {
				most := absent
				for _, a := range arcs {
					gained := behind[kind][a.head] - w.perSecond*float64(a.seconds)
					if gained > most {
						most = gained
					}
				}
				behind[kind][tail] = max(most+n.gain(kind, tail, w), absent)
			}
		}
		mostArcs = max(mostArcs, count)
		by.Work += int64(workPerArc * count)
	}
	return behind, mostArcs
}

// heaviestBlocks returns by kind at least the most that a block gains, or absent if there is none.
// Each pass over a limited kind may take about so many steps, and is left out if they are too few to help.
func heaviestBlocks(networks []*network, w weighing, steps int, by *worker) []float64 {
	const leastLabels, mostLabels = 24, 1024
	behind, arcs := prospects(networks, w, by)
	labels := min(steps/max(arcs, 1), mostLabels)
	most := make([]float64, len(networks))
	for kind, n := range networks {
		most[kind] = behind[kind][0]
		if n.Kinds[kind].limited() && labels >= leastLabels {
			most[kind] = min(most[kind], n.heaviest(kind, w, labels, by))
		}
	}
	return most
}

// heaviest returns at least the most that a block of a kind gains, or absent if there
// is no block. It is exact unless some node needs more than so many labels. Then neighbours
// are merged into one with the best of each, which can only raise the result.
// Once the worker must stop, it goes on with one label a node.
func (n *network) heaviest(kind int, w weighing, mostLabels int, by *worker) float64 {
	k := &n.Kinds[kind]
	fronts := make([][]label, len(n.nodes)) // each in order of falling weight
	fronts[0] = []label{{0, k.full()}}
	var arcs []arc
	var moved, merged []label
	for tail := range n.sink() {
		front := fronts[tail]
		fronts[tail] = nil
		gain := n.gain(kind, tail, w)
		if len(front) == 0 || gain == absent {
			continue
		}
		if by.pause() {
			mostLabels = 1
		}
		front = coarsened(front, mostLabels)
		arcs = n.appendArcs(arcs[:0], tail)
		by.Work += int64(len(arcs) * (4 + len(front)))
		for _, a := range arcs {
			moved = moved[:0]
			for _, l := range front {
				left, lasts := n.pass(k, tail, a, l.reserve)
				if lasts {
					moved = append(moved, label{l.weight + gain - w.perSecond*float64(a.seconds), left})
				}
			}
			merged = mergeFronts(merged[:0], fronts[a.head], moved)
			if len(merged) > 4*mostLabels {
				merged = coarsened(merged, 2*mostLabels)
			}
			fronts[a.head] = append(fronts[a.head][:0], merged...)
		}
	}
	if len(fronts[n.sink()]) == 0 {
		return absent
	}
	return fronts[n.sink()][0].weight
}

// mergeFronts appends the labels of a and b in order, but for those that an earlier one covers.
func mergeFronts(merged, a, b []label) []label {
	most := reserve{math.Inf(-1), -Never}
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && (b[0].weight > a[0].weight || b[0].weight == a[0].weight && b[0].covers(a[0].reserve)) {
			a, b = b, a
		}
		next := a[0]
		a = a[1:]
		if most.covers(next.reserve) && covered(merged, next.reserve) {
			continue
		}
		if next.km > most.km {
			most.km = next.km
		}
		most.due = max(most.due, next.due)
		merged = append(merged, next)
	}
	return merged
}

// covered looks only at the last few labels. Under one limit the last decides, and to keep a needless label does no harm.
func covered(front []label, r reserve) bool {
	const few = 32
	for i := len(front) - 1; i >= max(len(front)-few, 0); i-- {
		if front[i].covers(r) {
			return true
		}
	}
	return false
}

// coarsened merges labels of nearly one weight, in place, until about so many are left.
func coarsened(front []label, most int) []label {
	if len(front) <= most {
		return front
	}
	step := (front[0].weight - front[len(front)-1].weight) / float64(most)
	kept := front[:1]
	for _, l := range front[1:] {
		last := &kept[len(kept)-1]
		if last.weight-l.weight > step {
			kept = append(kept, l)
			continue
		}
		last.km = max(last.km, l.km)
		last.due = max(last.due, l.due)
	}
	return kept
}
