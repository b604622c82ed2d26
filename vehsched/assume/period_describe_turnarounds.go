package assume

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// turnarounds adds to the given rows the default, the input's own values, and a row for each route that these get wrong.
func (d describer) turnarounds(given []Turnaround) []Turnaround {
	rows := without(given, func(row Turnaround) bool { return row.isDefault() && d.Reading.TurnaroundFlag })
	usual, exists := d.usualTurnaround()
	if d.defaultRow == nil && exists && (d.Reading.TurnaroundFlag || d.Reading.Categories || d.usesDefault()) {
		rows = slices.Insert(rows, 0, Turnaround{Minutes: d.unit.minutes(usual), Origin: d.defaultOrigin()})
	}
	var own rules
	if !d.Reading.Categories || !exists {
		own = d.inputRules()
	}
	fallback := valueOr(d.defaultRow, Turnaround{Minutes: d.unit.minutes(usual)})
	all := slices.Concat(d.rules.copies(), own)
	var rest []Turnaround
	learnt := d.learntEvidence()
	for index, route := range d.m.Routes {
		if d.runsThrough(d.m.RouteName(index)) {
			continue
		}
		end := d.arrivalOf(d.m, index)
		r, turnaround := all.holding(end, d.unit)
		if r == nil {
			turnaround = fallback.asks(end.duration, d.unit)
		}
		if turnaround == route.Turnaround || r == nil && d.added[d.m.LineID(index)] || d.endsAlike(route) {
			continue
		}
		row := Turnaround{Line: d.m.LineID(index), Stop: d.stopName(endOf(d.m, route)), Minutes: d.unit.minutes(route.Turnaround)}
		row.Origin = cmp.Or(learnt[d.m.RouteName(index)], origin(FromInput, ""))
		if d.lines.ids[row.Line][0] >= len(d.given.LinePlan.Lines) && !d.added[row.Line] {
			row.Origin = origin(FromDefault, "a new line makes no turn today")
		}
		rest = append(rest, row)
	}
	for _, r := range own {
		if r.held {
			rows = append(rows, r.Turnaround)
		}
	}
	return append(rows, slices.CompactFunc(rest, func(a, b Turnaround) bool { return a.Line == b.Line && a.Stop == b.Stop })...)
}

func (all rules) copies() rules {
	return mapped(all, func(r *rule) *rule { return new(*r) })
}

// endsAlike reports whether the line's other direction ends at the same stop with another turnaround, which no row can say.
func (d describer) endsAlike(route model.Route) bool {
	return route.Opposite != model.None && d.m.Routes[route.Opposite].To == route.To && d.m.Routes[route.Opposite].Turnaround != route.Turnaround
}

func (d describer) usesDefault() bool {
	m := model.New(d.given.LinePlan)
	return slices.ContainsFunc(m.Routes, func(route model.Route) bool { return hasDefault(m, route) })
}

func (d describer) defaultOrigin() Origin {
	switch {
	case d.Reading.TurnaroundFlag:
		return origin(FromFlag, "")
	case d.Reading.Categories:
		return origin(FromInput, "that of every category")
	case d.l.Defaults.Turnaround > 0 || d.given.Today.Marks.TurnaroundGiven:
		return origin(FromInput, "its default")
	}
	return origin(FromDefault, "the input gives none, so a vehicle may leave as it arrives")
}

// inputRules states the turnarounds of the input's lines and stops, but for those that would change a route.
func (d describer) inputRules() rules {
	var rows []Turnaround
	for _, line := range d.unkept.Lines {
		if line.Turnaround != nil && !d.added[line.ID] && d.line(line.ID) != nil {
			row := Turnaround{Line: line.ID, Minutes: d.unit.minutes(*line.Turnaround), Origin: origin(FromInput, "the line's own")}
			if d.Reading.Categories {
				row.Evidence = "that of its category"
			} else if d.Reading.Derived && d.Reading.TurnaroundFlag {
				row.Origin = origin(FromFlag, "a share of its longer trip")
			}
			rows = append(rows, row)
		}
	}
	for _, stop := range d.unkept.Stops {
		if stop.Turnaround != nil && d.stops.ids[stop.ID] != nil {
			rows = append(rows, Turnaround{Stop: d.stopName(stop.ID), Minutes: d.unit.minutes(*stop.Turnaround), Origin: origin(FromInput, "the stop's own")})
		}
	}
	own := new(messages).resolveRules(rows, d.lines, d.stops)
	given := d.rules.copies()
	for index, route := range d.m.Routes {
		end := d.arrivalOf(d.m, index)
		ruling, _ := given.holding(end, d.unit)
		if ruling != nil && ruling.specificity() == 1 || d.endsAlike(route) {
			own = slices.DeleteFunc(own, func(r *rule) bool { return r.matches(end) })
		}
	}
	return own
}

// learntEvidence says, by route, what today's timetable shows of the layovers that were kept.
func (d describer) learntEvidence() map[string]Origin {
	if !d.Keep.Has(keep.Layovers) {
		return nil
	}
	before, m := model.New(d.unkept), model.New(d.kept)
	times, _ := m.TimesOf(d.todays.TodaysTrips) // keeping has checked them
	times = turns.Complete(m, times)
	next := turns.Match(m.WithRequirements(nil), times)
	origins := map[string]Origin{}
	for index, route := range m.Routes {
		if route.Turnaround == before.Routes[index].Turnaround {
			continue
		}
		found := origin(FromToday, "the least that today's turns there allow")
		if route.Turnaround == d.unit.atMost(keep.LongestLayover.Minutes()) {
			found.Evidence = "no turn there is shorter, and a longer one is taken for a break"
		}
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			if m.Wait(times, trip, next[trip]) == 0 {
				arrival := model.Mod(times[trip][len(times[trip])-1], m.Period)
				found = origin(FromToday, "shortest of %s, at minute %g", words.Count(route.Frequency, "turn"), *d.unit.minutes(arrival))
			}
		}
		origins[m.RouteName(index)] = found
	}
	return origins
}
