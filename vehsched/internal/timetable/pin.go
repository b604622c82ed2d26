package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// pinner decides in which period each chain runs, where no limit on change does.
//
// Shifting a chain by its cycle changes no timetable, but moves a vehicle from
// one terminal's stock to another's. While that is possible, nothing can be proven
// about a single stock. So the chains are joined into ever larger groups, and
// each join uses up the freedom to shift one group against the other.
//
// No timetable is lost. Each group can be shifted by multiples of its cycle without
// breaking a gap stated so far, its mirrored chains going the other way. A join asks
// only what one such shift achieves, and then multiples of both cycles are left.
//
// Any order of joins is valid, but they differ greatly in what they give. Once the
// offset of one narrow window is fixed, those nearby can have only one offset too,
// and the network is as stiff as it is under a small limit on shifts.
type pinner struct {
	*builder
	known *differences
	// open are the windows whose offset is not settled.
	open []window
}

// pin takes the place of confine, and returns bounds on the time between all nodes.
func (b *builder) pin() *differences {
	p := &pinner{builder: b, known: newDifferences(&b.solver)}
	for _, chain := range b.Net.Chains {
		for i, step := range chain.Steps {
			p.tie(point{Node: chain.First + i}, point{Node: chain.First + i + 1}, step.Min, step.Max)
		}
	}
	p.orderRepetitions()
	if b.Net.Zero != model.None && b.Net.Model.Period%2 == 0 && !b.Net.NamesClockTimes() {
		// Only symmetry refers to the clock, and half a period added to all times keeps every sum.
		b.cycle[b.Net.Zero] /= 2
	}

	p.open = slices.DeleteFunc(slices.Clone(b.windows), func(w window) bool { return !w.narrow() })
	for w, found := p.bestJoin(); found; w, found = p.bestJoin() {
		p.fix(w, b.offset(w))
		if p.known.contradicted {
			return p.known
		}
		p.joinEnds(w.ahead[0])
		p.settle()
	}
	p.joinAtTerminals()
	last := point{Node: b.Net.Nodes - 1}
	for _, chain := range b.Net.Chains {
		p.joinWithinStep(last, point{Node: chain.First})
	}
	p.open = slices.Clone(b.windows)
	p.settle()

	const stepsPerWork = 6
	b.setup += p.known.steps / stepsPerWork
	return p.known
}

// width returns how much room a window leaves between the times of its first gaps.
func (w window) width() int {
	return -w.ahead[0].Min - w.behind[0].Min
}

func (w window) narrow() bool {
	return 2*w.width() <= w.period
}

func (p *pinner) require(g exact.Gap) {
	p.Require(exact.Always, g)
	p.known.add(g)
}

func (p *pinner) tie(from, to point, least, most int) {
	p.require(gap(from, to, least))
	p.require(gap(to, from, -most))
}

func (p *pinner) fix(w window, offset int) {
	for _, g := range w.at(offset) {
		p.require(g)
	}
}

// orderRepetitions puts those of a free route in the order of their departures,
// within a period of the first. Where no requirement tells them apart, any
// timetable can be renumbered so, and no proof is repeated for each numbering.
func (p *pinner) orderRepetitions() {
	m := p.Net.Model
	for _, route := range m.Routes {
		if route.Even || p.Net.Chains[p.Net.ChainOf[route.FirstTrip]].Named {
			continue
		}
		first := p.Net.Start(route.FirstTrip)
		before := first
		for trip := route.FirstTrip + 1; trip < route.FirstTrip+route.Frequency; trip++ {
			start := p.Net.Start(trip)
			p.require(gap(before, start, 0))
			p.join(before.Node, start.Node)
			before = start
		}
		p.require(gap(before, first, 1-m.Period))
	}
}

// groupsOf returns the groups at the ends of a gap.
func (p *pinner) groupsOf(g exact.Gap) (from, to int) {
	return p.Find(int(max(g.From, negated(g.From)))), p.Find(int(max(g.To, negated(g.To))))
}

// step returns the least amount by which shifts can change a gap whose ends are not a bounded distance apart.
func (p *pinner) step(g exact.Gap) int {
	from, to := p.groupsOf(g)
	if from != to {
		return model.GCD(p.cycle[from], p.cycle[to])
	}
	// One end mirrors the other, so a shift of their group against the clock counts twice.
	return 2 * model.GCD(p.cycle[from], p.cycle[p.Find(p.Net.Zero)])
}

// joinEnds records that the ends of a gap have been tied together.
func (p *pinner) joinEnds(g exact.Gap) {
	from, to := p.groupsOf(g)
	if from == to {
		// That bounds the group's times against their own negatives, and so against the clock.
		to = p.Net.Zero
		twice := p.known.distance(exact.Gap{From: negated(exact.Time(from)), To: exact.Time(from)})
		p.tie(point{Node: to}, point{Node: from}, model.FloorDiv(twice.low, 2), model.CeilDiv(twice.high, 2))
	}
	p.join(from, to)
}

// settle fixes the offset of each open window that has only one left.
func (p *pinner) settle() {
	for before := 0; before != len(p.open); {
		before = len(p.open)
		p.known.steps += int64(10 * before)
		p.open = slices.DeleteFunc(p.open, func(w window) bool {
			if !p.known.bounded(w.ahead[0]) {
				return false
			}
			offsets := offsetsIn(p.known, w)
			if offsets.low == offsets.high {
				p.fix(w, offsets.low)
			}
			return offsets.low >= offsets.high
		})
	}
}

// mostRivals bounds the windows between two groups that are compared with each other.
const mostRivals = 40

// bestJoin returns, of the open windows whose offset may be chosen freely, the one that promises most.
func (p *pinner) bestJoin() (best window, found bool) {
	if p.known.contradicted {
		return window{}, false
	}
	var pairs [][]window // the windows between each two groups
	position := map[[2]int]int{}
	for _, w := range p.open {
		if p.known.bounded(w.ahead[0]) {
			continue
		}
		from, to := p.groupsOf(w.ahead[0])
		key := [2]int{min(from, to), max(from, to)}
		if _, seen := position[key]; !seen {
			position[key] = len(pairs)
			pairs = append(pairs, nil)
		}
		pairs[position[key]] = append(pairs[position[key]], w)
	}
	most := 0.0
	for _, rivals := range pairs {
		rivals = rivals[:min(len(rivals), mostRivals)]
		p.known.steps += int64(len(rivals) * (30 + 10*len(rivals)))
		for _, w := range rivals {
			if w.period%p.step(w.ahead[0]) != 0 {
				continue
			}
			if promise := p.promise(w, rivals); !found || promise > most {
				best = w
				most = promise
				found = true
			}
		}
	}
	return best, found
}

// promise estimates how many of the windows between the same two groups a fixed
// offset of one would settle: the less room in the cycle that two of them make, the likelier.
func (p *pinner) promise(w window, rivals []window) float64 {
	if w.width() == 0 {
		// A rigid tie adds no room to any cycle through it.
		return mostRivals
	}
	own := w.ahead[0]
	ownGroup, _ := p.groupsOf(own)
	promise := 0.0
	for _, rival := range rivals {
		other := rival.ahead[0]
		if group, _ := p.groupsOf(other); group != ownGroup {
			other = exact.Gap{From: other.To, To: other.From}
		}
		here := p.known.distance(exact.Gap{From: own.From, To: other.From})
		there := p.known.distance(exact.Gap{From: own.To, To: other.To})
		room := w.width() + rival.width() + here.high - here.low + there.high - there.low
		promise += max(0, 1-float64(room)/float64(2*rival.period))
	}
	return promise
}

// joinAtTerminals joins the groups that meet only in their turns. The smallest
// terminals go first: where one trip turns into one other, that fixes the stock.
func (p *pinner) joinAtTerminals() {
	terminals := p.Net.Terminals(true)
	slices.SortStableFunc(terminals, func(a, b network.Terminal) int { return len(a.Arrivals) - len(b.Arrivals) })
	for _, at := range terminals {
		for _, trip := range at.Arrivals {
			for _, next := range at.Departures {
				p.joinWithinStep(p.Net.Ready(trip), p.Net.Start(next))
			}
		}
	}
}

// joinWithinStep puts a point as soon after another as shifts always can, unless the two are tied already.
func (p *pinner) joinWithinStep(from, to point) {
	g := gap(from, to, 0)
	if p.known.contradicted || p.known.bounded(g) {
		return
	}
	step := p.step(g)
	// Whole steps are added, so that the present times can stay.
	least := step * model.FloorDiv(p.at(to)-p.at(from), step)
	p.tie(from, to, least, least+step-1)
	p.joinEnds(g)
}
