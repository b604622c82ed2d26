package day

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// Shift moves all trips of a route from one station to another.
type Shift struct {
	Route, From, To int
	Minutes         int // later, or earlier if negative
	Trips           int
	First           int // the first departure, unshifted
}

// ways groups a service's trips by the shift that moves them.
type ways struct {
	*rules
	list   []Shift // without minutes
	wayOf  []int   // by trip
	limits []shift.Way
	// least is, for two ways, the least that the second's shift less the first's may be.
	least map[[2]int]int
	// refused are single differences that are not allowed either.
	refused []shift.Gap
	kept    Kept
	// maxShift is the largest limit of any way.
	maxShift int
}

func newWays(ctx context.Context, s *Service, o Options) (*ways, error) {
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	frozen, err := r.routesNamed(o.Frozen)
	if err != nil {
		return nil, err
	}
	w, index := &ways{rules: r, least: map[[2]int]int{}}, map[Shift]int{}
	for _, t := range r.Trips {
		key := Shift{Route: t.Route, From: r.Stops[t.Origin()].Station, To: r.Stops[t.Destination()].Station}
		way, known := index[key]
		if !known {
			way, index[key], w.list = len(w.list), len(w.list), append(w.list, key)
			most := *cmp.Or(r.Routes[t.Route].MaxShift, &o.MaxShift)
			if frozen[t.Route] || r.Routes[t.Route].Frozen {
				most = 0
			}
			w.limits = append(w.limits, shift.Way{Route: t.Route, Least: -most, Most: most})
			w.maxShift = max(w.maxShift, most)
		}
		w.wayOf = append(w.wayOf, way)
		if listed := &w.list[way]; listed.Trips == 0 || t.Departure < listed.First {
			listed.First = t.Departure
		}
		w.list[way].Trips++
		limits := &w.limits[way]
		limits.Least = max(limits.Least, -t.Departure/clock.Minute) // a feed has no time before 0
	}
	for a, b := range r.linkedTo {
		if b != none {
			w.holdLink(a, b)
		}
	}
	w.kept, err = w.keep(ctx, o)
	return w, err
}

// routesNamed finds routes by ID, or else by name.
func (s *Service) routesNamed(names []string) ([]bool, error) {
	named := make([]bool, len(s.Routes))
	for _, name := range names {
		matches := func(r Route) bool { return r.ID == name }
		if !slices.ContainsFunc(s.Routes, matches) {
			matches = func(r Route) bool { return strings.EqualFold(r.Name, strings.TrimSpace(name)) }
		}
		if !slices.ContainsFunc(s.Routes, matches) {
			return nil, fmt.Errorf("cannot freeze %q: no route of the day has that ID or name", name)
		}
		for i, r := range s.Routes {
			named[i] = named[i] || matches(r)
		}
	}
	return named, nil
}

// leeway is that of the shifts' limits.
func (w *ways) leeway(a, b int) (least, most int) {
	if w.wayOf[a] == w.wayOf[b] {
		return 0, 0
	}
	from, to := w.limits[w.wayOf[a]], w.limits[w.wayOf[b]]
	return to.Least - from.Most, to.Most - from.Least
}

// holdLink refuses the shifts under which a link or a fixed turn cannot be made.
func (w *ways) holdLink(a, b int) {
	least, most := w.leeway(a, b)
	var refused []int
	for minutes := least; minutes <= most; minutes++ {
		if !w.allows(a, b, w.gap(a, b)+clock.Minute*minutes) {
			refused = append(refused, minutes)
		}
	}
	for _, minutes := range refused {
		if minutes == least {
			least++
			w.require(w.wayOf[a], w.wayOf[b], least)
		} else {
			w.refused = append(w.refused, shift.Gap{From: w.wayOf[a], To: w.wayOf[b], Minutes: minutes})
		}
	}
}

// hold lets the time from trip a to trip b shrink and grow by at most so many seconds.
func (w *ways) hold(a, b, shrink, grow int) {
	from, to := w.wayOf[a], w.wayOf[b]
	w.require(from, to, -shrink/60)
	w.require(to, from, -grow/60)
}

func (w *ways) require(from, to, least int) {
	if known, held := w.least[[2]int{from, to}]; held && known >= least {
		return
	}
	if from != to && least > w.limits[to].Least-w.limits[from].Most {
		w.least[[2]int{from, to}] = least
	}
}

func (w *ways) problem(maxChanged *int) *shift.Problem {
	n := w.network(w.leeway, w.maxShift)
	p := &shift.Problem{Network: &n.Network, Ways: w.limits, Gaps: w.refused, Routes: len(w.Routes), MaxChanged: len(w.Routes)}
	if maxChanged != nil {
		p.MaxChanged = min(*maxChanged, p.Routes)
	}
	for _, trips := range n.trips {
		p.FirstWay, p.LastWay = append(p.FirstWay, int32(w.wayOf[trips[0]])), append(p.LastWay, int32(w.wayOf[trips[len(trips)-1]]))
	}
	for pair, least := range w.least {
		p.Ranges = append(p.Ranges, shift.Range{From: pair[0], To: pair[1], Least: least})
	}
	slices.SortFunc(p.Ranges, func(a, b shift.Range) int { return slices.Compare([]int{a.From, a.To}, []int{b.From, b.To}) })
	return p
}

// shifted returns the rules with the trips moved, after checking the shifts against the limits.
func (w *ways) shifted(shifts []int) (*rules, error) {
	for way, minutes := range shifts {
		if limits := w.limits[way]; minutes < limits.Least || minutes > limits.Most {
			return nil, fmt.Errorf("route %s moves too far", w.Routes[limits.Route].ID)
		}
	}
	for pair, least := range w.least {
		if shifts[pair[1]]-shifts[pair[0]] < least {
			return nil, fmt.Errorf("routes %s and %s move too far apart", w.Routes[w.list[pair[0]].Route].ID, w.Routes[w.list[pair[1]].Route].ID)
		}
	}
	trips := slices.Clone(w.Trips)
	for trip := range trips {
		trips[trip].Departure += 60 * shifts[w.wayOf[trip]]
	}
	return w.at(trips), nil
}
