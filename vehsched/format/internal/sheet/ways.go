package sheet

import (
	"cmp"
	"maps"
	"slices"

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
	rows []row
	// repeats are the same trip in other periods, where the timetable has several.
	repeats []*way
}

// lineRows is all that the tables say of a line.
type lineRows struct {
	id       string
	rows     []row     // every row that names it or goes on with it
	short    bool      // it is one row of from, to and run
	calls    [2]*way   // by direction
	trips    [2][]*way // by direction, from a timetable
	labels   [2]string // what the sheet calls the directions
	turn     turn
	ways     [][]lineplan.Call // as read, by direction
	stated   map[field]spot    // for its variants
	runsBack bool              // although the timetable has no trips back
}

// grouping sorts rows by line and way.
type grouping struct {
	*reader
	lines  []*lineRows
	byID   map[string]*lineRows
	ways   map[wayKey]*way
	uneven map[*lineRows]bool // the lines whose trips differ from hour to hour
	// What a row with empty cells goes on with:
	block     *block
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
	r.each(callsKind, g.addCall)
	r.each(linesKind, g.addShort)
	r.each(timetableKind, g.addCall)
	r.each(propertiesKind, g.addProperties)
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

func (g *grouping) lineNamed(at row, id string) *lineRows {
	if g.byID[id] == nil {
		if len(g.lines) == lineplan.MaxLines {
			g.fail(at, "", "there are more lines than the limit of %d", lineplan.MaxLines)
		}
		g.byID[id] = &lineRows{id: id}
		g.lines = append(g.lines, g.byID[id])
	}
	return g.byID[id]
}

func (g *grouping) addShort(at row) {
	if g.isRemark(at) {
		return
	}
	id := cmp.Or(at.text(lineField), at.text(fromField)+"-"+at.text(toField))
	line := g.lineNamed(at, id)
	if len(line.rows) > 0 && line.rows[0].name != at.name {
		g.fail(at, lineField, "line %q is also in %s; choose a worksheet with --sheet, or give each line its own name", id, line.rows[0].place())
	} else if len(line.rows) > 0 {
		g.fail(at, lineField, "line %q is also in %s; here a line has one row and its own name, and for more stops "+
			"there is the layout with line, stop and run", id, line.rows[0].place())
	}
	line.short, line.rows = true, append(line.rows, at)
}

func (g *grouping) addProperties(at row) {
	if g.isRemark(at) {
		return
	}
	id := g.needed(at, lineField)
	if g.byID[id] == nil && g.otherDays {
		return
	}
	if g.byID[id] == nil {
		g.fail(at, lineField, "no table gives the stops and times of line %q%s", id, suggest.Hint(id, slices.Sorted(maps.Keys(g.byID))))
		return
	}
	g.byID[id].rows = append(g.byID[id].rows, at)
}

var (
	isForward  = among("forward forwards >")
	isBackward = among("backward backwards back return <")
)

func (g *grouping) addCall(at row) {
	if at.block != g.block {
		g.block, g.line, g.way = at.block, nil, nil
	}
	if id := at.text(lineField); id != "" && (g.line == nil || id != g.line.id) {
		g.line, g.direction, g.trip = g.lineNamed(at, id), forward, ""
	}
	if g.line == nil {
		g.needed(at, lineField)
		return
	}
	g.line.rows = append(g.line.rows, at)
	if label := table.Key(at.text(directionField)); at.text(directionField) != "" {
		g.direction = g.directionOf(at, cmp.Or(label, at.text(directionField)))
	}
	g.trip = cmp.Or(at.text(repetitionField), g.trip)
	if at.text(stopField) != "" {
		g.extendWay(at)
	} else if slices.ContainsFunc([]field{runField, dwellField, arrivalField, departureField}, func(f field) bool { return at.text(f) != "" }) {
		g.needed(at, stopField)
	}
}

// directionOf takes any other two words for the directions in the order that they turn up.
func (g *grouping) directionOf(at row, label string) int {
	labels := &g.line.labels
	direction := slices.Index(labels[:], label)
	switch {
	case isForward(label):
		direction = forward
	case isBackward(label):
		direction = backward
	case direction < 0:
		direction = slices.Index(labels[:], "")
	}
	if direction < 0 {
		g.fail(at, directionField, "%q is a third direction of line %q; write forward or backward", at.text(directionField), g.line.id)
		return forward
	}
	labels[direction] = label
	return direction
}

func (g *grouping) extendWay(at row) {
	key := wayKey{g.line, g.direction, at.kind == timetableKind, g.trip}
	w := g.ways[key]
	switch {
	case w == nil && key.timetable:
		w = &way{}
		g.line.trips[g.direction] = append(g.line.trips[g.direction], w)
	case w == nil:
		w = &way{}
		g.line.calls[g.direction] = w
	case w.rows[0].name != at.name:
		g.fail(at, lineField, "line %q is also in %s; choose a worksheet with --sheet, or give each line its own name", g.line.id, w.rows[0].place())
	case w != g.way && at.columns[orderField] == nil:
		g.fail(at, lineField, "the calls of line %q in this direction started in %s, and other rows lie between; "+
			"keep them together, or number them in a column \"order\"", g.line.id, w.rows[0].place())
	}
	g.line.labels[g.direction] = cmp.Or(g.line.labels[g.direction], "unnamed")
	w.rows, g.ways[key], g.way = append(w.rows, at), w, w
}

// tripColumnHint names a column that is left out, and in which two rows of one call differ.
func tripColumnHint(a, b row) notice.Notice {
	for i := range a.header.Cells {
		if !a.uses(i) && a.Cell(i) != b.Cell(i) {
			return notice.Notef(", so try %s", asRole(repetitionField, a.header, i))
		}
	}
	return notice.Notice{}
}

// sort follows the column of orders, if there is one.
func (r *reader) sort(w *way) {
	if !slices.ContainsFunc(w.rows, func(at row) bool { return at.text(orderField) != "" }) {
		return
	}
	byOrder := map[int]row{}
	orders := make([]int, len(w.rows))
	for i, at := range w.rows {
		if r.needed(at, orderField) == "" {
			return
		}
		orders[i] = r.integer(at, orderField)
		if first, twice := byOrder[orders[i]]; twice {
			r.fail(at, orderField, "%d is also the order of %s; a column \"trip\" tells several trips apart%s", orders[i], first.place(), tripColumnHint(at, first))
		}
		byOrder[orders[i]] = at
	}
	slices.Sort(orders)
	for i, order := range orders {
		w.rows[i] = byOrder[order]
	}
}
