package listing

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// The work of each step.
const (
	workPerChoice     = 4
	workPerSet        = 10
	workPerListedTrip = 2
)

// Lister visits each circulation within the rule once, as a connected, balanced
// multiset of routes. It grows a set link by link. While some terminal is out of
// balance it branches on the links there, else on all that touch the set; a link
// that one branch takes is barred from the branches after it.
//
// With prices it visits only sets whose reduced cost, their slack in periods less
// their gains, is at most limit.
type Lister struct {
	*Graph
	meter    *effort.Meter
	Deadline int64
	MaxSlack int
	Limit    float64
	// Visit may lower limit, or end the listing by setting stopped.
	Visit   func(reducedCost float64)
	Stopped bool

	gains    []Gain    // by link
	best     []float64 // by link: the most that all its trips can gain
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

// sums sums over the set. Attainable bounds the gain that undecided links can bring.
type sums struct {
	time, trips, lines int
	gain, attainable   float64
}

// New takes the gain of a trip of each link, or nil for none.
func New(n *Graph, gains []Gain, meter *effort.Meter) *Lister {
	if gains == nil {
		gains = make([]Gain, len(n.Links))
	}
	l := &Lister{
		Graph: n, meter: meter, Deadline: effort.Unlimited, MaxSlack: n.M.Period, Limit: math.Inf(1), gains: gains,
		order: make([]int, len(n.Links)), prefix: make([]float64, len(n.Links)+1), tripGain: make([]float64, len(n.Links)+1),
		decided: make([]bool, len(n.Links)), touches: make([]int, len(n.Touching)), surplus: make([]int, len(n.Touching)),
	}
	for i, link := range n.Links {
		l.order[i] = i
		l.best = append(l.best, float64(n.M.Routes[link.Forward].Frequency)*(max(gains[i].Forward, 0)+max(gains[i].Backward, 0)))
	}
	slices.SortStableFunc(l.order, func(a, b int) int { return cmp.Compare(l.best[b], l.best[a]) })
	for place, link := range l.order {
		l.prefix[place+1] = l.prefix[place] + l.best[link]
	}
	for place, link := range slices.Backward(l.order) {
		l.tripGain[place] = max(l.tripGain[place+1], gains[link].Forward, gains[link].Backward)
	}
	return l
}

// ListAll reports whether it came to the end.
func (l *Lister) ListAll() bool {
	for place := range l.order {
		if !l.ListFrom(place) {
			return false
		}
	}
	return true
}

// ListFrom visits the sets whose first link is at this place in the order, and
// reports whether it came to the end. Places must be taken in turn.
func (l *Lister) ListFrom(place int) bool {
	l.root, l.Stopped = place, false
	l.decided[l.order[place]] = true
	l.include(l.order[place], 0, sums{attainable: l.prefix[len(l.order)] - l.prefix[place+1]})
	return !l.Stopped
}

// Routes returns the set being visited.
func (l *Lister) Routes() []int {
	routes := make([]int, 0, 2*len(l.set))
	for _, c := range l.set {
		for range c.forward {
			routes = append(routes, l.Links[c.link].Forward)
		}
		for range c.backward {
			routes = append(routes, l.Links[c.link].Backward)
		}
	}
	slices.Sort(routes)
	l.meter.Work += workPerSet + workPerListedTrip*int64(len(routes))
	return routes
}

// include tries every number of trips on a link. The frontier before next is decided.
func (l *Lister) include(index, next int, t sums) {
	link := &l.Links[index]
	route := &l.M.Routes[link.Forward]
	if l.linksPerLine == 1 || !l.holdsLine(route.Line) {
		t.lines++
	}
	if t.lines > l.maxLines {
		return
	}
	size := len(l.frontier)
	l.touch(link.From)
	l.touch(link.To)
	most := min(route.Frequency, l.maxTrips-t.trips)
	for forward := 0; forward <= most; forward++ {
		low, high := 0, min(route.Frequency, l.maxTrips-t.trips-forward)
		if link.Paired {
			low, high = forward, min(high, forward)
		} else if link.Backward == model.None {
			high = 0
		}
		for backward := max(low, 1-forward); backward <= high && !l.Stopped; backward++ {
			l.try(choice{index, forward, backward}, next, t)
		}
	}
	l.touches[link.From]--
	l.touches[link.To]--
	l.frontier = l.frontier[:size]
}

func (l *Lister) holdsLine(line int) bool {
	return slices.ContainsFunc(l.set, func(c choice) bool { return l.M.Routes[l.Links[c.link].Forward].Line == line })
}

func (l *Lister) touch(terminal int) {
	if l.touches[terminal]++; l.touches[terminal] == 1 {
		l.frontier = append(l.frontier, l.Touching[terminal]...)
	}
}

func (l *Lister) try(c choice, next int, t sums) {
	l.meter.Work += workPerChoice
	if l.meter.Past(l.Deadline) {
		l.Stopped = true
		return
	}
	link := &l.Links[c.link]
	t.trips += c.forward + c.backward
	t.time += c.forward * l.M.Routes[link.Forward].MinTime
	if c.backward > 0 {
		t.time += c.backward * l.M.Routes[link.Backward].MinTime
	}
	t.gain += float64(c.forward)*l.gains[c.link].Forward + float64(c.backward)*l.gains[c.link].Backward
	links, trips := (l.maxLines-t.lines)*l.linksPerLine+(l.linksPerLine-1)*t.lines, l.maxTrips-t.trips
	after := l.root + 1
	// Undecided links bring no more than all of them, the best that fit the rule,
	// or the best trip as often as the rule allows.
	bound := min(t.attainable, l.prefix[min(after+links, len(l.order))]-l.prefix[after], float64(trips)*l.tripGain[after])
	// Slack is never negative, so no larger set has a lower reduced cost than this.
	if -t.gain-bound > l.Limit+1e-9 {
		return
	}
	l.shift(link, c.forward-c.backward)
	l.set = append(l.set, c)
	if l.open == 0 {
		l.report(t)
	}
	// A link mends the balance of at most two terminals, and a trip two units of it.
	if links > 0 && trips > 0 && l.open <= 2*links && l.imbalance <= 2*trips {
		l.extend(next, t)
	}
	l.set = l.set[:len(l.set)-1]
	l.shift(link, c.backward-c.forward)
}

func (l *Lister) report(t sums) {
	slack := model.Mod(-t.time, l.M.Period)
	reducedCost := float64(slack)/float64(l.M.Period) - t.gain
	if slack > l.MaxSlack || reducedCost > l.Limit {
		return
	}
	if l.Rule.Linked && l.linksPerLine > 1 && l.ruleTally.ExcessOf(l.Routes()) > 0 {
		return
	}
	l.Visit(reducedCost)
}

func (l *Lister) extend(next int, t sums) {
	balanced, mark := l.open == 0, len(l.barred)
	candidates := l.frontier[next:]
	if !balanced {
		candidates = l.Touching[l.openTerminal()]
	}
	for _, link := range candidates {
		if balanced {
			next++
		}
		if l.decided[link] || !balanced && l.Links[link].Paired {
			continue
		}
		l.decided[link], l.barred = true, append(l.barred, link)
		t.attainable -= l.best[link]
		if l.include(link, next, t); l.Stopped {
			break
		}
	}
	for _, link := range l.barred[mark:] {
		l.decided[link] = false
	}
	l.barred = l.barred[:mark]
}
