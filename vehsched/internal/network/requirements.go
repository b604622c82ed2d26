package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// addRequirements states each requirement on times. Like the headways, the
// windows name events until contract has run.
func (n *Network) addRequirements() {
	for _, r := range n.Model.Requirements {
		n.markNamed(r)
		switch r.Kind {
		case model.FixedTime, model.Connection, model.Activity:
			n.addTie(r)
		case model.Symmetry:
			n.addSymmetry(r)
		case model.MaxShift:
			for _, s := range r.From {
				n.Windows = append(n.Windows, n.nearToday(s.Route, r.Range.Max)...)
			}
		case model.MaxChanged:
			n.MostChanged = min(n.MostChanged, r.Range.Max)
		case model.Platforms:
			n.addStation(r)
		case model.Interval: // one of the places
		case model.OnlyTurn, model.NeverTurn, model.MaxTurn: // conditions of the Terminals
		}
	}
	if n.Model.Today != nil {
		n.addUnchanged()
	}
}

func (n *Network) markNamed(r model.Requirement) {
	for _, s := range slices.Concat(r.From, r.To) {
		if s.Repetition != model.All {
			n.name(s.Route)
		}
	}
}

func (n *Network) name(route int) {
	first, end := n.Model.TripsOf(model.Selection{Route: route, Repetition: model.All})
	for trip := first; trip < end; trip++ {
		n.Chains[n.ChainOf[trip]].Named = end-first > 1
	}
}

// uses returns the selected events by chain.
func (n *Network) uses(selections []model.Selection) []use {
	var uses []use
	for _, s := range selections {
		first, end := n.Model.TripsOf(s)
		for trip := first; trip < end; trip += n.Chains[n.ChainOf[trip]].Trips {
			u := use{n.ChainOf[trip], s.Event, model.All}
			if s.Repetition != model.All {
				u.trip = trip
			}
			uses = append(uses, u)
		}
	}
	return uses
}

// require asks that all windows of at least one option hold.
func (n *Network) require(options [][]Window) {
	if len(options) == 1 {
		n.Windows = append(n.Windows, options[0]...)
	} else {
		n.Choices = append(n.Choices, Choice{options})
	}
}

// addTie states that the time between some pair of events lies in a range. All
// pairs of two even routes are one window, whose period is that of their pattern.
func (n *Network) addTie(r model.Requirement) {
	var options [][]Window
	always := false
	add := func(a, b use, period, offset int) {
		always = always || r.Range.Max-r.Range.Min >= period-1
		options = append(options, []Window{{
			A: a.chain, B: b.chain, Period: period, Required: true,
			Ahead: []Gap{{a.event, b.event, r.Range.Min - offset}}, Behind: []Gap{{b.event, a.event, offset - r.Range.Max}},
		}})
	}
	for _, b := range n.uses(r.To) {
		if r.From == nil {
			first, end := n.distinctTrips(b)
			for trip := first; trip < end; trip++ {
				add(use{chain: Origin}, b, n.cycle(b), n.shift(trip))
			}
		}
		for _, a := range n.uses(r.From) {
			period := model.GCD(n.cycle(a), n.cycle(b))
			for _, offset := range n.offsets(nil, a, b, period) {
				add(a, b, period, offset)
			}
		}
	}
	if !always {
		n.require(options)
	}
}

// course ties two chains event by event, each pair round the clock.
type course struct {
	a, b     int
	mirrored bool
	pairs    []pair
}

// pair asks that the time from an event of one chain to one of the other lie in a range.
type pair struct {
	from, to int
	within   lineplan.Duration
	// drift bounds how much greater that time is than at the pair before.
	drift lineplan.Duration
}

// windows makes one window of each run of pairs in which the number of periods
// at one pair settles that at the next.
func (c course) windows(period int) []Window {
	var windows []Window
	laps := 0
	for i, p := range c.pairs {
		settled := false
		if i > 0 {
			before := c.pairs[i-1].within
			least := model.CeilDiv(before.Min+p.drift.Min-p.within.Max, period)
			laps, settled = laps+least, least == model.FloorDiv(before.Max+p.drift.Max-p.within.Min, period)
		}
		if !settled {
			laps = 0
			windows = append(windows, Window{A: c.a, B: c.b, Period: period, Mirrored: c.mirrored, Required: true})
		}
		w := &windows[len(windows)-1]
		w.Ahead = append(w.Ahead, Gap{p.from, p.to, p.within.Min + laps*period})
		w.Behind = append(w.Behind, Gap{p.to, p.from, -p.within.Max - laps*period})
	}
	return windows
}

// NamesClockTimes reports whether some requirement ties an event to a time on the clock. Symmetry does not.
func (n *Network) NamesClockTimes() bool {
	return n.Unchanged != nil || slices.ContainsFunc(n.Model.Requirements, func(r model.Requirement) bool {
		return r.Kind == model.FixedTime || r.Kind == model.Activity && r.From == nil
	})
}
