package ean

import (
	"container/heap"
	"context"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Load adds the passengers of the demand to the weights of the activities on
// their shortest routes, with every activity at its lower bound. It is how
// weights arise before there is a timetable.
func (n *Network) Load(ctx context.Context, demand *lineplan.Demand) error {
	r := newRouter(n, demand.ChangePenalty)
	var origins []string
	flowsFrom := map[string][]lineplan.Flow{}
	for _, flow := range demand.Flows {
		if flowsFrom[flow.Origin] == nil {
			origins = append(origins, flow.Origin)
		}
		flowsFrom[flow.Origin] = append(flowsFrom[flow.Origin], flow)
	}
	for _, origin := range origins {
		if err := ctx.Err(); err != nil {
			return err
		}
		firstArrivals := r.search(origin)
		for _, flow := range flowsFrom[origin] {
			if arrival, reached := firstArrivals[flow.Destination]; reached {
				for a := r.via[arrival]; a != nil; a = r.via[a.From] {
					a.Weight += flow.Passengers
				}
			}
		}
	}
	return nil
}

type router struct {
	*Network
	penalty  int
	leaving  [][]*Activity
	distance []int
	via      []*Activity
}

func newRouter(n *Network, penalty int) *router {
	events := len(n.Events)
	r := &router{n, penalty, make([][]*Activity, events), make([]int, events), make([]*Activity, events)}
	for i := range n.Activities {
		if a := &n.Activities[i]; a.Type == Drive || a.Type == Wait || a.Type == Change {
			r.leaving[a.From] = append(r.leaving[a.From], a)
		}
	}
	return r
}

// search is Dijkstra's. It returns the nearest arrival at each stop.
func (r *router) search(origin string) map[string]int {
	var open labels
	for i, event := range r.Events {
		r.distance[i], r.via[i] = math.MaxInt, nil
		if event.Type == Departure && event.Stop == origin {
			r.distance[i], open = 0, append(open, label{event: i})
		}
	}
	firstArrivals := map[string]int{}
	for len(open) > 0 {
		nearest := open[0]
		if heap.Pop(&open); nearest.distance > r.distance[nearest.event] {
			continue
		}
		event := &r.Events[nearest.event]
		if _, reached := firstArrivals[event.Stop]; !reached && event.Type == Arrival {
			firstArrivals[event.Stop] = nearest.event
		}
		for _, a := range r.leaving[nearest.event] {
			distance := nearest.distance + max(a.Lower, 0)
			if a.Type == Change {
				distance += r.penalty
			}
			if distance < r.distance[a.To] {
				r.distance[a.To], r.via[a.To] = distance, a
				open = append(open, label{distance, a.To})
				heap.Fix(&open, len(open)-1)
			}
		}
	}
	return firstArrivals
}

type label struct{ distance, event int }

// labels is a heap whose user reads the top and appends for itself, so that no
// label is boxed.
type labels []label

func (l *labels) Len() int           { return len(*l) }
func (l *labels) Less(i, j int) bool { return (*l)[i].distance < (*l)[j].distance }
func (l *labels) Swap(i, j int)      { (*l)[i], (*l)[j] = (*l)[j], (*l)[i] }
func (l *labels) Push(any)           {}
func (l *labels) Pop() any {
	*l = (*l)[:len(*l)-1]
	return nil
}
