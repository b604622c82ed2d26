package sheet

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// The two directions, as indices.
const (
	forward = iota
	backward
)

// way is the rows of a line in one direction, or of one of its trips.
type way struct {
	rows []layout.Row
	// repeats are the same trip in other periods, where the timetable has several.
	repeats []*way
}

// lineRows is all that the tables say of a line.
type lineRows struct {
	id       string
	rows     []layout.Row // every row that names it or goes on with it
	short    bool         // it is one row of from, to and run
	calls    [2]*way      // by direction
	trips    [2][]*way    // by direction, from a timetable
	labels   [2]string    // what the sheet calls the directions
	turn     turn
	ways     [][]lineplan.Call          // as read, by direction
	stated   map[field.Role]layout.Spot // for its variants
	runsBack bool                       // although the timetable has no trips back
}

// grouping sorts rows by line and way.
type grouping struct {
	*reader
	lines  []*lineRows
	byID   map[string]*lineRows
	ways   map[wayKey]*way
	uneven map[*lineRows]bool // the lines whose trips differ from hour to hour
	// What a row with empty cells goes on with:
	block     *layout.Block
	line      *lineRows
	direction int
	trip      string
	way       *way
}

type wayKey struct {
	line      *lineRows
	direction int
	timetable bool
	trip      string
}

// groupRows gives each line its rows, and each way its calls in order.
func (r *reader) groupRows() *grouping {
	g := &grouping{reader: r, byID: map[string]*lineRows{}, ways: map[wayKey]*way{}, uneven: map[*lineRows]bool{}}
	r.each(layout.CallsKind, g.addCall)
	r.each(layout.LinesKind, g.addShort)
	r.each(layout.TimetableKind, g.addCall)
	r.each(layout.PropertiesKind, g.addProperties)
	for _, line := range g.lines {
		for _, w := range slices.Concat(line.calls[:], line.trips[forward], line.trips[backward]) {
			if w != nil {
				r.sort(w)
			}
		}
	}
	return g
}

// group returns the lines of one period.
func (r *reader) group() []*lineRows {
	g := r.groupRows()
	if r.err == nil {
		g.foldHours()
	}
	if r.err == nil {
		g.sortTrips()
	}
	r.lines = g.byID
	return g.lines
}

func (g *grouping) lineNamed(at layout.Row, id string) *lineRows {
	if g.byID[id] == nil {
		if len(g.lines) == lineplan.MaxLines {
			g.fail(at, "", "there are more lines than the limit of %d", lineplan.MaxLines)
		}
		g.byID[id] = &lineRows{id: id}
		g.lines = append(g.lines, g.byID[id])
	}
	return g.byID[id]
}

func (g *grouping) addShort(at layout.Row) {
	if g.isRemark(at) {
		return
	}
	id := cmp.Or(at.Text(field.Line), at.Text(field.From)+"-"+at.Text(field.To))
	line := g.lineNamed(at, id)
	if len(line.rows) > 0 && line.rows[0].Name != at.Name {
		g.fail(at, field.Line, "line %q is also in %s; choose a worksheet with %s, or give each line its own name",
			id, line.rows[0].Place(), notice.Set("sheet"))
	} else if len(line.rows) > 0 {
		g.fail(at, field.Line, "line %q is also in %s; here a line has one row and its own name, and for more stops "+
			"there is the layout with line, stop and run", id, line.rows[0].Place())
	}
	line.short, line.rows = true, append(line.rows, at)
}

func (g *grouping) addProperties(at layout.Row) {
	if g.isRemark(at) {
		return
	}
	id := g.needed(at, field.Line)
	if g.byID[id] == nil && g.otherDays {
		return
	}
	if g.byID[id] == nil {
		g.fail(at, field.Line, "no table gives the stops and times of line %q%s", id, suggest.Hint(id, slices.Sorted(maps.Keys(g.byID))))
		return
	}
	g.byID[id].rows = append(g.byID[id].rows, at)
}

func (g *grouping) addCall(at layout.Row) {
	if at.Block != g.block {
		g.block, g.line, g.way = at.Block, nil, nil
	}
	if id := at.Text(field.Line); id != "" && (g.line == nil || id != g.line.id) {
		g.line, g.direction, g.trip = g.lineNamed(at, id), forward, ""
	}
	if g.line == nil {
		g.needed(at, field.Line)
		return
	}
	g.line.rows = append(g.line.rows, at)
	if label := table.Key(at.Text(field.Direction)); at.Text(field.Direction) != "" {
		g.direction = g.directionOf(at, cmp.Or(label, at.Text(field.Direction)))
	}
	g.trip = cmp.Or(at.Text(field.Repetition), g.trip)
	if at.Text(field.Stop) != "" {
		g.extendWay(at)
	} else if slices.ContainsFunc([]field.Role{field.Run, field.Dwell, field.Arrival, field.Departure}, func(f field.Role) bool { return at.Text(f) != "" }) {
		g.needed(at, field.Stop)
	}
}

// directionOf takes any other two words for the directions in the order that they turn up.
func (g *grouping) directionOf(at layout.Row, label string) int {
	labels := &g.line.labels
	direction := slices.Index(labels[:], label)
	switch {
	case layout.IsForward(label):
		direction = forward
	case layout.IsBackward(label):
		direction = backward
	case direction < 0:
		direction = slices.Index(labels[:], "")
	}
	if direction < 0 {
		g.fail(at, field.Direction, "%q is a third direction of line %q; write forward or backward", at.Text(field.Direction), g.line.id)
		return forward
	}
	labels[direction] = label
	return direction
}

func (g *grouping) extendWay(at layout.Row) {
	key := wayKey{g.line, g.direction, at.Kind == layout.TimetableKind, g.trip}
	w := g.ways[key]
	switch {
	case w == nil && key.timetable:
		w = &way{}
		g.line.trips[g.direction] = append(g.line.trips[g.direction], w)
	case w == nil:
		w = &way{}
		g.line.calls[g.direction] = w
	case w.rows[0].Name != at.Name:
		g.fail(at, field.Line, "line %q is also in %s; choose a worksheet with %s, or give each line its own name",
			g.line.id, w.rows[0].Place(), notice.Set("sheet"))
	case w != g.way && at.Columns[field.Order] == nil:
		g.fail(at, field.Line, "the calls of line %q in this direction started in %s, and other rows lie between; "+
			"keep them together, or number them in a column \"order\"", g.line.id, w.rows[0].Place())
	}
	g.line.labels[g.direction] = cmp.Or(g.line.labels[g.direction], "unnamed")
	w.rows, g.ways[key], g.way = append(w.rows, at), w, w
}

// tripColumnHint names a column that is left out, and in which two rows of one call differ.
func tripColumnHint(a, b layout.Row) notice.Notice {
	for i := range a.Header.Cells {
		if !a.Uses(i) && a.Cell(i) != b.Cell(i) {
			return notice.Notef(", so try %s", layout.AsRole(field.Repetition, a.Header, i))
		}
	}
	return notice.Notice{}
}

// sort follows the column of orders, if there is one.
func (r *reader) sort(w *way) {
	if !slices.ContainsFunc(w.rows, func(at layout.Row) bool { return at.Text(field.Order) != "" }) {
		return
	}
	byOrder := map[int]layout.Row{}
	orders := make([]int, len(w.rows))
	for i, at := range w.rows {
		if r.needed(at, field.Order) == "" {
			return
		}
		orders[i] = r.integer(at, field.Order)
		if first, twice := byOrder[orders[i]]; twice {
			r.fail(at, field.Order, "%d is also the order of %s; a column \"trip\" tells several trips apart%s", orders[i], first.Place(), tripColumnHint(at, first))
		}
		byOrder[orders[i]] = at
	}
	slices.Sort(orders)
	for i, order := range orders {
		w.rows[i] = byOrder[order]
	}
}
