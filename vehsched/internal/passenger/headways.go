package passenger

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// windowUse says that a window depends on some of a span of one chain's events.
type windowUse struct {
	window int
	span
}

// addWindows takes over the network's headways, with events in place of nodes.
func (l *layout) addWindows(n *network.Network) {
	var eventOf []int
	for i := range n.Chains {
		for _, event := range n.Chains[i].NodeEvents() {
			eventOf = append(eventOf, l.chains[i].first+event)
		}
	}
	l.windowsOf = make([][]windowUse, len(l.chains))
	for i, w := range n.Windows {
		w.Ahead, w.Behind = slices.Clone(w.Ahead), slices.Clone(w.Behind)
		for _, gaps := range [][]network.Gap{w.Ahead, w.Behind} {
			for k := range gaps {
				gaps[k].From, gaps[k].To = eventOf[gaps[k].From], eventOf[gaps[k].To]
				l.useWindow(i, gaps[k].From)
				l.useWindow(i, gaps[k].To)
			}
		}
		l.windows = append(l.windows, w)
	}
}

func (l *layout) useWindow(window, event int) {
	uses := &l.windowsOf[l.chainOf[event]]
	if len(*uses) == 0 || (*uses)[len(*uses)-1].window != window {
		*uses = append(*uses, windowUse{window, span{event, event + 1}})
	}
	use := &(*uses)[len(*uses)-1]
	use.first, use.end = min(use.first, event), max(use.end, event+1)
}

// headways sums the time by which a timetable breaks its headways, as it changes.
type headways struct {
	*timetable
	breaches []int // by window
	total    int

	old      []oldTime
	oldTotal int
	work     int64
}

func (h *headways) reset() {
	h.breaches, h.total = h.breaches[:0], 0
	for i := range h.windows {
		h.breaches = append(h.breaches, h.breach(&h.windows[i]))
		h.total += h.breaches[i]
	}
}

// update measures again after the events of the spans have moved.
func (h *headways) update(spans []span) {
	h.old, h.oldTotal = h.old[:0], h.total
	for _, s := range spans {
		for _, use := range h.windowsOf[h.chainOf[s.first]] {
			if use.end <= s.first || s.end <= use.first {
				continue
			}
			if before, now := h.breaches[use.window], h.breach(&h.windows[use.window]); now != before {
				h.old = append(h.old, oldTime{use.window, before})
				h.breaches[use.window], h.total = now, h.total+now-before
			}
		}
	}
}

// undo takes back the last update.
func (h *headways) undo() {
	for _, old := range h.old {
		h.breaches[old.index] = old.time
	}
	h.total = h.oldTotal
}

// breach returns the time that a window lacks in the better of the two nearest
// orders of its trips.
func (h *headways) breach(w *network.Window) int {
	h.work += int64(1 + (len(w.Ahead)+len(w.Behind))/4)
	ahead, behind := network.Room(w.Ahead, h.time), network.Room(w.Behind, h.time)
	spare := model.Mod(ahead, w.Period)
	lacking := max(0, spare-ahead-behind)
	return min(lacking, w.Period-spare+max(0, lacking-w.Period))
}
