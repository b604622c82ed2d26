package delay

import (
	"math"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// horizon is how long after a late departure an arrival still counts.
const horizon = 24 * time.Hour

// graph is a timetable's events, numbered trip by trip, with the arcs that a delay can pass.
type graph struct {
	m       *model.Model
	period  int32
	delay   float64 // in units
	absorbs int32   // the least slack that a delay does not pass
	horizon int32
	// lenient gives a broken headway no slack. By the definition the two trips count as almost a
	// period apart, which a search would take for a gain.
	lenient bool

	events   []event
	first    []int32 // by trip, and then the number of events
	turns    []turn  // after each trip
	reserves []int32 // of those
	// leads and follows list, by event, the headways that it is ahead of and behind.
	leads, follows [][]*headway
	work           int64
}

type event struct {
	arcs  []arc // to other trips
	clock int32 // its time, in [0, period)
	// took and least are the run or dwell that follows it. A trip's last event has none.
	took, least int32
	trip        int32
	last        bool
}

type arc struct{ to, slack, length int32 }

// turn leads to a trip, after a wait beyond the turnaround. The wait is negative if the vehicle is late.
type turn struct{ next, wait int32 }

// headway keeps each event behind at least some time after each one ahead.
type headway struct {
	ahead, behind []int32
	least         int32
}

func newGraph(m *model.Model, delay time.Duration) *graph {
	g := &graph{m: m, period: int32(m.Period), horizon: int32(horizon / m.Source.Unit()), turns: make([]turn, len(m.Trips))}
	g.delay = delay.Seconds() / m.Source.Unit().Seconds()
	g.absorbs = int32(math.Ceil(g.delay))
	for trip := range m.Trips {
		g.first = append(g.first, int32(len(g.events)))
		for _, leg := range m.RouteOf(trip).Legs {
			g.events = append(g.events, event{least: int32(leg.Run.Min), trip: int32(trip)}, event{least: int32(leg.Dwell.Min), trip: int32(trip)})
		}
		g.events[len(g.events)-1].last = true
		g.reserves = append(g.reserves, int32(m.Reserve(m.Trips[trip].Route)))
	}
	g.first = append(g.first, int32(len(g.events)))
	g.addHeadways()
	return g
}

func (g *graph) addHeadways() {
	m := g.m
	g.leads = make([][]*headway, len(g.events))
	g.follows = make([][]*headway, len(g.events))
	entering := make([][]int32, 2*len(m.Tracks))
	leaving := make([][]int32, 2*len(m.Tracks))
	departing := make([][]int32, len(m.Stops))
	for trip := range m.Trips {
		for i, leg := range m.RouteOf(trip).Legs {
			way := m.Way(leg)
			departure := g.first[trip] + int32(2*i)
			entering[way] = append(entering[way], departure)
			leaving[way] = append(leaving[way], departure+1)
			departing[leg.From] = append(departing[leg.From], departure)
		}
	}
	for way := range entering {
		switch track := m.Tracks[way/2]; {
		case track.Single:
			g.addHeadway(leaving[way], entering[way], track.Headway)
		case track.Headway > 0 && !track.Overtaking:
			g.addHeadway(leaving[way], leaving[way], track.Headway)
			fallthrough
		case track.Headway > 0:
			g.addHeadway(entering[way], entering[way], track.Headway)
		}
	}
	for stop, departures := range departing {
		if m.Stops[stop].Headway > 0 {
			g.addHeadway(departures, departures, m.Stops[stop].Headway)
		}
	}
}

func (g *graph) addHeadway(ahead, behind []int32, least int) {
	h := &headway{ahead, behind, int32(least)}
	for _, e := range ahead {
		g.leads[e] = append(g.leads[e], h)
	}
	for _, e := range behind {
		g.follows[e] = append(g.follows[e], h)
	}
}

// load takes a schedule's times and turns, and finds all arcs.
func (g *graph) load(s *model.Schedule) {
	for trip, times := range s.Times {
		g.setTimes(trip, times)
		g.turns[trip] = turn{int32(s.Next[trip]), int32(g.m.Wait(s.Times, trip, s.Next[trip]))}
	}
	for e := range g.events {
		g.findArcs(int32(e))
	}
}

func (g *graph) setTimes(trip int, times []int) {
	events := g.events[g.first[trip]:g.first[trip+1]]
	for i, time := range times {
		events[i].clock = int32(model.Mod(time, int(g.period)))
		if i > 0 {
			events[i-1].took = lengthOf(time - times[i-1])
		}
	}
}

// lengthOf keeps a run or dwell within 32 bits, and forwards in time, whatever a file says.
func lengthOf(units int) int32 {
	return int32(min(max(units, 0), 2*lineplan.MaxDuration))
}

// findArcs lists an event's arcs to other trips, as far as a delay can pass them.
func (g *graph) findArcs(from int32) {
	e := &g.events[from]
	e.arcs = e.arcs[:0]
	if e.last {
		t := g.turns[e.trip]
		slack := g.turnSlack(e.trip, t)
		if slack < g.absorbs {
			e.arcs = append(e.arcs, arc{g.first[t.next], slack, int32(g.m.RouteOf(int(e.trip)).Turnaround) + max(t.wait, 0)})
		}
	}
	for _, h := range g.leads[from] {
		for _, to := range h.behind {
			slack := g.headwaySlack(h, e.clock, g.events[to].clock, from == to)
			if slack < g.absorbs {
				e.arcs = append(e.arcs, arc{to, slack, h.least + slack})
			}
		}
		g.work += int64(1 + len(h.behind)/4)
	}
}

func (g *graph) turnSlack(trip int32, t turn) int32 {
	slack := g.reserves[trip] + max(t.wait, 0)
	if g.lenient && slack >= g.period && t.wait < g.period {
		return 0 // without the reserve, the plan would be read as turning a period sooner
	}
	return slack
}

// headwaySlack takes the times of two events on the clock. An event follows itself a period later.
func (g *graph) headwaySlack(h *headway, ahead, behind int32, same bool) int32 {
	gap := behind - ahead
	if gap < 0 || same {
		gap += g.period
	}
	switch {
	case gap >= h.least && !same:
		return gap - h.least
	case gap < h.least && g.lenient:
		return 0
	}
	return int32(model.Mod(int(gap-h.least), int(g.period)))
}
