package network

import (
	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Periodic is the paper's event-activity network for given turns: drive, wait,
// headway and circulation activities, where weighted slack is vehicle time.
//
// A ban on overtaking and a single track tie four events together, which no
// activity can. So runs on such tracks keep the duration that they have in
// the schedule that the network was made from.
type Periodic struct {
	Network pesp.Network
	Start   []int // that schedule's timetable

	net   *Network
	first []int // by chain: its first event
	// leading is by event: the drive or wait activity that ends there, if any.
	leading []pesp.Activity
}

// Periodic builds that network from a valid schedule.
func (n *Network) Periodic(s *model.Schedule) *Periodic {
	m := n.Model
	p := &Periodic{net: n, Network: pesp.Network{Period: m.Period}}
	for i := range n.Chains {
		p.addChain(&n.Chains[i], s.Times[n.Chains[i].FirstTrip])
	}
	for _, at := range n.meetings() {
		p.addHeadway(at)
	}
	for trip, next := range s.Next {
		least := m.RouteOf(trip).Turnaround + n.shift(trip) - n.shift(next)
		last := p.first[n.ChainOf[trip]] + len(s.Times[trip]) - 1
		p.add(pesp.Activity{From: last, To: p.first[n.ChainOf[next]], Lower: least, Upper: least + m.Period - 1, Weight: 1})
	}
	p.Network.Events = len(p.Start)
	return p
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
	// Each activity rules out one of the forbidden stretches, which repeat within the period.
	for shift := 0; shift < p.Network.Period; shift += at.period {
		p.add(pesp.Activity{From: from, To: to, Lower: low + shift, Upper: high + shift + p.Network.Period - at.period})
	}
}

// Times unrolls a timetable of the network along the trips.
func (p *Periodic) Times(clock []int) model.Times {
	m := p.net.Model
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		first := p.first[p.net.ChainOf[trip]]
		now := clock[first] + p.net.shift(trip)
		times[trip] = append(times[trip], now)
		for _, a := range p.leading[first+1 : first+2*len(m.RouteOf(trip).Legs)] {
			now += a.Lower + model.Mod(clock[a.To]-clock[a.From]-a.Lower, m.Period)
			times[trip] = append(times[trip], now)
		}
	}
	return times
}
