package milp

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// sum is a linear expression.
type sum struct {
	terms    []lp.Term
	constant int
}

func sumOf(p network.Point) sum {
	return sum{[]lp.Term{term(p.Node, 1)}, p.Offset}
}

// plus adds terms, joining those of one column.
func (s sum) plus(terms ...lp.Term) sum {
	s.terms = slices.Clone(s.terms)
	for _, t := range terms {
		if i := slices.IndexFunc(s.terms, func(own lp.Term) bool { return own.Column == t.Column }); i >= 0 {
			s.terms[i].Value += t.Value
		} else {
			s.terms = append(s.terms, t)
		}
	}
	s.terms = slices.DeleteFunc(s.terms, func(t lp.Term) bool { return t.Value == 0 })
	return s
}

func (s sum) minus(other sum) sum {
	for _, t := range other.terms {
		s = s.plus(lp.Term{Column: t.Column, Value: -t.Value})
	}
	s.constant -= other.constant
	return s
}

func (s sum) at(x []float64) int {
	total := s.constant
	for _, t := range s.terms {
		total += int(t.Value * x[t.Column])
	}
	return total
}

// bounds returns the range of a sum, from those of its columns.
func (f *formulation) bounds(s sum) interval {
	total := interval{s.constant, s.constant}
	for _, t := range s.terms {
		column := &f.problem.Columns[t.Column]
		low, high := int(t.Value*column.Lower), int(t.Value*column.Upper)
		total = total.plus(interval{min(low, high), max(low, high)})
	}
	return total
}

func (f *formulation) addSum(name string, s sum, lower, upper float64) {
	f.addRow(name, lower-float64(s.constant), upper-float64(s.constant), s.terms...)
}

// addLaps adds an integer column that can take a sum divided by a period, rounded down.
func (f *formulation) addLaps(s sum, period int) int {
	bounds := f.bounds(s)
	return f.addColumn("laps", len(f.problem.Columns), interval{model.FloorDiv(bounds.low, period), model.FloorDiv(bounds.high, period)}, true)
}

// always stands for a switch that is on.
const always = -1

// requireAll asks that windows hold when a binary column is 1.
func (f *formulation) requireAll(windows []network.Window, when int) {
	for _, w := range windows {
		sign := 1
		if w.Mirrored {
			sign = -1
		}
		var ahead, behind []sum
		for _, g := range w.Ahead {
			ahead = append(ahead, sum{constant: -g.Min}.plus(term(g.To, sign), term(g.From, -1)))
		}
		for _, g := range w.Behind {
			behind = append(behind, sum{constant: -g.Min}.plus(term(g.To, 1), term(g.From, -sign)))
		}
		offset := f.addLaps(ahead[0], w.Period)
		for _, room := range ahead {
			f.requireRoom(room.plus(term(offset, -w.Period)), when)
		}
		for _, room := range behind {
			f.requireRoom(room.plus(term(offset, w.Period)), when)
		}
		f.fillers = append(f.fillers, func(_ *model.Schedule, x []float64) {
			x[offset] = float64(model.FloorDiv(ahead[0].at(x), w.Period))
		})
	}
}

// requireRoom asks that a sum not be negative when a binary column is 1.
func (f *formulation) requireRoom(room sum, when int) {
	if least := f.bounds(room).low; when != always && least < 0 {
		room = room.plus(term(when, least))
		room.constant -= least
	}
	f.addSum("requirement", room, 0, math.Inf(1))
}

// addSwitch adds a binary column that asks for windows, and is 1 in a schedule that keeps them.
func (f *formulation) addSwitch(name string, windows []network.Window) lp.Term {
	column := f.addColumn(name, len(f.problem.Columns), interval{0, 1}, true)
	f.requireAll(windows, column)
	f.fillers = append(f.fillers, func(_ *model.Schedule, x []float64) {
		if network.AllHold(windows, f.nodes(x)) {
			x[column] = 1
		}
	})
	return term(column, 1)
}

func (f *formulation) addChoices() {
	for _, choice := range f.network.Choices {
		var options []lp.Term
		for _, windows := range choice.Options {
			options = append(options, f.addSwitch("option", windows))
		}
		f.addRow("choice", 1, math.Inf(1), options...)
	}
}

func (f *formulation) addChanges() {
	if f.network.MostChanged >= len(f.network.Unchanged) {
		return
	}
	var unchanged []lp.Term
	for _, windows := range f.network.Unchanged {
		unchanged = append(unchanged, f.addSwitch("unchanged", windows))
	}
	f.addRow("changed", float64(len(unchanged)-f.network.MostChanged), math.Inf(1), unchanged...)
}

// addStations limits the vehicles that stand as each one arrives, which is when the most do.
// A stand is there as often as whole periods have passed since its arrival, less since its departure.
func (f *formulation) addStations(leaving func(trip int) sum) {
	for _, station := range f.network.Stations {
		var arrivals, departures []sum
		for _, dwell := range station.Dwells {
			arrivals, departures = append(arrivals, sumOf(station.Taken(dwell.Arrival))), append(departures, sumOf(dwell.Departure))
		}
		for _, trip := range station.Turning {
			arrivals, departures = append(arrivals, sumOf(station.Taken(f.network.Arrival(trip)))), append(departures, leaving(trip))
		}
		for _, moment := range arrivals {
			var standing []lp.Term
			for i := range arrivals {
				standing = append(standing, term(f.addFloor(moment.minus(arrivals[i])), 1), term(f.addFloor(moment.minus(departures[i])), -1))
			}
			f.addRow("platforms", math.Inf(-1), float64(station.Platforms), standing...)
		}
	}
}

// addFloor adds a column that is a sum divided by the period, rounded down.
func (f *formulation) addFloor(s sum) int {
	period := f.model.Period
	column := f.addLaps(s, period)
	f.addSum("laps", s.plus(term(column, -period)), 0, float64(period-1))
	f.fillers = append(f.fillers, func(_ *model.Schedule, x []float64) { x[column] = float64(model.FloorDiv(s.at(x), period)) })
	return column
}
