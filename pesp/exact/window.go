package exact

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/tension"
)

// window is a periodic constraint. For each integer k it says: the gaps ahead
// hold at k, or the gaps behind hold at k-1. A variable for that choice is
// made when the times first break it. A condition is a window of period 0, with one such variable.
type window struct {
	when          Lit
	period        int64
	ahead, behind []Gap
	sides         []Lit // true for ahead
	stale         bool
}

type windowStore struct {
	all    []window
	atTime [][]int32
	stale  []int32 // windows whose times or guard changed since they were checked
}

// Window asks that, when a literal holds, there be one integer k for which all
// gaps ahead hold with k·period added to their Min, and all gaps behind with
// k·period taken from it. An activity from a to b with bounds [l, u] is
// ahead {a, b, l} and behind {b, a, -u}. The solver keeps the slices.
func (s *Solver) Window(when Lit, period int, ahead, behind []Gap) {
	s.invalid = s.invalid || period <= 0
	if !s.accepts([]Lit{when}, ahead...) || !s.accepts(nil, behind...) || len(ahead) == 0 || len(behind) == 0 {
		return
	}
	s.addWindow(window{when: when, period: int64(period), ahead: ahead, behind: behind})
}

func (s *Solver) addWindow(w window) (id int32) {
	store := &s.windows
	id = int32(len(store.all))
	store.all = append(store.all, w)
	for _, gaps := range [][]Gap{w.ahead, w.behind} {
		for _, gap := range gaps {
			for _, t := range []Time{gap.From, gap.To} {
				if list := store.atTime[t]; len(list) == 0 || list[len(list)-1] != id {
					store.atTime[t] = append(list, id)
				}
			}
		}
	}
	if w.when != Always {
		s.literals[w.when].windows = append(s.literals[w.when].windows, id)
	}
	store.markStale(id)
	return id
}

func (w *windowStore) markStale(id int32) {
	if !w.all[id].stale {
		w.all[id].stale = true
		w.stale = append(w.stale, id)
	}
}

// room returns the least amount by which the times exceed any of the gaps.
func (s *Solver) room(gaps []Gap) int64 {
	room, times := int64(math.MaxInt64), s.graph.Time
	for _, gap := range gaps {
		room = min(room, times[gap.To]-times[gap.From]-int64(gap.Min))
	}
	s.work += int64(len(gaps))
	return room
}

// shortfalls returns how far the times are from either side of a window's choice at k.
func (s *Solver) shortfalls(w *window, k int64) (ahead, behind int64) {
	return k*w.period - s.room(w.ahead), -(k-1)*w.period - s.room(w.behind)
}

// breach returns the k at which the times break a window, and the distance to
// its nearer side, which is not positive if the window holds.
func (s *Solver) breach(w *window) (k, distance int64) {
	room := s.room(w.ahead)
	if k = room / w.period; k*w.period <= room {
		k++
	}
	s.work += 4
	return k, min(k*w.period-room, -(k-1)*w.period-s.room(w.behind))
}

// queueBreaches puts the variables of newly broken windows in line for a decision.
func (s *Solver) queueBreaches() {
	store := &s.windows
	for _, t := range s.graph.Moved {
		s.work += int64(len(store.atTime[t])) + 1
		for _, id := range store.atTime[t] {
			store.markStale(id)
		}
	}
	s.graph.ClearMoved()
	for _, id := range store.stale {
		w := &store.all[id]
		if w.stale = false; s.truth[w.when] <= 0 {
			continue
		}
		if w.period == 0 {
			if condition := w.sides[0]; s.truth[condition] == 0 && s.room(w.ahead) < 0 {
				s.order.insert(condition.variable())
			}
			continue
		}
		if k, distance := s.breach(w); distance > 0 {
			side := s.side(id, k).variable()
			s.order.raiseTo(side, w.when.variable())
			s.order.insert(side)
		}
	}
	store.stale = store.stale[:0]
}

// side returns the variable of a window's choice at k.
func (s *Solver) side(id int32, k int64) Lit {
	w := &s.windows.all[id]
	if i := slices.IndexFunc(w.sides, func(l Lit) bool { return s.variables[l.variable()].offset == k }); i >= 0 {
		return w.sides[i]
	}
	l := s.newVariable(id, k)
	for _, other := range w.sides {
		s.order.raiseTo(l.variable(), other.variable())
	}
	w.sides = append(w.sides, l)
	return l
}

// apply puts the gaps that a true literal asks for into the graph.
func (s *Solver) apply(l Lit) bool {
	v := &s.variables[l.variable()]
	v.applied = true
	if v.window != none {
		when := s.windows.all[v.window].when
		return s.truth[when] <= 0 || !s.variables[when.variable()].applied || s.applySide(l)
	}
	if !s.addGaps(s.literals[l].gaps, 0, l) {
		return false
	}
	for _, id := range s.literals[l].windows {
		s.windows.markStale(id)
		for _, side := range s.windows.all[id].sides {
			if !s.variables[side.variable()].applied {
				continue
			}
			if s.truth[side] < 0 {
				side = side.Not()
			}
			if !s.applySide(side) {
				return false
			}
		}
	}
	return true
}

func (s *Solver) applySide(l Lit) bool {
	v := &s.variables[l.variable()]
	w := &s.windows.all[v.window]
	if l&1 == 0 {
		return s.addGaps(w.ahead, v.offset*w.period, l)
	}
	return s.addGaps(w.behind, -(v.offset-1)*w.period, l)
}

func (s *Solver) addGaps(gaps []Gap, extra int64, because Lit) bool {
	for _, gap := range gaps {
		if s.graph.Add(int32(gap.From), int32(gap.To), int64(gap.Min)+extra, tension.Label(because)) {
			continue
		}
		s.conflict = s.conflict[:0]
		for _, label := range s.graph.Conflict() {
			l := Lit(label)
			s.conflict = append(s.conflict, l.Not())
			if id := s.variables[l.variable()].window; id != none {
				s.conflict = append(s.conflict, s.windows.all[id].when.Not())
			}
		}
		return false
	}
	return true
}
