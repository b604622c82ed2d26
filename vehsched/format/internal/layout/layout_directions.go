package layout

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// rowsOfDirections reads lines that have several rows of from and to: one for each
// direction, or one for each leg. A line of one row stays as it is.
func rowsOfDirections(f *File, b *Block) ([]*Block, error) {
	if b.Kind != LinesKind {
		return nil, nil
	}
	var short, calls []Row
	ends := map[[2]string]bool{}
	for _, at := range b.Rows {
		ends[[2]string{at.Text(field.From), at.Text(field.To)}] = true
	}
	for _, rows := range f.rowsByLine(b) {
		at := rows[0]
		label := table.PlainKey(at.Text(field.Direction))
		switch {
		case len(rows) > 1 || !table.Blank(at.Text(field.TurnaroundBack)):
			ways, err := waysIn(rows)
			if err != nil {
				return nil, err
			}
			calls = append(calls, f.callsOfWays(ways)...)
		case label == "" || isBothWays(label):
			short = append(short, at)
		case ends[[2]string{at.Text(field.To), at.Text(field.From)}]: // the way back has a name of its own, or it is a ring
			short = append(short, at.With(map[field.Role]Spot{field.OneWay: {Text: "yes"}}))
		default:
			f.Warnf("%s: the line has no row for its other direction, and was taken to run back the same way", at.Place())
			short = append(short, at)
		}
	}
	for _, unused := range []field.Role{field.Dwell, field.Arrival, field.Repetition, field.StopList, field.Block, field.Km, field.Metres, field.Since, field.Until} {
		if b.Has(unused) && (calls == nil || !slices.Contains([]field.Role{field.Dwell, field.Arrival, field.Repetition}, unused)) {
			f.Warnf("%s: the column %q was left out: a line of one row has only its two ends", b.Place(b.Header.Line), b.Columns[unused].Title)
		}
	}
	for i := range calls {
		calls[i].moved[field.Repetition] = Spot{}
	}
	return []*Block{b.derive(LinesKind, short), b.derive(CallsKind, calls)}, nil
}

var isBothWays = table.Among("both bothways twoway bidirectional beide lesdeux allerretour")

// rowsByLine lets a row with a direction and no line go on with the line above.
func (f *File) rowsByLine(b *Block) (lines [][]Row) {
	index := map[string]int{}
	var line Spot
	for _, at := range b.Rows {
		switch {
		case Filled(at.Row) == 1, at.Text(field.Line) == "" && at.Text(field.Direction) == "":
			lines = append(lines, []Row{at})
			continue
		case at.Text(field.Line) != "":
			line = at.Spot(field.Line)
		case line.Column == nil:
			line = f.nameOfEnds(at.Text(field.From), at.Text(field.To))
		}
		if _, known := index[line.Text]; !known {
			index[line.Text], lines = len(lines), append(lines, nil)
		}
		lines[index[line.Text]] = append(lines[index[line.Text]], at.With(map[field.Role]Spot{field.Line: line}))
	}
	return lines
}

// waysIn sorts a line's rows into the way out and the way back, which may be missing.
func waysIn(rows []Row) (ways [][]Row, err error) {
	for _, run := range runsOf(rows, field.Direction) {
		for i, at := range run {
			if i == 0 || !at.goesOnFrom(run[i-1]) {
				ways = append(ways, nil)
			}
			ways[len(ways)-1] = append(ways[len(ways)-1], at)
		}
	}
	out := ways[0]
	start, end := out[0].Text(field.From), out[len(out)-1].Text(field.To)
	for i, back := range ways[1:] {
		if i > 0 || back[0].Text(field.From) != end && back[len(back)-1].Text(field.To) != start {
			return nil, back[0].Errorf(field.Line, "line %q is also in %s, and this is neither its next leg nor its way back; give each line its own name",
				back[0].Text(field.Line), out[0].Place())
		}
	}
	if len(ways) == 1 && out[0].Has(field.RunBack, field.TurnaroundBack, field.DepartsBack) {
		ways = append(ways, mirrored(out))
	}
	if len(ways) == 2 && IsBackward(table.PlainKey(out[0].Text(field.Direction))) {
		slices.Reverse(ways)
	}
	return ways, nil
}

func mirrored(legs []Row) (back []Row) {
	for i, leg := range slices.Backward(legs) {
		cells := map[field.Role]Spot{
			field.From: leg.Spot(field.To), field.To: leg.Spot(field.From), field.Departure: leg.Spot(field.DepartsBack), field.Arrival: {},
			field.Dwell: {}, field.DwellMax: {},
		}
		if i > 0 {
			cells[field.Dwell], cells[field.DwellMax] = legs[i-1].Spot(field.Dwell), legs[i-1].Spot(field.DwellMax)
		}
		if !table.Blank(leg.Text(field.RunBack)) {
			cells[field.Run], cells[field.RunMax] = leg.Spot(field.RunBack), Spot{}
		}
		if !table.Blank(leg.Text(field.TurnaroundBack)) {
			cells[field.Turnaround] = leg.Spot(field.TurnaroundBack)
		}
		back = append(back, leg.With(cells))
	}
	return back
}

// callsOfWays makes two one-way lines where the directions differ in what a line has only one of.
func (f *File) callsOfWays(ways [][]Row) (calls []Row) {
	valueOf := func(way []Row, of field.Role) (text string) {
		for _, at := range way {
			text = cmp.Or(text, at.Text(of))
		}
		return text
	}
	differs := slices.IndexFunc(ownToDirection, func(of field.Role) bool {
		return len(ways) == 2 && !table.Blank(valueOf(ways[0], of)) && !table.Blank(valueOf(ways[1], of)) && valueOf(ways[0], of) != valueOf(ways[1], of)
	})
	line := ways[0][0].Text(field.Line)
	if line == "" {
		line = f.nameOfEnds(ways[0][0].Text(field.From), ways[0][0].Text(field.To)).Text
	}
	if differs >= 0 {
		f.Notef("Line %q became two one-way lines, as its directions differ in their %s.", line, ownToDirection[differs])
	}
	for direction, way := range ways {
		cells := map[field.Role]Spot{field.Line: {Text: line}, field.Direction: {Text: string([2]plan.Direction{plan.Forward, plan.Backward}[direction])}}
		if differs >= 0 {
			cells = map[field.Role]Spot{field.Line: {Text: line + []string{" out", " back"}[direction]}, field.Direction: {}, field.OneWay: {Text: "yes"}}
		} else if label := way[0].Text(field.Direction); len(ways) == 2 && label != ways[1-direction][0].Text(field.Direction) && label != "" {
			cells[field.Direction] = way[0].Spot(field.Direction) // requirements may use it
		}
		for _, call := range CallsOf(way) {
			calls = append(calls, call.With(cells))
		}
	}
	return calls
}

var ownToDirection = append([]field.Role{field.Turnaround}, field.Often...)

// The words that are sure to mean one direction.
var (
	IsForward  = table.Among("forward forwards >")
	IsBackward = table.Among("backward backwards back return <")
)
