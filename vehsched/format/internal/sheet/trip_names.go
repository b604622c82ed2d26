package sheet

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// place is where a requirement's trips arrive or leave. It tells the direction of a line that is named without one.
type place struct {
	stop    string
	arrival bool
}

var (
	fullName      = table.LazyPattern(`(?s)^(.*?)\s*/\s*(?i:(forward|backward))(/\d+)?$`)
	listSeparator = table.LazyPattern(`\s*[,;\n]\s*`)
	// lineAndWay matches "1 out", "1/north" and "1 to Airport".
	lineAndWay = table.LazyPattern(`^(.+?)(?:\s+(?:to|towards|from|nach|von|naar|van|vers|→|>)\s+|\s*/\s*|\s+)\(?([^()]+)\)?$`)
)

// oneName reads the trips in a cell, whose direction may have a column of its own.
func (r *reader) oneName(at layout.Row, f, direction field.Role, where place) string {
	name := r.needed(at, f)
	if way := at.Text(direction); way != "" {
		return r.resolve(name, way, where)
	}
	return r.tripsNamed(name, where)
}

func (r *reader) namesIn(at layout.Row, f field.Role, where place) (names []string) {
	text := at.Text(f)
	if match := fullName().FindStringSubmatch(text); r.lines[text] != nil || match != nil && r.lines[match[1]] != nil {
		return []string{r.tripsNamed(text, where)}
	}
	for _, name := range listSeparator().Split(text, -1) {
		if name != "" {
			names = append(names, r.tripsNamed(name, where))
		}
	}
	return names
}

// tripsNamed writes a name as requirements have it. One that stays unclear is left to the line plan's validation.
func (r *reader) tripsNamed(name string, where place) string {
	if match := fullName().FindStringSubmatch(name); match != nil {
		return match[1] + "/" + strings.ToLower(match[2]) + match[3]
	}
	if match := lineAndWay().FindStringSubmatch(name); r.lines[name] == nil && match != nil && r.lines[match[1]] != nil {
		return r.resolve(match[1], match[2], where)
	}
	return r.resolve(name, "", where)
}

// resolve finds a line's direction by the sheet's word for it, by its other end, or by the only one that calls at a place.
func (r *reader) resolve(id, way string, where place) string {
	line := r.lines[id]
	var fitting []string
	for direction, calls := range r.waysOf(id) {
		first, last := calls[0].Stop, calls[len(calls)-1].Stop
		if where.arrival {
			calls = calls[1:]
		} else {
			calls = calls[:len(calls)-1]
		}
		fits := where.stop == "" || slices.ContainsFunc(calls, func(c lineplan.Call) bool { return c.Stop == where.stop })
		switch key := table.PlainKey(way); {
		case way == "":
		case slices.Contains(line.labels[:], key):
			fits = line.labels[direction] == key
		case field.IsOut(key) || field.IsBack(key) || key == "in":
			fits = field.IsOut(key) == (direction == forward)
		case where.arrival && (first == where.stop || last == where.stop):
			fits = fits && way == first // at a terminal a trip is known by where it comes from
		case where.arrival:
			fits = false // the stop may be where it comes from, or where it goes
		default:
			fits = way == last
		}
		if fits {
			fitting = append(fitting, id+"/"+string(directions[direction]))
		}
	}
	if len(fitting) == 1 {
		return fitting[0]
	}
	return strings.TrimSuffix(id+"/"+way, "/")
}

// waysOf returns the calls of a line by direction, or nil if there is no such line.
func (r *reader) waysOf(id string) [][]lineplan.Call {
	if r.lines[id] == nil {
		return nil
	}
	return r.lines[id].ways
}

func waysOfLine(line *lineplan.Line) [][]lineplan.Call {
	switch {
	case line.OneWay:
		return [][]lineplan.Call{line.Forward}
	case line.Backward == nil:
		return [][]lineplan.Call{line.Forward, model.Mirrored(line.Forward)}
	}
	return [][]lineplan.Call{line.Forward, line.Backward}
}

// endOf returns the terminal of the trips of a name, if they are known.
func (r *reader) endOf(name string) string {
	match := fullName().FindStringSubmatch(name)
	if match == nil {
		return ""
	}
	ways, direction := r.waysOf(match[1]), slices.Index(directions[:], plan.Direction(match[2]))
	if direction < 0 || direction >= len(ways) {
		return ""
	}
	return ways[direction][len(ways[direction])-1].Stop
}
