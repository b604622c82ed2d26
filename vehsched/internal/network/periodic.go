package network

import (
	"errors"
	"slices"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Periodic is the paper's event-activity network for given turns: drive, wait,
// headway and circulation activities, where weighted slack is vehicle time.
//
// A ban on overtaking and a single track tie four events together, which no
// activity can. So runs on such tracks keep the duration that they have in
// the schedule that the network was made from. So do the options of choices, and
// which lines are changed.
type Periodic struct {
	Network pesp.Network
	Start   []int // that schedule's timetable

	net   *Network
	first []int // by chain: its first event
	zero  int   // the event of the clock's zero, or model.None
	// leading is by event: the drive or wait activity that ends there, if any.
	leading []pesp.Activity
}

// CheckPeriodic fails if a model has a requirement that no activities can express.
func CheckPeriodic(m *model.Model) error {
	switch {
	case m.Requires(model.Symmetry):
		return errors.New("a periodic network cannot express symmetry, which ties sums of times")
	case m.Requires(model.Platforms):
		return errors.New("a periodic network cannot express platforms, which tie many trips at once")
	}
	return nil
}

// Periodic builds that network from a valid schedule.
func (n *Network) Periodic(s *model.Schedule) (*Periodic, error) {
	m := n.Model
	if err := CheckPeriodic(m); err != nil {
		return nil, err
	}
	p := &Periodic{net: n, zero: model.None, Network: pesp.Network{Period: m.Period}}
	for i := range n.Chains {
		p.addChain(&n.Chains[i], s.Times[n.Chains[i].FirstTrip])
	}
	for _, at := range n.meetings() {
		p.addHeadway(at)
	}
	for trip, next := range s.Next {
		least := m.RouteOf(trip).Turnaround + n.shift(trip) - n.shift(next)
		last := p.first[n.ChainOf[trip]] + len(s.Times[trip]) - 1
		p.add(pesp.Activity{From: last, To: p.first[n.ChainOf[next]], Lower: least, Upper: least + m.LongestWait(trip), Weight: 1})
	}
	err := p.addRequirements(n.NodeTimes(s.Times))
	p.Network.Events = len(p.Start)
	return p, err
}

// addRequirements states each window that no meeting stands for, pair of gaps by pair.
func (p *Periodic) addRequirements(nodes []int) error {
	n := p.net
	var eventOf []int // by node
	for i, chain := range n.Chains {
		for event, point := range chain.points {
			if point.Node == len(eventOf) {
				eventOf = append(eventOf, p.first[i]+event)
			}
		}
	}
	if n.Zero != model.None {
		p.zero = len(p.Start)
		eventOf, p.Start = append(eventOf, p.zero), append(p.Start, 0)
	}
	for _, w := range slices.Concat(n.Windows[n.meetingWindows:], n.Kept(nodes)) {
		paired := func(ahead, behind Gap) bool { return ahead.From == behind.To && ahead.To == behind.From }
		if w.Mirrored || !slices.EqualFunc(w.Ahead, w.Behind, paired) {
			return errors.New("a periodic network cannot express one of the requirements")
		}
		for i, gap := range w.Ahead {
			p.addRepeating(eventOf[gap.From], eventOf[gap.To], gap.Min, -w.Behind[i].Min, w.Period)
		}
	}
	return nil
}

// addRepeating asks that the time between two events lie in a range, modulo a divisor of the
// period. Each activity rules out one of the forbidden stretches.
func (p *Periodic) addRepeating(from, to, low, high, period int) {
	for shift := 0; shift < p.Network.Period; shift += period {
		p.add(pesp.Activity{From: from, To: to, Lower: low + shift, Upper: high + shift + p.Network.Period - period})
	}
}

func (p *Periodic) add(a pesp.Activity) {
	p.Network.Activities = append(p.Network.Activities, a)
}

func (p *Periodic) addChain(chain *Chain, times []int) {
	m, first := p.net.Model, len(p.Start)
	p.first = append(p.first, first)
	for event, bounds := range chain.EventBounds() {
		a := pesp.Activity{From: first + event - 1, To: first + event, Lower: bounds.Min, Upper: bounds.Max, Weight: float64(chain.Trips)}
		if track := m.Tracks[m.Routes[chain.Route].Legs[event/2].Track]; event%2 == 1 && (track.Single || !track.Overtaking) {
			a.Lower = times[event] - times[event-1]
			a.Upper = a.Lower
		}
		p.Start, p.leading = append(p.Start, model.Mod(times[event], m.Period)), append(p.leading, a)
		if event > 0 {
			p.add(a)
		}
	}
}

func (p *Periodic) addHeadway(at meeting) {
	from, to := p.first[at.a.chain]+at.a.event, p.first[at.b.chain]+at.b.event
	runA, runB := p.leading[from+1].Lower, p.leading[to+1].Lower
	low, high := at.clearance()
	switch at.kind {
	case inOrder:
		low, high = low+max(0, runA-runB), high+min(0, runA-runB)
	case oneAtATime:
		low, high = low+runA, high-runB
	case departures:
	}
	p.addRepeating(from, to, low, high, at.period)
}

// Times unrolls a timetable of the network along the trips.
func (p *Periodic) Times(clock []int) model.Times {
	m := p.net.Model
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		first := p.first[p.net.ChainOf[trip]]
		now := clock[first] + p.net.shift(trip)
		if p.zero != model.None {
			now -= clock[p.zero]
		}
		times[trip] = append(times[trip], now)
		for _, a := range p.leading[first+1 : first+2*len(m.RouteOf(trip).Legs)] {
			now += a.Lower + model.Mod(clock[a.To]-clock[a.From]-a.Lower, m.Period)
			times[trip] = append(times[trip], now)
		}
	}
	return times
}
