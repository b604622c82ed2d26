package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Holds reports whether a schedule, whose runs, dwells and spacing are within
// bounds, keeps every other constraint but the rule.
func (n *Network) Holds(s *model.Schedule) bool {
	m, nodes := n.Model, n.NodeTimes(s.Times)
	if !n.TimesHold(nodes) {
		return false
	}
	for trip, next := range s.Next {
		if !m.Permits(trip, next, m.Wait(s.Times, trip, next)) {
			return false
		}
	}
	for i := range n.Stations {
		if _, most := Busiest(n.Stands(&n.Stations[i], nodes, s.Next), m.Period); most > n.Stations[i].Platforms {
			return false
		}
	}
	return true
}

// TimesHold reports whether node times keep the windows, the choices and the limit on changed lines.
func (n *Network) TimesHold(nodes []int) bool {
	holds := func(windows []Window) bool { return AllHold(windows, nodes) }
	changed := 0
	for _, windows := range n.Unchanged {
		if !holds(windows) {
			changed++
		}
	}
	return changed <= n.MostChanged && holds(n.Windows) &&
		!slices.ContainsFunc(n.Choices, func(c Choice) bool { return !slices.ContainsFunc(c.Options, holds) })
}

// Kept returns the windows that valid node times keep by choice: those of one
// option of each choice, and those of the lines that they leave unchanged.
func (n *Network) Kept(nodes []int) []Window {
	var kept []Window
	holds := func(windows []Window) bool { return AllHold(windows, nodes) }
	for _, choice := range n.Choices {
		kept = append(kept, choice.Options[max(0, slices.IndexFunc(choice.Options, holds))]...)
	}
	for _, windows := range n.Unchanged {
		if holds(windows) {
			kept = append(kept, windows...)
		}
	}
	return kept
}

// AllHold reports whether node times keep all of some windows.
func AllHold(windows []Window, nodes []int) bool {
	for i := range windows {
		if low, high := windows[i].Range(nodes); low > high {
			return false
		}
	}
	return true
}

// Range returns the offsets k for which a window holds; low > high when it is broken.
func (w *Window) Range(nodes []int) (low, high int) {
	ahead, behind := w.Rooms(nodes)
	return model.CeilDiv(-behind, w.Period), model.FloorDiv(ahead, w.Period)
}

// Rooms returns the least amounts by which the gaps ahead and behind are exceeded, at k = 0.
func (w *Window) Rooms(nodes []int) (ahead, behind int) {
	if w.Mirrored {
		return sumRoom(w.Ahead, nodes, -1), sumRoom(w.Behind, nodes, 1)
	}
	return Room(w.Ahead, nodes), Room(w.Behind, nodes)
}

// Room returns the least amount by which any of the gaps is exceeded.
func Room(gaps []Gap, nodes []int) int {
	room := nodes[gaps[0].To] - nodes[gaps[0].From] - gaps[0].Min
	for _, gap := range gaps[1:] {
		room = min(room, nodes[gap.To]-nodes[gap.From]-gap.Min)
	}
	return room
}

func sumRoom(gaps []Gap, nodes []int, sign int) int {
	room := sign*(nodes[gaps[0].To]+nodes[gaps[0].From]) - gaps[0].Min
	for _, gap := range gaps[1:] {
		room = min(room, sign*(nodes[gap.To]+nodes[gap.From])-gap.Min)
	}
	return room
}
