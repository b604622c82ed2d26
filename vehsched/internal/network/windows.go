package network

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// separation is the way in which two uses of a track or stop keep apart.
type separation int

const (
	departures separation = iota // they depart a headway apart
	inOrder                      // they also arrive in that order, a headway apart
	oneAtATime                   // one enters a headway after the other has left
)

// use is a block's departure on one of its legs.
type use struct{ block, event int }

// meeting is a headway between two uses, where b's trip runs offset later than
// its block's nodes, relative to a's.
type meeting struct {
	a, b           use
	offset, period int
	headway        int
	kind           separation
}

// addWindows makes the windows. Their gaps name events until contract has run.
func (n *Network) addWindows() {
	m := n.Model
	onTrack, atStop := make([][]use, 2*len(m.Tracks)), make([][]use, len(m.Stops))
	for index, block := range n.Blocks {
		for i, leg := range m.Routes[block.Route].Legs {
			way := m.Way(leg)
			onTrack[way] = append(onTrack[way], use{index, 2 * i})
			atStop[leg.From] = append(atStop[leg.From], use{index, 2 * i})
		}
	}
	var meetings []meeting
	for way, uses := range onTrack {
		switch track := m.Tracks[way/2]; {
		case track.Single:
			meetings = n.meet(meetings, uses, oneAtATime, track.Headway)
		case !track.Overtaking:
			meetings = n.meet(meetings, uses, inOrder, track.Headway)
		case track.Headway > 0:
			meetings = n.meet(meetings, uses, departures, track.Headway)
		}
	}
	for stop, uses := range atStop {
		if headway := m.Stops[stop].Headway; headway > 0 {
			meetings = n.meet(meetings, uses, departures, headway)
		}
	}
	n.joinCorridors(meetings)
}

// meet appends the meetings among the uses of one track or stop.
func (n *Network) meet(meetings []meeting, uses []use, kind separation, headway int) []meeting {
	var offsets []int
	for i, a := range uses {
		blockA := &n.Blocks[a.block]
		if n.crowdsItself(a, kind, headway) {
			n.Windows = append(n.Windows, Window{
				A: a.block, B: a.block, Period: n.Model.Period, Ahead: []Gap{{Min: 1}}, Behind: []Gap{{}},
			})
		}
		for _, b := range uses[i+1:] {
			blockB := &n.Blocks[b.block]
			period := model.GCD(blockA.Cycle, blockB.Cycle)
			offsets = n.offsets(offsets[:0], blockA, blockB, period)
			for _, offset := range offsets {
				meetings = append(meetings, meeting{a, b, offset, period, headway, kind})
			}
		}
	}
	return meetings
}

// crowdsItself reports whether a block's own trips follow each other too closely.
func (n *Network) crowdsItself(u use, kind separation, headway int) bool {
	block := &n.Blocks[u.block]
	spacing := n.Model.Period / block.Trips
	if kind == oneAtATime {
		run, _ := block.between(u.event, u.event+1)
		return run+headway > spacing
	}
	return block.Trips > 1 && headway > spacing
}

// offsets appends the different distances between two blocks' trips, modulo period.
func (n *Network) offsets(offsets []int, a, b *Block, period int) []int {
	distinct := func(block *Block) int { return block.Trips * block.Cycle / n.Model.Period }
	for i := range distinct(a) {
		for j := range distinct(b) {
			offsets = append(offsets, model.Mod(n.shift(b.FirstTrip+j)-n.shift(a.FirstTrip+i), period))
		}
	}
	slices.Sort(offsets)
	return slices.Compact(offsets)
}

// joinCorridors makes one window of each run of meetings in which the order of
// the two trips at one meeting settles it at the next.
func (n *Network) joinCorridors(meetings []meeting) {
	slices.SortFunc(meetings, func(x, y meeting) int {
		if order := cmp.Or(x.a.block-y.a.block, x.b.block-y.b.block, x.offset-y.offset); order != 0 {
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
			n.Windows = append(n.Windows, Window{A: here.a.block, B: here.b.block, Period: here.period})
		}
		n.extend(&n.Windows[len(n.Windows)-1], here, laps)
	}
}

// span bounds b's departure minus a's, for offset k = 0.
func (n *Network) span(at meeting) (low, high int) {
	low, high = at.headway-at.offset, at.period-at.headway-at.offset
	if at.kind == oneAtATime {
		runA, _ := n.Blocks[at.a.block].between(at.a.event, at.a.event+1)
		runB, _ := n.Blocks[at.b.block].between(at.b.event, at.b.event+1)
		low, high = low+runA, high-runB
	}
	return low, high
}

// lapsBetween returns how the offset k differs between two meetings, if only
// one difference is possible.
func (n *Network) lapsBetween(before, after meeting) (laps int, settled bool) {
	if before.a.block != after.a.block || before.b.block != after.b.block || before.offset != after.offset {
		return 0, false
	}
	lowA, highA := n.Blocks[after.a.block].between(before.a.event, after.a.event)
	lowB, highB := n.Blocks[after.b.block].between(before.b.event, after.b.event)
	lowBefore, highBefore := n.span(before)
	lowAfter, highAfter := n.span(after)
	least := model.CeilDiv(lowBefore+lowB-highA-highAfter, after.period)
	most := model.FloorDiv(highBefore+highB-lowA-lowAfter, after.period)
	return least, least == most
}

// extend adds a meeting's gaps to a window whose offset k is laps less than the meeting's.
func (n *Network) extend(w *Window, at meeting, laps int) {
	a, b := &n.Blocks[w.A], &n.Blocks[w.B]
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

// addGap appends a gap between events of two blocks, dropping what the bounds
// on runs and dwells make redundant.
func addGap(gaps []Gap, gap Gap, from, to *Block) []Gap {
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
