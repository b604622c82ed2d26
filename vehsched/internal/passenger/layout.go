package passenger

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// chain is a chain of the network with all its events: those of a freely spaced
// trip, or those of an even route's first repetition, which the others follow.
type chain struct {
	span       // its events
	trips span // the trips that it times
	route *model.Route
	// offsets holds how long after the first each trip runs, and untilNext the
	// wait for the next trip at each moment of the period after the first left.
	offsets   []int
	untilNext []int32
}

// layout numbers the events of a model's chains. It is read-only.
type layout struct {
	m         *model.Model
	chains    []chain
	chainOf   []int               // by event
	bounds    []lineplan.Duration // by event, of the run or dwell that ends there
	tripChain []int
	tripLag   []int   // by trip, its offset in its chain
	flexible  [][]int // by chain, the events whose bounds leave a choice
	leaving   [][]int // by terminal, the trips that start there
	arriving  [][]int // by terminal, the trips that end there
	windows   []network.Window
	windowsOf [][]windowUse // by chain
}

func newLayout(m *model.Model) *layout {
	l := &layout{m: m, leaving: make([][]int, len(m.Terminals)), arriving: make([][]int, len(m.Terminals))}
	n, tables := network.New(m), map[int][]int32{}
	for _, own := range n.Chains {
		c := chain{trips: span{own.FirstTrip, own.FirstTrip + own.Trips}, route: &m.Routes[own.Route]}
		for k := range own.Trips {
			c.offsets = append(c.offsets, m.Offset(c.route.FirstTrip+k))
		}
		if tables[own.Trips] == nil {
			tables[own.Trips] = untilNext(c.offsets, m.Period)
		}
		c.untilNext = tables[own.Trips]
		l.add(c, own.EventBounds())
	}
	l.addWindows(n)
	return l
}

func untilNext(offsets []int, period int) []int32 {
	table, k := make([]int32, period), 0
	for now := range table {
		for k < len(offsets) && offsets[k] < now {
			k++
		}
		if table[now] = int32(period - now); k < len(offsets) {
			table[now] = int32(offsets[k] - now)
		}
	}
	return table
}

func (l *layout) add(c chain, bounds []lineplan.Duration) {
	index := len(l.chains)
	c.span = span{len(l.bounds), len(l.bounds) + len(bounds)}
	l.bounds, l.chainOf = append(l.bounds, bounds...), append(l.chainOf, slices.Repeat([]int{index}, len(bounds))...)
	var flexible []int
	for event := c.first + 1; event < c.end; event++ {
		if l.bounds[event].Min < l.bounds[event].Max {
			flexible = append(flexible, event)
		}
	}
	for trip := c.trips.first; trip < c.trips.end; trip++ {
		l.tripChain, l.tripLag = append(l.tripChain, index), append(l.tripLag, c.offsets[trip-c.trips.first])
		l.leaving[c.route.From] = append(l.leaving[c.route.From], trip)
		l.arriving[c.route.To] = append(l.arriving[c.route.To], trip)
	}
	l.chains, l.flexible = append(l.chains, c), append(l.flexible, flexible)
}

func (l *layout) chainOfTrip(trip int) *chain {
	return &l.chains[l.tripChain[trip]]
}

// timetable gives each event of a layout a time. It always keeps the bounds on
// runs and dwells, and the spacing.
type timetable struct {
	*layout
	period int
	time   []int // counting on along each chain
	clock  []int // the same in [0, period)
}

func newTimetable(l *layout) *timetable {
	return &timetable{layout: l, period: l.m.Period, time: make([]int, len(l.bounds)), clock: make([]int, len(l.bounds))}
}

// load takes over each chain's first trip, with its durations cut to their bounds.
func (t *timetable) load(times model.Times) {
	for _, c := range t.chains {
		given := times[c.trips.first]
		t.time[c.first] = model.Mod(given[0], t.period)
		for i := 1; i < len(given); i++ {
			bounds := t.bounds[c.first+i]
			t.time[c.first+i] = t.time[c.first+i-1] + min(max(given[i]-given[i-1], bounds.Min), bounds.Max)
		}
	}
	for event, time := range t.time {
		t.clock[event] = model.Mod(time, t.period)
	}
}

// expand returns the times of all trips for the times of the events.
func (l *layout) expand(time []int) model.Times {
	times := make(model.Times, len(l.m.Trips))
	for trip := range times {
		c := l.chainOfTrip(trip)
		shift := model.Mod(time[c.first]+l.tripLag[trip], l.m.Period) - time[c.first]
		times[trip] = make([]int, c.end-c.first)
		for i := range times[trip] {
			times[trip][i] = time[c.first+i] + shift
		}
	}
	return times
}

// shift moves the events of each span by delta.
func (t *timetable) shift(spans []span, delta int) {
	turn := model.Mod(delta, t.period)
	for _, s := range spans {
		for event := s.first; event < s.end; event++ {
			t.time[event] += delta
			t.clock[event] = t.wrap(t.clock[event] + turn)
		}
	}
}

// stretchedBy returns how much a shift of the spans adds to runs and dwells.
func (t *timetable) stretchedBy(spans []span, delta int) (total int) {
	for _, s := range spans {
		c := &t.chains[t.chainOf[s.first]]
		if s.first > c.first {
			total += delta
		}
		if s.end < c.end {
			total -= delta
		}
	}
	return total
}

// wrap puts a time in [0, 2·period) on the clock, without dividing.
func (t *timetable) wrap(time int) int {
	if time >= t.period {
		time -= t.period
	}
	return time
}

// between returns the time from one clock reading on to another.
func (t *timetable) between(from, to int) int {
	return t.wrap(to - from + t.period)
}

// stretch returns by how much the run or dwell that ends at an event may change.
func (t *timetable) stretch(event int) (least, most int) {
	took := t.time[event] - t.time[event-1]
	return t.bounds[event].Min - took, t.bounds[event].Max - took
}
