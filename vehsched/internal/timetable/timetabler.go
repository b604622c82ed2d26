package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// Timetabler makes problems on one network. It is safe for concurrent use.
type Timetabler struct {
	Net       *network.Network
	windows   []window
	choices   [][][]window
	unchanged [][]window
	mirrored  bool
	size      int64
}

// window is a network's window in the solver's terms.
type window struct {
	period        int
	ahead, behind []exact.Gap
}

// New prepares a network for the exact solver.
func New(net *network.Network) *Timetabler {
	t := &Timetabler{Net: net, size: int64(net.Nodes)}
	t.windows = t.convert(net.Windows)
	for _, choice := range net.Choices {
		var options [][]window
		for _, option := range choice.Options {
			options = append(options, t.convert(option))
		}
		t.choices = append(t.choices, options)
	}
	for _, windows := range net.Unchanged {
		t.unchanged = append(t.unchanged, t.convert(windows))
	}
	return t
}

func (t *Timetabler) convert(windows []network.Window) []window {
	converted := make([]window, len(windows))
	for i, w := range windows {
		converted[i], t.mirrored = windowOf(w), t.mirrored || w.Mirrored
		t.size += int64(len(w.Ahead) + len(w.Behind))
	}
	return converted
}

func windowOf(w network.Window) window {
	inB := func(node int) exact.Time {
		if w.Mirrored {
			return negated(exact.Time(node))
		}
		return exact.Time(node)
	}
	own := window{w.Period, make([]exact.Gap, len(w.Ahead)), make([]exact.Gap, len(w.Behind))}
	for i, gap := range w.Ahead {
		own.ahead[i] = exact.Gap{From: exact.Time(gap.From), To: inB(gap.To), Min: gap.Min}
	}
	for i, gap := range w.Behind {
		own.behind[i] = exact.Gap{From: inB(gap.From), To: exact.Time(gap.To), Min: gap.Min}
	}
	return own
}

// The work of stating a problem, and of reading a solution.
const (
	workPerNodeOrGap = 25
	workPerTurn      = 100
	workPerClause    = 20
	workPerValue     = 4
)

// SetupWork returns the least work that stating any problem takes.
func (t *Timetabler) SetupWork() int64 {
	return workPerNodeOrGap * t.size
}

// at returns a window's gaps for one offset.
func (w window) at(k int) []exact.Gap {
	gaps := slices.Concat(w.ahead, w.behind)
	for i := range gaps {
		if i < len(w.ahead) {
			gaps[i].Min += k * w.period
		} else {
			gaps[i].Min -= k * w.period
		}
	}
	return gaps
}
