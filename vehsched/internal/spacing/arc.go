package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// rhythm is the even spacing of one frequency. Repetition k runs k·period/frequency
// after the offset, rounded down.
type rhythm struct {
	period, frequency int
	// The pattern repeats copies times a period, once in each cycle.
	copies, cycle int
	// inverse is that of frequency/copies, modulo cycle.
	inverse int
}

func newRhythm(period, frequency int) rhythm {
	copies := model.GCD(period, frequency)
	r := rhythm{period: period, frequency: frequency, copies: copies, cycle: period / copies}
	// Euclid's algorithm, with the factor of frequency/copies in each remainder.
	a, b, next := r.cycle, frequency/copies%r.cycle, 1
	for b > 0 {
		a, b, r.inverse, next = b, a%b, next, r.inverse-a/b*next
	}
	r.inverse = model.Mod(r.inverse, r.cycle)
	return r
}

// count returns how many trips have run from time 0 up to and including t, if they
// lag behind offset 0 by so much time in all. A lag is a multiple of copies. A larger
// one never raises the count, and a period more lowers it by one.
func (r rhythm) count(t, lag int) int {
	return model.CeilDiv((t+1)*r.frequency-lag, r.period)
}

// offset returns the offset of the trips that have a lag.
func (r rhythm) offset(lag int) int {
	return model.Mod(lag/r.copies, r.cycle) * r.inverse % r.cycle
}

// time returns when a repetition runs, on the clock.
func (r rhythm) time(offset, repetition int) int {
	return (offset + repetition*r.period/r.frequency) % r.period
}

// arc is evenly spaced trips between two terminals, whose arrivals lag behind their
// departures by weight. For a route that is the time of all its trips.
type arc struct {
	rhythm
	from, to int
	weight   int
}

func (a arc) isLoop() bool { return a.from == a.to }

// isInert reports whether every vehicle of the arc is back just as another leaves.
func (a arc) isInert() bool { return a.isLoop() && a.weight%a.period == 0 }

// question asks whether some arcs have offsets at which vehicles stand at the
// terminals for at most idle in all. The weights and idle add up to whole periods.
type question struct {
	period, terminals int
	arcs              []arc
	idle              int
}

// folded returns the question for one of the equal parts of the period, if all arcs
// repeat within it. It has the same answer, and the same offsets.
func (q *question) folded() *question {
	parts := q.period
	for _, a := range q.arcs {
		if !a.isInert() {
			parts = model.GCD(parts, a.copies)
		}
	}
	part := &question{period: q.period / parts, terminals: q.terminals, idle: q.idle / parts, arcs: slices.Clone(q.arcs)}
	for i, a := range q.arcs {
		if a.isInert() {
			a.frequency, a.weight = parts, 0
		}
		part.arcs[i].rhythm, part.arcs[i].weight = newRhythm(part.period, a.frequency/parts), a.weight/parts
	}
	return part
}

// stocks returns, by terminal and time, the fewest vehicles that must stand there.
func (q *question) stocks(offsets []int) [][]int {
	stocks := make([][]int, q.terminals)
	for terminal := range stocks {
		stocks[terminal] = make([]int, q.period)
	}
	for i, a := range q.arcs {
		arrival := offsets[i] + a.offset(a.weight)
		for repetition := range a.frequency {
			stocks[a.from][a.time(offsets[i], repetition)]--
			stocks[a.to][a.time(arrival, repetition)]++
		}
	}
	for _, stock := range stocks {
		for t := 1; t < len(stock); t++ {
			stock[t] += stock[t-1]
		}
		least := slices.Min(stock)
		for t := range stock {
			stock[t] -= least
		}
	}
	return stocks
}

// idleAt returns how long vehicles stand in all.
func (q *question) idleAt(offsets []int) int {
	idle := 0
	for _, stock := range q.stocks(offsets) {
		for _, standing := range stock {
			idle += standing
		}
	}
	return idle
}

// answer is what a search knows of its question.
type answer int

const (
	undecided answer = iota
	yes
	no
)

func lcm(a, b int) int { return a / model.GCD(a, b) * b }
