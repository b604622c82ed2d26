package anneal

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// window is a window of the network, summed up for the shapes that its chains
// have: it holds when sign·base[b] - base[a] - low, modulo period, is at most width.
type window struct {
	a, b, fault int32
	sign        int32 // -1 if it is mirrored
	period      int
	extent
	was  extent // before the move
	gaps *network.Window
}

type extent struct{ low, width int }

// addWindows takes over the windows that must hold, and then those of the choices.
func (s *Search) addWindows() {
	for i := range s.net.Windows {
		s.addWindow(&s.net.Windows[i], s.addFault(windowFault, i))
	}
	for i, choice := range s.net.Choices {
		fault, options := s.addFault(choiceFault, i), make([]span, len(choice.Options))
		for k, option := range choice.Options {
			options[k] = span{int32(len(s.windows)), int32(len(s.windows) + len(option))}
			for j := range option {
				s.addWindow(&option[j], fault)
			}
		}
		s.choices = append(s.choices, options)
	}
}

func (s *Search) addWindow(gaps *network.Window, fault int32) {
	id, w := int32(len(s.windows)), window{a: int32(gaps.A), b: int32(gaps.B), fault: fault, sign: 1, period: gaps.Period, gaps: gaps}
	if gaps.Mirrored {
		w.sign = -1
	}
	if gaps.A == network.Origin {
		w.a = s.origin()
	}
	a, b := &s.chains[w.a], &s.chains[w.b]
	s.windows, b.windows = append(s.windows, w), append(b.windows, id)
	switch {
	case w.a == s.origin() && s.all[fault].kind == windowFault:
		b.anchors = append(b.anchors, id)
	case w.a != s.origin() && w.a != w.b:
		a.windows = append(a.windows, id)
		if isRigid(gaps) {
			a.rigid, b.rigid = append(a.rigid, id), append(b.rigid, id)
		}
	}
}

// isRigid reports whether a window fixes the time between two nodes.
func isRigid(w *network.Window) bool {
	return w.Required && slices.ContainsFunc(w.Ahead, func(ahead network.Gap) bool {
		return slices.Contains(w.Behind, network.Gap{From: ahead.To, To: ahead.From, Min: -ahead.Min})
	})
}

// measure sums up a window's gaps for the present shapes of its chains.
func (s *Search) measure(w *window) {
	ahead, behind := w.gaps.Rooms(s.offsets)
	w.extent = extent{low: -ahead, width: ahead + behind}
	s.work += int64(1 + (len(w.gaps.Ahead)+len(w.gaps.Behind))/4)
}

// distance returns the time from the base of a window's first chain to that of its second.
func (s *Search) distance(w *window) int {
	return int(w.sign)*s.chains[w.b].base - s.chains[w.a].base
}

// phase returns how far past its low end a window is, round its clock.
func (s *Search) phase(w *window) int {
	return model.Mod(s.distance(w)-w.low, w.period)
}

// wasPhase is phase before the move.
func (s *Search) wasPhase(w *window) int {
	return model.Mod(int(w.sign)*s.chains[w.b].was.base-s.chains[w.a].was.base-w.was.low, w.period)
}

// breach returns the time that a window lacks in the better of the two nearest orders of its trips.
func (s *Search) breach(w *window) int {
	s.work++
	return w.breachAt(s.phase(w))
}

func (w *window) breachAt(x int) int {
	return max(0, min(x-w.width, max(w.period-x, -w.width)))
}

// choiceBreach returns the least that the windows of one option lack.
func (s *Search) choiceBreach(choice int32) int {
	least := math.MaxInt32
	for _, option := range s.choices[choice] {
		sum := 0
		for id := option.first; id < option.end && sum < least; id++ {
			sum += s.breach(&s.windows[id])
		}
		if least = min(least, sum); least == 0 {
			break
		}
	}
	return least
}

// brokenOption returns a broken window from a random option of a broken choice.
func (s *Search) brokenOption(choice int32) *window {
	option := s.choices[choice][s.rng.IntN(len(s.choices[choice]))]
	id := option.first
	for id+1 < option.end && s.breach(&s.windows[id]) == 0 {
		id++
	}
	return &s.windows[id]
}

// justBroken reports whether the move has broken a window, and with it a constraint that held.
func (s *Search) justBroken(w *window) bool {
	f := &s.all[w.fault]
	if f.excess > 0 || s.breach(w) == 0 {
		return false
	}
	return f.kind == windowFault || s.wasPhase(w) <= w.was.width && s.choiceBreach(f.index) > 0
}

func (s *Search) eitherChain(w *window) int32 {
	if w.a == s.origin() || s.coin() {
		return w.b
	}
	return w.a
}

func (w *window) other(chain int32) int32 {
	return w.a + w.b - chain
}

// side is the gaps of a window that lead one way, for one number of periods.
type side struct {
	*window
	ahead bool
	apart int // the distance of the bases, less those periods
}

func (d side) list() []network.Gap {
	if d.ahead {
		return d.gaps.Ahead
	}
	return d.gaps.Behind
}

// lack returns by how much a gap is too short.
func (d side) lack(gap network.Gap, offsets []int) int {
	if d.ahead {
		return gap.Min - d.apart - int(d.sign)*offsets[gap.To] + offsets[gap.From]
	}
	return gap.Min + d.apart - offsets[gap.To] + int(d.sign)*offsets[gap.From]
}

// widen returns a gap's node in the window's first or second chain, and the direction that widens the gap.
func (d side) widen(gap network.Gap, second bool) (node, direction int) {
	node, direction = gap.From, -1
	if d.ahead == second {
		node, direction = gap.To, 1
	}
	if second {
		direction *= int(d.sign)
	}
	return node, direction
}
