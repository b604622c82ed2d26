package timetable

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Stocks is the integrated problem, stated so that a failure names the terminals
// and the unchanged lines to blame.
//
// Count each arrival at a terminal, and each departure, as floor((t - its time) /
// period). The terminal's stock is what must be added to the arrivals less the
// departures for that never to be negative. In the fleet's total time, trips and
// waits then cancel but for the stocks, so the fleet is their sum. Where the times
// are tied closely, few pairs of events can change order, and the stock depends on those alone.
type Stocks struct {
	*builder
	// All has the stocks of the terminals that trips use.
	All []Stock
	// sums remembers the counters that were added, by their first and last literals.
	sums map[[4]exact.Lit]sat.Counter
}

// Stock is a terminal's share of the fleet: Least, and one more for each true literal of More.
type Stock struct {
	Terminal int
	Least    int
	More     []exact.Lit // each implies the one before
}

const (
	// maxStocksSize is the most clauses and turns for which Stocks is stated. They take about 100 bytes each.
	maxStocksSize = 1_500_000
	// Pinning takes memory by the square of the times, and work by the chains times the windows.
	maxPinnedTimes = 3_000
	maxPinnedPairs = 10_000_000
)

// Near states the stocks for a network with today's times, or returns nil if that is too large.
func (t *Timetabler) Near(rule plan.Rule) *Stocks {
	today := t.Net.NodeTimes(t.Net.Model.Trim(t.Net.Model.Today))
	b := t.newChains(today)
	b.keepWithin(t.ranges(today))
	return b.withStocks(rule)
}

// Anywhere states the stocks under no rule, for times that need not be near any
// others. It starts from the hinted node times, and returns nil if it is too large,
// or plainly has no solution. Saying that there is none is left to Any.
func (t *Timetabler) Anywhere(hint []int) *Stocks {
	if t.Net.Nodes > maxPinnedTimes || len(t.Net.Chains)*len(t.windows) > maxPinnedPairs {
		return nil
	}
	b := t.newChains(hint)
	if b.exactTimes() > maxPinnedTimes {
		return nil
	}
	known := b.pin()
	if known.contradicted {
		return nil
	}
	b.spread = known
	stocks := b.withStocks(plan.Rule{})
	b.spread = nil // it is large, and only needed to state the problem
	return stocks
}

func (b *builder) withStocks(rule plan.Rule) *Stocks {
	n := &Stocks{builder: b, sums: map[[4]exact.Lit]sat.Counter{}}
	terminals := n.terminals(rule)
	size := 0
	for _, at := range terminals {
		size += n.sizeAt(at)
		if size > maxStocksSize {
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
func (n *Stocks) Changed(line int) exact.Lit {
	return n.changed[line]
}

// Schedule returns the solution that Solve found.
func (n *Stocks) Schedule() *model.Schedule {
	return n.schedule()
}

func (n *Stocks) choosesTurns(at network.Terminal) bool {
	return n.ruled() || at.Limited
}

// laps bounds the whole periods from one point to another, rounded down.
func (n *Stocks) laps(p, q point, period int) span {
	g := gap(p, q, 0)
	d := n.spread.distance(g)
	return span{model.FloorDiv(d.low-g.Min, period), model.FloorDiv(d.high-g.Min, period)}
}

// sizeAt estimates the clauses of a terminal.
func (n *Stocks) sizeAt(at network.Terminal) int {
	const clausesPerTurn = 12
	trips, period := len(at.Arrivals), n.Net.Model.Period/at.Copies
	size := trips * trips / clausesPerTurn
	if n.choosesTurns(at) || at.Crowded {
		size = trips * trips * clausesPerTurn
	}
	for i := 0; i < trips && size <= maxStocksSize; i++ {
		start, open := n.Net.Start(at.Departures[i]), 0
		for k := range trips {
			ready, other := n.laps(n.Net.Ready(at.Arrivals[k]), start, period), n.laps(n.Net.Start(at.Departures[k]), start, period)
			open += ready.high - ready.low + other.high - other.low
		}
		size += open * open / 2
	}
	return size
}

// tally is a number: base, and what a counter adds.
type tally struct {
	base int
	more sat.Counter
}

// addStock asks that the stock be at least what each departure needs.
func (n *Stocks) addStock(at network.Terminal) {
	var needs []tally
	classes := n.streams(at)
	for _, trip := range at.Departures {
		needs = append(needs, n.need(classes, n.Net.Start(trip)))
	}
	if n.choosesTurns(at) || at.Crowded {
		n.addTurns(at, false)
		needs = append(needs, n.lapsOfTurns(at))
	}
	stock := Stock{Terminal: n.Net.Model.RouteOf(at.Arrivals[0]).To, Least: needs[0].base}
	most := stock.Least
	for _, need := range needs {
		stock.Least = max(stock.Least, need.base)
		most = max(most, need.base+len(need.more))
	}
	stock.More = sat.NewOrdered(metered{n.builder}, most-stock.Least)
	for _, need := range needs {
		for i := stock.Least - need.base; i < len(need.more); i++ {
			n.Clause(need.more[i].Not(), stock.More[need.base+i-stock.Least])
		}
	}
	n.All = append(n.All, stock)
}

// lapsOfTurns is the stock that the chosen turns need: the periods that each
// adds to its departure's time before that is no earlier than its vehicle.
func (n *Stocks) lapsOfTurns(at network.Terminal) (t tally) {
	var lates []exact.Lit
	period := n.Net.Model.Period / at.Copies
	for _, trip := range at.Arrivals {
		ready, all := n.Net.Ready(trip), n.laps(n.Net.Ready(trip), n.Net.Start(at.Departures[0]), period)
		for _, o := range n.options[trip] {
			own := n.laps(ready, n.Net.Start(o.next), period)
			all = span{min(all.low, own.low), max(all.high, own.high)}
		}
		t.base -= all.high
		for k := all.low + 1; k <= all.high; k++ {
			late := n.NewConsequence()
			lates = append(lates, late)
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
	t.more = n.count(lates, len(lates))
	return t
}
