package sheet

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (l *lineRows) onlyInTimetable() bool { return !l.short && l.calls == [2]*way{} }

func (l *lineRows) saysHowOften() bool {
	return slices.ContainsFunc(l.rows, func(at layout.Row) bool {
		return slices.ContainsFunc(field.Often, func(f field.Role) bool { return at.Text(f) != "" })
	})
}

// sortTrips gives each trip of a timetable its direction. Where a line's trips call at
// different stops, or are more one way than the other, it becomes several lines.
func (g *grouping) sortTrips() {
	var lines []*lineRows
	var divided []string
	for _, line := range g.lines {
		if line.short && slices.ContainsFunc(line.trips[forward], func(w *way) bool { return len(w.rows) > 2 }) {
			line.short = false
			g.Notef("Line %q has the stops and times of the timetable, in place of those in %s.", line.id, line.rows[0].Place())
		}
		if !line.onlyInTimetable() {
			line.directTrips()
			lines = append(lines, line)
			continue
		}
		variants := g.variantsOf(line)
		if lines = append(lines, variants...); len(variants) > 1 {
			divided = append(divided, fmt.Sprintf("%q (%d)", line.id, len(variants)))
		}
	}
	if len(lines) > lineplan.MaxLines {
		g.fail(lines[lineplan.MaxLines].rows[0], "", "there are more lines than the limit of %d", lineplan.MaxLines)
	}
	if g.lines = lines; divided != nil {
		g.Notef("These lines became several, as their trips differ in stops or in number: %s.", words.List(divided, layout.MostNamed))
	} else {
		g.assumeWayBack()
	}
}

// directTrips moves the trips that start at a line's far end to its way back, unless the sheet gave them a direction.
func (l *lineRows) directTrips() {
	var first string
	switch {
	case l.trips[backward] != nil || l.trips[forward] == nil:
		return
	case l.short:
		first = l.rows[0].Text(field.From)
	case l.calls[forward] != nil:
		first = l.calls[forward].rows[0].Text(field.Stop)
	}
	trips := l.trips[forward]
	l.trips[forward] = nil
	for _, w := range trips {
		direction := backward
		if w.ends()[0] == first {
			direction = forward
		}
		l.trips[direction] = append(l.trips[direction], w)
	}
}

// variantsOf pairs the trips that call at the same stops with as many that run the other way.
func (g *grouping) variantsOf(line *lineRows) (variants []*lineRows) {
	var groups [][]*way
	outward := 0
	for direction, trips := range line.trips {
		index := map[string]int{}
		for _, w := range trips {
			key := stopsOf(w)
			if _, known := index[key]; !known {
				index[key], groups = len(groups), append(groups, nil)
			}
			groups[index[key]] = append(groups[index[key]], w)
		}
		if direction == forward {
			outward = len(groups)
		}
	}
	// One trip may stand for all of a direction, where the line says how often it runs.
	often := line.saysHowOften()
	if outward == 1 && len(groups) == 2 && (len(groups[0]) == len(groups[1]) || often) || len(groups) == outward && outward < 2 {
		return []*lineRows{line}
	}
	waiting := map[string][]*lineRows{}
	for _, trips := range groups {
		ends := trips[0].ends()
		wanted := fmt.Sprint(len(trips), []string{ends[1], "\x00", ends[0]})
		if out := waiting[wanted]; len(out) > 0 && (ends[0] != ends[1] || len(groups) == 2 && isReversed(out[0].trips[forward][0], trips[0])) {
			out[0].trips[backward], waiting[wanted] = trips, out[1:]
			continue
		}
		variant := &lineRows{id: line.id, labels: line.labels, trips: [2][]*way{trips}}
		for n := 2; len(variants) > 0 && g.byID[variant.id] != nil; n++ {
			variant.id = fmt.Sprintf("%s (%d)", line.id, max(n, len(variants)+1))
		}
		key := fmt.Sprint(len(trips), []string{ends[0], "\x00", ends[1]})
		variants, waiting[key], g.byID[variant.id] = append(variants, variant), append(waiting[key], variant), variant
	}
	shared := slices.DeleteFunc(slices.Clone(line.rows), func(at layout.Row) bool { return at.Kind == layout.TimetableKind })
	for i := 0; i < len(shared) && len(variants) > 1; i++ { // each runs as often as it has trips
		shared[i] = shared[i].With(map[field.Role]layout.Spot{field.Frequency: {}, field.PerHour: {}, field.Interval: {}})
	}
	for _, variant := range variants {
		for _, w := range slices.Concat(variant.trips[:]...) {
			variant.rows = append(variant.rows, w.rows...)
		}
		variant.inherit(line)
		variant.rows = append(variant.rows, shared...)
	}
	return variants
}

// inherit gives a variant the values that its line states on any one row, where it states none itself.
func (l *lineRows) inherit(line *lineRows) {
	if line.stated == nil {
		line.stated = map[field.Role]layout.Spot{}
		for _, at := range slices.Backward(line.rows) {
			for _, f := range []field.Role{field.Turnaround, field.MaxTurn, field.Fleet, field.Name, field.Empty} {
				if at.Text(f) != "" {
					line.stated[f] = at.Spot(f)
				}
			}
		}
	}
	for f, s := range line.stated {
		if !slices.ContainsFunc(l.rows, func(at layout.Row) bool { return at.Text(f) != "" }) {
			l.rows[0] = l.rows[0].With(map[field.Role]layout.Spot{f: s})
		}
	}
}

func isReversed(a, b *way) bool {
	return len(a.rows) > 2 && len(b.rows) > 2 && a.rows[1].Text(field.Stop) == b.rows[len(b.rows)-2].Text(field.Stop)
}

// assumeWayBack is for a timetable that shows one direction only, and so could not be run.
func (g *grouping) assumeWayBack() {
	surplus := map[string]int{}
	var lines []*lineRows
	for _, line := range g.lines {
		if !line.onlyInTimetable() || line.trips[backward] != nil || slices.ContainsFunc(line.rows, func(at layout.Row) bool { return at.Text(field.OneWay) != "" }) {
			return
		}
		for _, w := range line.trips[forward] {
			surplus[w.ends()[0]]--
			surplus[w.ends()[1]]++
		}
		if trips := line.trips[forward]; trips != nil && trips[0].ends()[0] != trips[0].ends()[1] {
			lines = append(lines, line)
		}
	}
	var ids []string
	for _, line := range lines {
		if ends := line.trips[forward][0].ends(); surplus[ends[0]] != 0 || surplus[ends[1]] != 0 {
			line.runsBack, ids = true, append(ids, line.id)
		}
	}
	if ids != nil {
		g.Warnf("line %s has no trips back, and was taken to run back the same way", layout.Quoted(ids))
	}
}
