package passenger

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const unreached = math.MaxInt

// Travel is what a timetable means for the demand.
type Travel struct {
	Total      float64 // time and change penalties of all who have a path
	Passengers float64
	Unserved   float64 // passengers with no path
}

// TravelTime routes the model's demand. A trip without times, such as that of a
// new line in today's timetable, carries nobody. Times must not run backwards.
func TravelTime(m *model.Model, times model.Times) Travel {
	travel, _ := Route(context.Background(), m, times)
	return travel
}

// Route is TravelTime that can be cancelled, and then reports false.
func Route(ctx context.Context, m *model.Model, times model.Times) (Travel, bool) {
	r := newRouter(demandOn(m, func(trip int) bool { return times[trip] != nil }))
	r.setTimes(times)
	return r.route(ctx, nil)
}

// router finds quickest paths. Leg i has two nodes: 2i is the platform just as
// it departs, and 2i+1 its arrival. The platform nodes of a stop form a ring in
// clock order, so that every node has two arcs, however many changes there are.
type router struct {
	*Demand
	arcs       [][2]arc
	departures [][]int32 // by stop, the legs to board, in clock order
	clock      []int     // of each leg's departure
	distance   []int
	previous   []int32
	arrival    []int32 // by stop: the first arrival, or wanted, or model.None
	queue      radixQueue
	work       int64
}

// wanted marks a destination that is yet to be reached.
const wanted = -2

type arc struct {
	to     int32 // or model.None
	length int
}

func newRouter(d *Demand) *router {
	nodes := 2 * len(d.legs)
	r := &router{
		Demand: d, arcs: make([][2]arc, nodes), clock: make([]int, len(d.legs)),
		distance: make([]int, nodes), previous: make([]int32, nodes),
		departures: make([][]int32, len(d.m.Stops)), arrival: make([]int32, len(d.m.Stops)),
	}
	for i, leg := range d.legs {
		if leg.boardAt != model.None {
			r.departures[leg.boardAt] = append(r.departures[leg.boardAt], int32(i))
		}
	}
	return r
}

// setTimes builds the arcs of a timetable.
func (r *router) setTimes(times model.Times) {
	r.link(times, r.m.Period)
}

func (r *router) link(times model.Times, period int) {
	for i, leg := range r.legs {
		r.clock[i] = model.Mod(times[leg.trip][2*leg.index], period)
	}
	for _, ring := range r.departures {
		slices.SortFunc(ring, func(a, b int32) int { return cmp.Or(r.clock[a]-r.clock[b], int(a-b)) })
		for k, leg := range ring {
			next := ring[(k+1)%len(ring)]
			r.arcs[2*leg][1] = arc{2 * next, r.clock[next] - r.clock[leg] + (k+1)/len(ring)*period}
		}
	}
	for i, leg := range r.legs {
		events := times[leg.trip][2*leg.index:]
		r.arcs[2*i][0] = arc{int32(2*i + 1), events[1] - events[0]}
		r.arcs[2*i+1] = [2]arc{{to: model.None}, r.change(leg.alightAt, events[1], period)}
		if !leg.last {
			r.arcs[2*i+1][0] = arc{int32(2*i + 3), events[3] - events[1]}
		}
	}
	r.work += 15 * int64(len(r.legs))
}

// change returns the arc from an arrival to the first departure within reach.
func (r *router) change(stop, arrival, period int) arc {
	if stop == model.None || len(r.departures[stop]) == 0 {
		return arc{to: model.None}
	}
	ring, ready := r.departures[stop], model.Mod(arrival+r.transfer[stop], period)
	k, _ := slices.BinarySearchFunc(ring, ready, func(leg int32, t int) int { return r.clock[leg] - t })
	leg := ring[k%len(ring)]
	return arc{2 * leg, r.transfer[stop] + model.Mod(r.clock[leg]-ready, period) + r.penalty}
}

// route sends every flow on a quickest path, and tells found, if given, the node
// where that ends, while previous still holds it. It reports false if cancelled.
func (r *router) route(ctx context.Context, found func(flow int, node int32)) (Travel, bool) {
	travel := Travel{Passengers: r.passengers, Unserved: r.offNetwork}
	for _, origin := range r.origins {
		if ctx.Err() != nil {
			return travel, false
		}
		r.search(r.flows[origin.first:origin.end])
		for i := origin.first; i < origin.end; i++ {
			f := r.flows[i]
			node := r.arrival[f.destination]
			if node == wanted {
				travel.Unserved += f.passengers
				continue
			}
			travel.Total += float64(f.passengers * float64(r.distance[node]))
			if found != nil {
				found(i, node)
			}
		}
	}
	return travel, true
}

// start clears the labels and puts the passengers on the origin's platforms.
func (r *router) start(flows []flow) {
	for i := range r.distance {
		r.distance[i] = unreached
	}
	for i := range r.arrival {
		r.arrival[i] = model.None
	}
	for _, f := range flows {
		r.arrival[f.destination] = wanted
	}
	r.queue.reset()
	for _, leg := range r.departures[flows[0].origin] {
		r.distance[2*leg], r.previous[2*leg] = 0, model.None
		r.queue.push(label{0, 2 * leg})
	}
	r.work += int64(len(r.distance)/16 + len(flows))
}

// search is Dijkstra's algorithm for the flows of one origin.
func (r *router) search(flows []flow) {
	r.start(flows)
	for left := len(flows); left > 0 && r.queue.filled != 0; {
		at := r.queue.pop()
		if at.distance > r.distance[at.node] {
			continue
		}
		r.work += 4
		if at.node&1 == 1 {
			if stop := r.legs[at.node/2].alightAt; stop != model.None && r.arrival[stop] == wanted {
				r.arrival[stop] = at.node
				left--
			}
		}
		for _, a := range &r.arcs[at.node] {
			if distance := at.distance + a.length; a.to != model.None && distance < r.distance[a.to] {
				r.distance[a.to], r.previous[a.to] = distance, at.node
				r.queue.push(label{distance, a.to})
			}
		}
	}
}
