package timetable

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// stream is trips of one chain that arrive at a terminal, or leave it, at even intervals.
type stream struct {
	first           point
	trips, interval int
	arrives         bool
	line            int
}

// streams returns a terminal's in classes of one interval, and within a class by line.
func (n *Stocks) streams(at network.Terminal) (classes [][]stream) {
	m := n.Net.Model
	var all []stream
	for i, trip := range slices.Concat(at.Arrivals, at.Departures) {
		chain := &n.Net.Chains[n.Net.ChainOf[trip]]
		if chain.Cycle < m.Period && trip != chain.FirstTrip {
			continue
		}
		s := stream{first: n.Net.Start(trip), trips: m.Period / at.Copies / chain.Cycle, interval: chain.Cycle, line: m.RouteOf(trip).Line}
		if i < len(at.Arrivals) {
			s.first = n.Net.Ready(trip)
			s.arrives = true
		}
		all = append(all, s)
	}
	slices.SortStableFunc(all, func(a, b stream) int { return cmp.Or(a.interval-b.interval, a.line-b.line) })
	for i, s := range all {
		if i == 0 || s.interval != all[i-1].interval {
			classes = append(classes, nil)
		}
		classes[len(classes)-1] = append(classes[len(classes)-1], s)
	}
	return classes
}

// need is the departures up to a moment, less the vehicles that are ready by then.
//
// Proofs about counts are short only where the partial sums mean something. So
// each line is summed first, which gives the vehicles that it has out. Then each
// class is, whose sum serves again for the moments that lie whole intervals later.
func (n *Stocks) need(classes [][]stream, moment point) (t tally) {
	for _, class := range classes {
		var lines []sat.Counter
		line := -1
		for _, s := range class {
			own := n.passed(s, moment)
			t.base += own.base
			switch {
			case len(own.more) == 0:
			case s.line == line:
				lines[len(lines)-1] = n.sum(lines[len(lines)-1], own.more)
			default:
				lines = append(lines, own.more)
				line = s.line
			}
		}
		t.more = n.sum(t.more, n.sum(lines...))
	}
	return t
}

// passed counts a stream's departures up to a moment, or its arrivals negatively.
// The whole periods since each of k trips add up to the whole intervals since the first, less k-1.
func (n *Stocks) passed(s stream, moment point) (t tally) {
	laps := n.laps(s.first, moment, s.interval)
	if s.arrives {
		t.base = -(laps.high - (s.trips - 1))
		for k := laps.high; k > laps.low; k-- {
			t.more = append(t.more, n.atom(gap(s.first, moment, k*s.interval)).Not())
		}
	} else {
		t.base = laps.low - (s.trips - 1)
		for k := laps.low + 1; k <= laps.high; k++ {
			t.more = append(t.more, n.atom(gap(moment, s.first, 1-k*s.interval)).Not())
		}
	}
	for i := 1; i < len(t.more); i++ {
		n.Clause(t.more[i].Not(), t.more[i-1])
	}
	return t
}

// sum adds counters in a tree, and no two of them twice.
func (n *Stocks) sum(parts ...sat.Counter) sat.Counter {
	if len(parts) <= 1 {
		return slices.Concat(parts...)
	}
	left := n.sum(parts[:len(parts)/2]...)
	right := n.sum(parts[len(parts)/2:]...)
	if len(left) == 0 || len(right) == 0 {
		return slices.Concat(left, right)
	}
	key := [4]exact.Lit{left[0], left[len(left)-1], right[0], right[len(right)-1]}
	if n.sums[key] == nil {
		n.sums[key] = sat.Sum(metered{n.builder}, []sat.Counter{left, right}, len(left)+len(right))
	}
	return n.sums[key]
}
