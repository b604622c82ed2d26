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

// ways is a day with the limits on its shifts. Those count from the times after Service.Moves.
type ways struct {
	*rules
	grouping
	options     Options
	changes     Changes
	transfers   transferRules
	connections []*connection
	kept        Kept
	shared      *timetableIndex

	limits []shift.Way
	// widest is the largest limit of any way, and farthest the most that any may get from today.
	widest, farthest int
	// least is, for two ways, the least that the second's shift less the first's may be.
	least map[[2]int]int
	// refused are single differences that are not allowed either.
	refused []shift.Gap
}

// timetableIndex is made when it is first needed, as it is large.
type timetableIndex struct {
	halts     *halts
	corridors []corridor
}

func (w *ways) halts() *halts {
	if w.shared.halts == nil {
		w.shared.halts = w.today.listHalts()
	}
	return w.shared.halts
}

func newWays(ctx context.Context, s *Service, o Options) (*ways, error) {
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	w := &ways{rules: r, options: o, transfers: r.transferRules(), shared: &timetableIndex{}}
	w.changes = *cmp.Or(o.KeepConnections, new(NewChanges(nil, nil, nil)))
	w.grouping, err = s.groupWays()
	if err != nil {
		return nil, err
	}
	frozen, err := r.routesNamed(o.Frozen)
	if err != nil {
		return nil, err
	}
	w.connections, err = w.findConnections(ctx, o.KeepConnections != nil)
	if err != nil {
		return nil, err
	}
	w.setLimits(frozen)
	return w, nil
}

// setLimits turns the options, the links and the connections into limits on the shifts.
func (w *ways) setLimits(frozen []bool) {
	w.limits = nil
	w.least = map[[2]int]int{}
	w.refused = nil
	for i, way := range w.list {
		route := w.Routes[way.Route]
		most := *cmp.Or(route.MaxShift, &w.options.MaxShift)
		if frozen[way.Route] || w.moved[i] {
			most = 0
		}
		earliest := min(most, way.First/clock.Minute) // a feed has no time before 0
		w.limits = append(w.limits, shift.Way{Route: way.Route, Least: -earliest, Most: most})
		w.widest = max(w.widest, most)
		w.farthest = max(w.farthest, most, way.Minutes, -way.Minutes)
	}
	for trip, t := range w.Trips {
		if limits := &w.limits[w.wayOf[trip]]; t.Leeway != nil {
			limits.Least = max(limits.Least, -t.Leeway.Earlier/clock.Minute)
			limits.Most = min(limits.Most, t.Leeway.Later/clock.Minute)
		}
	}
	for a, b := range w.linkedTo {
		if b != none {
			w.holdLink(a, b)
		}
	}
	for _, c := range w.connections {
		for _, m := range c.meets {
			shrink, grow := c.slack(m)
			w.hold(m.from, m.to, shrink, grow)
		}
	}
	if w.options.KeepIntervals {
		w.kept.Corridors = w.holdIntervals()
	}
}

// routesNamed finds routes by ID, or else by name, and adds those that the service freezes.
func (s *Service) routesNamed(names []string) ([]bool, error) {
	named := make([]bool, len(s.Routes))
	for i, route := range s.Routes {
		named[i] = route.Frozen
	}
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
	for minutes := least; minutes <= most; minutes++ {
		switch {
		case w.allows(a, b, w.gap(a, b)+clock.Minute*minutes):
		case minutes == least:
			least++
			w.require(w.wayOf[a], w.wayOf[b], least)
		default:
			w.refused = append(w.refused, shift.Gap{From: w.wayOf[a], To: w.wayOf[b], Minutes: minutes})
		}
	}
}

// hold lets the time from trip a to trip b shrink and grow from today's by at most so
// many seconds. Where Service.Moves have gone beyond that, it gets no worse.
func (w *ways) hold(a, b, shrink, grow int) {
	from, to := w.wayOf[a], w.wayOf[b]
	moved := w.list[to].Minutes - w.list[from].Minutes
	w.require(from, to, min(-shrink/clock.Minute-moved, 0))
	w.require(to, from, min(-grow/clock.Minute+moved, 0))
}

func (w *ways) require(from, to, least int) {
	if from == to || least <= w.limits[to].Least-w.limits[from].Most {
		return
	}
	if known, held := w.least[[2]int{from, to}]; !held || known < least {
		w.least[[2]int{from, to}] = least
	}
}

func (w *ways) problem() *shift.Problem {
	n := w.network(w.leeway, w.widest)
	p := &shift.Problem{Network: &n.Network, Ways: w.limits, Gaps: w.refused, Routes: len(w.Routes)}
	p.MaxChanged = min(*cmp.Or(w.options.MaxChanged, &p.Routes), p.Routes)
	for job := range int32(len(n.Jobs)) {
		p.FirstWay = append(p.FirstWay, int32(w.wayOf[n.head(job)]))
		p.LastWay = append(p.LastWay, int32(w.wayOf[n.tail(job)]))
	}
	for pair, least := range w.least {
		p.Ranges = append(p.Ranges, shift.Range{From: pair[0], To: pair[1], Least: least})
	}
	slices.SortFunc(p.Ranges, func(a, b shift.Range) int { return cmp.Or(a.From-b.From, a.To-b.To) })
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
	return w.shiftedBy(w.grouping, func(way int) int { return shifts[way] })
}
