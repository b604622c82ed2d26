package lineplan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// selection is what a name such as "2/forward" or "2/forward/1" stands for.
type selection struct {
	*way
	trips int
}

// way is a line in one direction.
type way struct {
	line  *Line
	calls []Call           // only Stop and Pass hold for a mirrored way
	at    map[string][]int // the calls at each stop
}

// visits returns the calls at a stop that have an arrival, or else a departure.
func (w *way) visits(stop string, arrival bool) []int {
	calls := w.at[stop]
	if len(calls) > 0 && arrival && calls[0] == 0 {
		return calls[1:]
	}
	if last := len(calls) - 1; last >= 0 && !arrival && calls[last] == len(w.calls)-1 {
		return calls[:last]
	}
	return calls
}

func (w *way) stops() []string {
	stops := make([]string, len(w.calls))
	for i, call := range w.calls {
		stops[i] = call.Stop
	}
	return stops
}

// directory resolves the names that requirements use.
type directory struct {
	ids   []string
	lines map[string]*Line
	ways  map[string]*way
}

func (l *LinePlan) directory() *directory {
	d := &directory{lines: make(map[string]*Line, len(l.Lines)), ways: map[string]*way{}}
	for i := range l.Lines {
		d.ids, d.lines[l.Lines[i].ID] = append(d.ids, l.Lines[i].ID), &l.Lines[i]
	}
	return d
}

var directions = []string{"forward", "backward"}

// cutLast splits at the last slash, since a line's ID may hold slashes too.
func cutLast(name string) (head, tail string) {
	i := strings.LastIndexByte(name, '/')
	return name[:max(i, 0)], name[i+1:]
}

// find returns what a name selects, or else a function that says why it selects
// nothing: suggestions take time, and only the first few are shown.
func (d *directory) find(name string) (selection, func() string) {
	route, number := cutLast(name)
	repetition, err := strconv.Atoi(number)
	single := err == nil && strconv.Itoa(repetition) == number
	if !single {
		route = name
	}
	id, direction := cutLast(route)
	line := d.lines[id]
	if line == nil || !slices.Contains(directions, direction) || direction == "backward" && line.OneWay {
		return selection{}, func() string { return d.explain(name, id, direction) }
	}
	frequency := max(line.Frequency, 1)
	if single && (repetition < 1 || repetition > frequency) {
		return selection{}, func() string {
			return fmt.Sprintf("unknown trip %q: line %q has frequency %d; did you mean %q?",
				name, id, frequency, route+"/"+strconv.Itoa(min(max(repetition, 1), frequency)))
		}
	}
	if d.ways[route] == nil {
		d.ways[route] = newWay(line, direction)
	}
	if single {
		frequency = 1
	}
	return selection{d.ways[route], frequency}, nil
}

func (d *directory) explain(name, id, direction string) string {
	switch known := slices.Contains(directions, direction); {
	case d.lines[name] != nil:
		return fmt.Sprintf("%q is a line, and needs a direction; did you mean %q?", name, name+"/forward")
	case known && d.lines[id] != nil:
		return fmt.Sprintf("line %q is one_way, and has no backward trips; did you mean %q?", id, id+"/forward")
	case known:
		return fmt.Sprintf("unknown line %q in %q%s", id, name, suggest.Hint(id, d.ids))
	case d.lines[id] != nil:
		return fmt.Sprintf("unknown direction %q in %q: it is forward or backward%s", direction, name, suggest.Hint(direction, directions))
	}
	routes := make([]string, len(d.ids))
	for i, id := range d.ids {
		routes[i] = id + "/forward"
	}
	return fmt.Sprintf("unknown trips %q: a name is LINE/forward or LINE/backward, with /1, /2 and so on for one trip%s", name, suggest.Hint(name, routes))
}

func newWay(line *Line, direction string) *way {
	w := &way{line: line, calls: line.Forward, at: map[string][]int{}}
	if direction == "backward" && len(line.Backward) > 0 {
		w.calls = line.Backward
	} else if direction == "backward" {
		w.calls = slices.Clone(line.Forward)
		slices.Reverse(w.calls)
	}
	for i, call := range w.calls {
		w.at[call.Stop] = append(w.at[call.Stop], i)
	}
	return w
}
