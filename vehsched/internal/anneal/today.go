package anneal

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// today measures how far the timetable lies from today's. It is the objective
// of a small distance too: a price for each changed line and each unit of shift.
type today struct {
	*Search
	pins          [][]pin // by chain
	lineOf        []int32 // by chain
	chainsOf      [][]int32
	away, wasAway []away // by chain
	apart         apart
	wasApart      apart
	most          int // changed lines
	fault         int32
	counted       int64 // the move that apart is up to date with
	largest       []int

	linePrice, shiftPrice float64
}

// pin is a node's time today, and the number of events that lie there.
type pin struct{ node, time, events int }

// away is a chain's largest shift, and the sum of its events' shifts.
type away struct{ largest, total int }

// apart is the distance of the whole timetable.
type apart struct{ changed, total int }

func (a apart) less(b apart) bool {
	return a.changed < b.changed || a.changed == b.changed && a.total < b.total
}

func (s *Search) addToday() {
	if s.net.Unchanged == nil {
		return
	}
	m, chains := s.net.Model, len(s.net.Chains)
	t := &today{
		Search: s, pins: make([][]pin, chains), lineOf: make([]int32, chains), chainsOf: make([][]int32, len(s.net.Unchanged)),
		away: make([]away, chains), wasAway: make([]away, chains), most: s.net.MostChanged, fault: s.addFault(changedFault, 0),
	}
	events := make([]int, s.net.Nodes)
	for i, c := range s.net.Chains {
		line := m.Routes[c.Route].Line
		t.lineOf[i], t.chainsOf[line] = int32(line), append(t.chainsOf[line], int32(i))
		for event := range 2 * len(m.Routes[c.Route].Legs) {
			if node := s.net.Event(c.FirstTrip, event).Node; node != model.None {
				events[node] += c.Trips
			}
		}
	}
	for _, windows := range s.net.Unchanged {
		for _, w := range windows {
			for _, gap := range w.Ahead {
				t.addPin(w.B, pin{gap.To, model.Mod(gap.Min, s.period), events[gap.To]})
			}
			for _, gap := range w.Behind {
				t.addPin(w.B, pin{gap.From, model.Mod(-gap.Min, s.period), events[gap.From]})
			}
		}
	}
	s.today = t
}

// addPin leaves a node two pins only where today's times break its bounds or spacing.
func (t *today) addPin(chain int, p pin) {
	if !slices.Contains(t.pins[chain], p) {
		t.pins[chain] = append(t.pins[chain], p)
	}
}

func (t *today) recount() {
	t.apart = apart{}
	clear(t.away)
	for chain := range t.origin() {
		t.count(chain)
	}
	copy(t.wasAway, t.away)
	t.wasApart = t.apart
}

// update counts the chains of the move, once.
func (t *today) update() {
	if t.counted != t.move.stamp {
		t.counted = t.move.stamp
		for _, chain := range t.move.chains {
			t.count(chain)
		}
	}
}

// conclude keeps or takes back what update has counted.
func (t *today) conclude(keep bool) {
	if !keep {
		t.apart = t.wasApart
		for _, chain := range t.move.chains {
			t.away[chain] = t.wasAway[chain]
		}
		return
	}
	t.update()
	t.wasApart = t.apart
	for _, chain := range t.move.chains {
		t.wasAway[chain] = t.away[chain]
	}
}

func (t *today) count(chain int32) {
	var now away
	for _, p := range t.pins[chain] {
		shift := abs(t.wayHome(p))
		now = away{max(now.largest, shift), now.total + shift*p.events}
	}
	t.work += int64(1 + len(t.pins[chain])/2)
	t.apart.changed -= min(1, t.shiftOf(t.lineOf[chain]))
	t.apart.total += now.total - t.away[chain].total
	t.away[chain] = now
	t.apart.changed += min(1, t.shiftOf(t.lineOf[chain]))
}

// wayHome returns the shortest shift that gives a node today's time.
func (t *today) wayHome(p pin) int {
	return nearest(p.time-t.time(p.node), t.period)
}

// shiftOf returns a line's largest shift.
func (t *today) shiftOf(line int32) (largest int) {
	for _, chain := range t.chainsOf[line] {
		largest = max(largest, t.away[chain].largest)
	}
	return largest
}

func (t *today) limited() bool {
	return t.most < len(t.chainsOf)
}

// excess returns the shifts of the lines that would be easiest to change back, of which there are too many.
func (t *today) excess() (sum int) {
	if t.apart.changed <= t.most {
		return 0
	}
	t.largest = t.largest[:0]
	for line := range t.chainsOf {
		if shift := t.shiftOf(int32(line)); shift > 0 {
			t.largest = append(t.largest, shift)
		}
	}
	slices.Sort(t.largest)
	t.work += int64(len(t.chainsOf)/3 + len(t.largest))
	for _, shift := range t.largest[:t.apart.changed-t.most] {
		sum += shift
	}
	return sum
}

// anyChanged returns a chain that differs from today's, if there is one.
func (t *today) anyChanged() int32 {
	const tries = 64
	chain := t.rng.IntN(len(t.away))
	for i := 0; i < tries+len(t.away) && t.wasAway[chain].largest == 0; i++ {
		chain = (chain + 1) % len(t.away)
		if i < tries {
			chain = t.rng.IntN(len(t.away))
		}
		t.work += int64(i & 1)
	}
	return int32(chain)
}

func (t *today) leastRise() float64 {
	t.update()
	return t.linePrice*float64(t.apart.changed-t.wasApart.changed) + t.shiftPrice*float64(t.apart.total-t.wasApart.total)
}

func (t *today) rise(float64) float64 {
	return t.leastRise()
}

func (t *today) takeBack() {}

// restore gives a chain today's times, as far as its bounds allow.
func (s *Search) restore(chain int32) {
	pins := s.today.pins[chain]
	if len(pins) == 0 {
		return
	}
	s.shift(chain, s.today.wayHome(pins[0]))
	reshaped := false
	for _, p := range pins[1:] {
		if by := s.today.wayHome(p); by != 0 {
			s.place(chain, p.node, p.node, by)
			reshaped = true
		}
	}
	s.work += int64(len(pins) / 2)
	if reshaped {
		s.remeasure(chain)
	}
}

// restoreLine gives a chain's line today's times, and so too the lines that it
// then comes into conflict with, up to a number of chains.
func (s *Search) restoreLine(chain int32, size int) {
	t := s.today
	restore := func(chain int32) {
		for _, own := range t.chainsOf[t.lineOf[chain]] {
			if t.away[own].largest > 0 {
				s.restore(own)
			}
		}
	}
	restore(chain)
	for head := 0; head < len(s.move.chains) && len(s.move.chains) < size; head++ {
		index := s.move.chains[head]
		for _, id := range s.chains[index].windows {
			w := &s.windows[id]
			if other := w.other(index); other != s.origin() && !s.inMove(other) && s.justBroken(w) {
				restore(other)
			}
		}
	}
}
