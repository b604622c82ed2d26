package model

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// requirementResolver replaces the names in a line plan's requirements.
type requirementResolver struct {
	*resolver
	routeIndex map[string]int // by name, such as "2/forward"
	resolved   []Requirement
}

func (r *resolver) requirements() []Requirement {
	q := requirementResolver{resolver: r}
	q.addTimes()
	q.addTurns()
	q.addSymmetry()
	q.addStops()
	return q.resolved
}

func (q *requirementResolver) add(r Requirement) {
	r.From, r.To = q.tidy(r.From), q.tidy(r.To)
	q.resolved = append(q.resolved, r)
}

func (q *requirementResolver) addTimes() {
	for i, fixed := range q.Source.FixedTimes {
		stop := q.stopIndex[fixed.Stop]
		q.add(Requirement{
			Kind: FixedTime, Entry: i, Stop: stop, Range: *cmp.Or(fixed.Arrival, fixed.Departure),
			To: q.at(stop, fixed.Arrival != nil, fixed.Trips),
		})
	}
	for i, c := range q.Source.Connections {
		stop := q.stopIndex[c.Stop]
		q.add(Requirement{Kind: Connection, Entry: i, Stop: stop, Range: c.Wait, From: q.at(stop, true, c.From), To: q.at(stop, false, c.To)})
	}
	for i, interval := range q.Source.Intervals {
		stop := q.stopIndex[interval.Stop]
		q.add(Requirement{Kind: Interval, Entry: i, Stop: stop, Range: exactly(interval.AtLeast), From: q.at(stop, false, interval.Trips...)})
	}
	for i, a := range q.Source.Activities {
		r := Requirement{Kind: Activity, Entry: i, Stop: None, Range: a.Time, To: q.event(a.To)}
		if a.From != nil {
			r.From = q.event(*a.From)
		}
		q.add(r)
	}
}

func (q *requirementResolver) addTurns() {
	for i, turn := range q.Source.Turns {
		r := Requirement{Kind: OnlyTurn, Entry: i, From: q.named(turn.From), To: q.named(turn.Only...)}
		if len(turn.Only) == 0 {
			r.Kind, r.To = NeverTurn, q.named(turn.Never...)
		}
		for _, from := range r.From {
			r.Stop = q.Terminals[q.Routes[from.Route].To].Stop
		}
		q.add(r)
	}
}

func (q *requirementResolver) addSymmetry() {
	for index, route := range q.Routes {
		if axis := q.Source.Lines[route.Line].Symmetry; axis != nil && route.Opposite > index {
			q.add(Requirement{
				Kind: Symmetry, Entry: route.Line, Stop: None, Range: exactly(int(math.Round(2 * *axis))),
				From: []Selection{{Route: index, Repetition: All}}, To: []Selection{{Route: route.Opposite, Repetition: All}},
			})
		}
	}
}

func (q *requirementResolver) addStops() {
	var ending [][]Selection // by stop
	for i, entry := range q.Source.Stops {
		stop, used := q.stopIndex[entry.ID]
		if !used || entry.MaxTurn == nil && entry.Platforms == nil {
			continue
		}
		if ending == nil {
			ending = q.endings()
		}
		if entry.MaxTurn != nil && ending[stop] != nil {
			q.add(Requirement{Kind: MaxTurn, Entry: i, Stop: stop, Range: exactly(*entry.MaxTurn), From: ending[stop]})
		}
		if entry.Platforms != nil {
			q.add(Requirement{Kind: Platforms, Entry: i, Stop: stop, Range: exactly(*entry.Platforms), From: ending[stop]})
		}
	}
}

func (q *requirementResolver) endings() [][]Selection {
	ending := make([][]Selection, len(q.Stops))
	for index, route := range q.Routes {
		stop := q.Terminals[route.To].Stop
		ending[stop] = append(ending[stop], Selection{Route: index, Repetition: All})
	}
	return ending
}

func exactly(value int) lineplan.Duration {
	return lineplan.Duration{Min: value, Max: value}
}

// named returns the first departures of the trips that have these names.
func (q *requirementResolver) named(names ...string) []Selection {
	if q.routeIndex == nil {
		q.routeIndex = make(map[string]int, len(q.Routes))
		for index := range q.Routes {
			q.routeIndex[q.RouteName(index)] = index
		}
	}
	var found []Selection
	for _, name := range names {
		if route, known := q.routeIndex[name]; known {
			found = append(found, Selection{Route: route, Repetition: All})
			continue
		}
		slash := strings.LastIndexByte(name, '/')
		repetition, _ := strconv.Atoi(name[slash+1:])
		if route, known := q.routeIndex[name[:max(slash, 0)]]; known && repetition >= 1 && repetition <= q.Routes[route].Frequency {
			found = append(found, Selection{Route: route, Repetition: repetition - 1})
		}
	}
	return found
}

// at returns every arrival, or every departure, of the named trips at a stop.
func (q *requirementResolver) at(stop int, arrivals bool, names ...string) []Selection {
	var found []Selection
	for _, s := range q.named(names...) {
		for i, leg := range q.Routes[s.Route].Legs {
			if arrivals && leg.To == stop {
				found = append(found, Selection{s.Route, s.Repetition, 2*i + 1})
			} else if !arrivals && leg.From == stop {
				found = append(found, Selection{s.Route, s.Repetition, 2 * i})
			}
		}
	}
	return found
}

func (q *requirementResolver) event(e lineplan.Event) []Selection {
	found := q.named(e.Trips)
	for i := range found {
		found[i].Event = 2 * (e.Call - 1)
		if e.Arrival {
			found[i].Event--
		}
	}
	return found
}

// tidy selects each event once, and by its route where all repetitions are selected.
func (q *requirementResolver) tidy(selections []Selection) []Selection {
	selections = slices.Clone(selections)
	slices.SortFunc(selections, func(a, b Selection) int {
		return cmp.Or(a.Route-b.Route, a.Event-b.Event, a.Repetition-b.Repetition)
	})
	var tidied []Selection
	for rest := slices.Compact(selections); len(rest) > 0; {
		first, count := rest[0], 1
		for count < len(rest) && rest[count].Route == first.Route && rest[count].Event == first.Event {
			count++
		}
		if first.Repetition == All || count == q.Routes[first.Route].Frequency {
			tidied = append(tidied, Selection{first.Route, All, first.Event})
		} else {
			tidied = append(tidied, rest[:count]...)
		}
		rest = rest[count:]
	}
	return tidied
}
