package timetable

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Near is the integrated problem around today's timetable, stated so that a
// failure names the terminals and the unchanged lines to blame.
//
// Count each arrival at a terminal, and each departure, as floor((t - its time) /
// period). The terminal's stock is what must be added to the arrivals less the
// departures for that never to be negative. In the fleet's total time, trips and
// waits then cancel but for the stocks, so the fleet is their sum. Where shifts
// are small, few pairs of events can change order, and the stock depends on those alone.
type Near struct {
	*builder
	// Stocks are those of the terminals that trips use.
	Stocks []Stock
}

// Stock is a terminal's share of the fleet: Least, and one more for each true literal of More.
type Stock struct {
	Least int
	More  []exact.Lit // each implies the one before
}

// maxNearSize is the most clauses and turns for which Near is stated. They take about 100 bytes each.
const maxNearSize = 1_500_000

// Near states that problem for a network with today's times, or returns nil if it is too large.
func (t *Timetabler) Near(rule plan.Rule) *Near {
	today := t.Net.NodeTimes(t.Net.Model.Trim(t.Net.Model.Today))
	n := &Near{builder: t.newChains(today)}
	n.keepWithin(t.ranges(today))
	terminals, size := n.terminals(rule), 0
	for _, at := range terminals {
		if size += n.sizeAt(at); size > maxNearSize {
			return nil
		}
	}
	n.addConstraints(true)
	for _, at := range terminals {
		n.addStock(at)
	}
	return n
}

// Changed returns the literal that lets a line leave today's times, or Always if they are not compared.
func (n *Near) Changed(line int) exact.Lit {
	return n.changed[line]
}

// Schedule returns the solution that Solve found.
func (n *Near) Schedule() *model.Schedule {
	return n.schedule()
}

func (n *Near) choosesTurns(at network.Terminal) bool {
	return n.ruled() || at.Limited
}

// laps bounds the whole periods from one point to another, rounded down.
func (n *Near) laps(p, q point, period int) span {
	g := gap(p, q, 0)
	d := distance(n.ranges, g)
	return span{model.FloorDiv(d.low-g.Min, period), model.FloorDiv(d.high-g.Min, period)}
}

// sizeAt estimates the clauses of a terminal.
func (n *Near) sizeAt(at network.Terminal) int {
	const clausesPerTurn = 12
	trips, period := len(at.Arrivals), n.Net.Model.Period/at.Copies
	size := trips * trips / clausesPerTurn
	if n.choosesTurns(at) || at.Crowded {
		size = trips * trips * clausesPerTurn
	}
	for i := 0; i < trips && size <= maxNearSize; i++ {
		start, open := n.Net.Start(at.Departures[i]), 0
		for k := range trips {
			ready, other := n.laps(n.Net.Ready(at.Arrivals[k]), start, period), n.laps(n.Net.Start(at.Departures[k]), start, period)
			open += ready.high - ready.low + other.high - other.low
		}
		size += open * open / 2
	}
	return size
}

// tally is a number: base, and one more for each true literal.
type tally struct {
	base int
	lits []exact.Lit
}

// addStock asks that the stock be at least what each departure needs.
func (n *Near) addStock(at network.Terminal) {
	var needs []tally
	for _, trip := range at.Departures {
		needs = append(needs, n.need(at, n.Net.Start(trip)))
	}
	if n.choosesTurns(at) || at.Crowded {
		n.addTurns(at, false)
		needs = append(needs, n.lapsOfTurns(at))
	}
	stock, most := Stock{Least: needs[0].base}, needs[0].base
	for _, need := range needs {
		stock.Least, most = max(stock.Least, need.base), max(most, need.base+len(need.lits))
	}
	for i := range most - stock.Least {
		if stock.More = append(stock.More, n.NewLit()); i > 0 {
			n.Clause(stock.More[i].Not(), stock.More[i-1])
		}
	}
	for _, need := range needs {
		if spare := stock.Least - need.base; spare < len(need.lits) {
			for i, reached := range n.count(need.lits, len(need.lits))[spare:] {
				n.Clause(reached.Not(), stock.More[i])
			}
		}
	}
	n.Stocks = append(n.Stocks, stock)
}

// need is the departures up to a moment, less the vehicles that are ready by then.
// A literal may be true without cause, which only raises the stock.
func (n *Near) need(at network.Terminal, moment point) (t tally) {
	period := n.Net.Model.Period / at.Copies
	for i, trip := range at.Arrivals {
		ready, start := n.Net.Ready(trip), n.Net.Start(at.Departures[i])
		arrived, left := n.laps(ready, moment, period), n.laps(start, moment, period)
		t.base += left.low - arrived.high
		for k := arrived.low + 1; k <= arrived.high; k++ {
			t.lits = append(t.lits, n.unless(gap(ready, moment, k*period)))
		}
		for k := left.low + 1; k <= left.high; k++ {
			t.lits = append(t.lits, n.unless(gap(moment, start, 1-k*period)))
		}
	}
	return t
}

// unless returns a literal that must be true unless a gap holds.
func (n *Near) unless(g exact.Gap) exact.Lit {
	return n.atom(g).Not()
}

// lapsOfTurns is the stock that the chosen turns need: the periods that each
// adds to its departure's time before that is no earlier than its vehicle.
func (n *Near) lapsOfTurns(at network.Terminal) (t tally) {
	period := n.Net.Model.Period / at.Copies
	for _, trip := range at.Arrivals {
		ready, all := n.Net.Ready(trip), n.laps(n.Net.Ready(trip), n.Net.Start(at.Departures[0]), period)
		for _, o := range n.options[trip] {
			own := n.laps(ready, n.Net.Start(o.next), period)
			all = span{min(all.low, own.low), max(all.high, own.high)}
		}
		t.base -= all.high
		for k := all.low + 1; k <= all.high; k++ {
			late := n.NewLit()
			t.lits = append(t.lits, late)
			for _, o := range n.options[trip] {
				switch start, own := n.Net.Start(o.next), n.laps(ready, n.Net.Start(o.next), period); {
				case own.high < k:
					n.Clause(o.chosen.Not(), late)
				case own.low < k:
					n.Clause(o.chosen.Not(), late, n.atom(gap(ready, start, k*period)))
				}
			}
		}
	}
	return t
}
