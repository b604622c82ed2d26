package network

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// addWindows makes the windows. Their gaps name events until contract has run.
func (n *Network) addWindows() {
	for place := range n.places {
		for _, u := range place.uses {
			if n.crowdsItself(u, place) {
				never := Window{A: u.chain, B: u.chain, Period: n.Model.Period, Ahead: []Gap{{Min: 1}}, Behind: []Gap{{}}}
				n.Windows = append(n.Windows, never)
			}
		}
	}
	n.joinCorridors(n.meetings())
}

// crowdsItself reports whether a chain's own trips follow each other too closely.
func (n *Network) crowdsItself(u use, at place) bool {
	chain := &n.Chains[u.chain]
	spacing := n.Model.Period / chain.Trips
	if at.kind == oneAtATime {
		run, _ := chain.between(u.event, u.event+1)
		return run+at.headway > spacing
	}
	return u.trip == model.All && chain.Trips > 1 && at.headway > spacing
}

// joinCorridors makes one window of each run of meetings in which the order of
// the two trips at one meeting settles it at the next.
func (n *Network) joinCorridors(meetings []meeting) {
	slices.SortFunc(meetings, func(x, y meeting) int {
		if order := cmp.Or(x.a.chain-y.a.chain, x.b.chain-y.b.chain, x.period-y.period, x.offset-y.offset); order != 0 {
			return order
		}
		return cmp.Or(x.a.event-y.a.event, x.b.event-y.b.event, int(x.kind-y.kind), x.headway-y.headway)
	})
	laps := 0
	for i, here := range meetings {
		step, joined := 0, false
		if i > 0 {
			step, joined = n.lapsBetween(meetings[i-1], here)
		}
		if laps += step; !joined {
			laps = 0
			n.Windows = append(n.Windows, Window{A: here.a.chain, B: here.b.chain, Period: here.period})
		}
		w := &n.Windows[len(n.Windows)-1]
		w.Required = w.Required || here.required
		n.extend(w, here, laps)
	}
}

// span bounds b's departure minus a's, for offset k = 0.
func (n *Network) span(at meeting) (low, high int) {
	low, high = at.clearance()
	if at.kind == oneAtATime {
		runA, _ := n.Chains[at.a.chain].between(at.a.event, at.a.event+1)
		runB, _ := n.Chains[at.b.chain].between(at.b.event, at.b.event+1)
		low, high = low+runA, high-runB
	}
	return low, high
}

// lapsBetween returns how the offset k differs between two meetings, if only
// one difference is possible.
func (n *Network) lapsBetween(before, after meeting) (laps int, settled bool) {
	if before.a.chain != after.a.chain || before.b.chain != after.b.chain || before.period != after.period || before.offset != after.offset {
		return 0, false
	}
	lowA, highA := n.Chains[after.a.chain].between(before.a.event, after.a.event)
	lowB, highB := n.Chains[after.b.chain].between(before.b.event, after.b.event)
	lowBefore, highBefore := n.span(before)
	lowAfter, highAfter := n.span(after)
	least := model.CeilDiv(lowBefore+lowB-highA-highAfter, after.period)
	most := model.FloorDiv(highBefore+highB-lowA-lowAfter, after.period)
	return least, least == most
}

// extend adds a meeting's gaps to a window whose offset k is laps less than the meeting's.
func (n *Network) extend(w *Window, at meeting, laps int) {
	a, b := &n.Chains[w.A], &n.Chains[w.B]
	ahead := at.headway - at.offset + laps*at.period
	behind := at.headway + at.offset - (laps+1)*at.period
	leaves := 0
	if at.kind == oneAtATime {
		leaves = 1
	}
	w.Ahead = addGap(w.Ahead, Gap{at.a.event + leaves, at.b.event, ahead}, a, b)
	w.Behind = addGap(w.Behind, Gap{at.b.event + leaves, at.a.event, behind}, b, a)
	if at.kind == inOrder {
		w.Ahead = addGap(w.Ahead, Gap{at.a.event + 1, at.b.event + 1, ahead}, a, b)
		w.Behind = addGap(w.Behind, Gap{at.b.event + 1, at.a.event + 1, behind}, b, a)
	}
}

// addGap appends a gap between events of two chains, dropping what the bounds
// on runs and dwells make redundant.
func addGap(gaps []Gap, gap Gap, from, to *Chain) []Gap {
	implies := func(x, y Gap) bool {
		_, lead := from.between(x.From, y.From)
		follow, _ := to.between(x.To, y.To)
		return x.Min+follow-lead >= y.Min
	}
	for len(gaps) > 0 && implies(gap, gaps[len(gaps)-1]) {
		gaps = gaps[:len(gaps)-1]
	}
	if len(gaps) > 0 && implies(gaps[len(gaps)-1], gap) {
		return gaps
	}
	return append(gaps, gap)
}
