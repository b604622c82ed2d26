package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// lister visits each circulation within the rule once, as a connected, balanced
// multiset of routes. It grows a set link by link. While some terminal is out of
// balance it branches on the links there, else on all that touch the set; a link
// that one branch takes is barred from the branches after it.
//
// With prices it visits only sets whose reduced cost, their slack in periods less
// their gains, is at most limit.
type lister struct {
	*network
	meter    *meter
	deadline int64
	maxSlack int
	limit    float64
	// visit may lower limit, or end the listing by setting stopped.
	visit   func(reducedCost float64)
	stopped bool

	gains    []gain    // by link
	order    []int     // the links by falling best gain
	prefix   []float64 // sums of the best gains in that order
	tripGain []float64 // the largest gain of a trip from each place in the order on
	root     int       // the place of the set's first link

	decided  []bool // by link: in the set, or barred from it
	barred   []int
	frontier []int
	touches  []int // by terminal
	surplus  []int // by terminal
	set      []choice
	// imbalance is the sum of the sizes of the surpluses, and open counts them.
	imbalance, open int
}

// choice is a link in the set, with the trips of each direction.
type choice struct{ link, forward, backward int }

// tally sums over the set. Hope is the gain that undecided links can still bring.
type tally struct {
	time, trips, lines int
	gain, hope         float64
}

// newLister takes the gain of a trip of each link, or nil for none.
func newLister(n *network, gains []gain, meter *meter) *lister {
	if gains == nil {
		gains = make([]gain, len(n.links))
	}
	l := &lister{
		network: n, meter: meter, deadline: unlimited, maxSlack: n.m.Period, limit: math.Inf(1), gains: gains,
		order: make([]int, len(n.links)), prefix: make([]float64, len(n.links)+1), tripGain: make([]float64, len(n.links)+1),
		decided: make([]bool, len(n.links)), touches: make([]int, len(n.touching)), surplus: make([]int, len(n.touching)),
	}
	for i := range l.order {
		l.order[i] = i
	}
	slices.SortStableFunc(l.order, func(a, b int) int { return cmp.Compare(gains[b].best, gains[a].best) })
	for place, link := range l.order {
		l.prefix[place+1] = l.prefix[place] + gains[link].best
	}
	for place, link := range slices.Backward(l.order) {
		l.tripGain[place] = max(l.tripGain[place+1], gains[link].forward, gains[link].backward)
	}
	return l
}

// listAll reports whether it came to the end.
func (l *lister) listAll() bool {
	for place := range l.order {
		if !l.listFrom(place) {
			return false
		}
	}
	return true
}

// listFrom visits the sets whose first link is at this place in the order, and
// reports whether it came to the end. Places must be taken in turn.
func (l *lister) listFrom(place int) bool {
	l.root, l.stopped = place, false
	l.decided[l.order[place]] = true
	l.include(l.order[place], 0, tally{hope: l.prefix[len(l.order)] - l.prefix[place+1]})
	return !l.stopped
}

// routes returns the set being visited.
func (l *lister) routes() []int {
	routes := make([]int, 0, 2*len(l.set))
	for _, c := range l.set {
		for range c.forward {
			routes = append(routes, l.links[c.link].forward)
		}
		for range c.backward {
			routes = append(routes, l.links[c.link].backward)
		}
	}
	slices.Sort(routes)
	l.meter.work += 10 + 2*int64(len(routes))
	return routes
}

// include tries every number of trips on a link. The frontier before next is decided.
func (l *lister) include(index, next int, t tally) {
	link := &l.links[index]
	route := &l.m.Routes[link.forward]
	if l.linksPerLine == 1 || !l.holdsLine(route.Line) {
		t.lines++
	}
	if t.lines > l.maxLines {
		return
	}
	size := len(l.frontier)
	l.touch(link.from)
	l.touch(link.to)
	most := min(route.Frequency, l.maxTrips-t.trips)
	for forward := 0; forward <= most; forward++ {
		low, high := 0, min(route.Frequency, l.maxTrips-t.trips-forward)
		if link.paired {
			low, high = forward, min(high, forward)
		} else if link.backward == model.None {
			high = 0
		}
		for backward := max(low, 1-forward); backward <= high && !l.stopped; backward++ {
			l.try(choice{index, forward, backward}, next, t)
		}
	}
	l.touches[link.from]--
	l.touches[link.to]--
	l.frontier = l.frontier[:size]
}

func (l *lister) holdsLine(line int) bool {
	return slices.ContainsFunc(l.set, func(c choice) bool { return l.m.Routes[l.links[c.link].forward].Line == line })
}

func (l *lister) touch(terminal int) {
	if l.touches[terminal]++; l.touches[terminal] == 1 {
		l.frontier = append(l.frontier, l.touching[terminal]...)
	}
}

func (l *lister) try(c choice, next int, t tally) {
	if l.meter.work += 4; l.meter.past(l.deadline) {
		l.stopped = true
		return
	}
	link := &l.links[c.link]
	t.trips += c.forward + c.backward
	t.time += c.forward * l.m.Routes[link.forward].MinTime
	if c.backward > 0 {
		t.time += c.backward * l.m.Routes[link.backward].MinTime
	}
	t.gain += float64(c.forward)*l.gains[c.link].forward + float64(c.backward)*l.gains[c.link].backward
	links, trips := (l.maxLines-t.lines)*l.linksPerLine+(l.linksPerLine-1)*t.lines, l.maxTrips-t.trips
	after := l.root + 1
	hope := min(t.hope, l.prefix[min(after+links, len(l.order))]-l.prefix[after], float64(trips)*l.tripGain[after])
	if -t.gain-hope > l.limit+1e-9 {
		return
	}
	l.shift(link, c.forward-c.backward)
	l.set = append(l.set, c)
	if l.open == 0 {
		l.report(t)
	}
	if links > 0 && trips > 0 && l.open <= 2*links && l.imbalance <= 2*trips {
		l.extend(next, t)
	}
	l.set = l.set[:len(l.set)-1]
	l.shift(link, c.backward-c.forward)
}

// shift moves vehicles along a link.
func (l *lister) shift(link *link, vehicles int) {
	if vehicles != 0 {
		l.addSurplus(link.from, -vehicles)
		l.addSurplus(link.to, vehicles)
	}
}

func (l *lister) addSurplus(terminal, vehicles int) {
	before := l.surplus[terminal]
	after := before + vehicles
	l.surplus[terminal] = after
	l.imbalance += max(after, -after) - max(before, -before)
	if before == 0 {
		l.open++
	} else if after == 0 {
		l.open--
	}
}

func (l *lister) report(t tally) {
	slack := model.Mod(-t.time, l.m.Period)
	reducedCost := float64(slack)/float64(l.m.Period) - t.gain
	if slack > l.maxSlack || reducedCost > l.limit {
		return
	}
	if l.rule.Linked && l.linksPerLine > 1 && l.ruleTally.ExcessOf(l.routes()) > 0 {
		return
	}
	l.visit(reducedCost)
}

func (l *lister) extend(next int, t tally) {
	balanced, mark := l.open == 0, len(l.barred)
	candidates := l.frontier[next:]
	if !balanced {
		candidates = l.touching[l.openTerminal()]
	}
	for _, link := range candidates {
		if balanced {
			next++
		}
		if l.decided[link] || !balanced && l.links[link].paired {
			continue
		}
		l.decided[link], l.barred = true, append(l.barred, link)
		t.hope -= l.gains[link].best
		if l.include(link, next, t); l.stopped {
			break
		}
	}
	for _, link := range l.barred[mark:] {
		l.decided[link] = false
	}
	l.barred = l.barred[:mark]
}

// openTerminal returns the terminal out of balance that was reached last.
func (l *lister) openTerminal() int {
	for i := len(l.set) - 1; ; i-- {
		link := &l.links[l.set[i].link]
		if l.surplus[link.to] != 0 {
			return link.to
		}
		if l.surplus[link.from] != 0 {
			return link.from
		}
	}
}
