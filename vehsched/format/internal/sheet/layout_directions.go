package sheet

import (
	"cmp"
	"slices"
)

// rowsOfDirections reads lines that have several rows of from and to: one for each
// direction, or one for each leg. A line of one row stays as it is.
func rowsOfDirections(f *file, b *block) ([]*block, error) {
	if b.kind != linesKind {
		return nil, nil
	}
	var short, calls []row
	ends := map[[2]string]bool{}
	for _, at := range b.rows {
		ends[[2]string{at.text(fromField), at.text(toField)}] = true
	}
	for _, rows := range f.rowsByLine(b) {
		at := rows[0]
		label := keyOf(at.text(directionField))
		switch {
		case len(rows) > 1 || !blank(at.text(turnaroundBackField)):
			ways, err := waysIn(rows)
			if err != nil {
				return nil, err
			}
			calls = append(calls, f.callsOfWays(ways)...)
		case label == "" || isBothWays(label):
			short = append(short, at)
		case ends[[2]string{at.text(toField), at.text(fromField)}]: // the way back has a name of its own, or it is a ring
			short = append(short, at.with(map[field]spot{oneWayField: {text: "yes"}}))
		default:
			f.Warnf("%s: the line has no row for its other direction, and was taken to run back the same way", at.place())
			short = append(short, at)
		}
	}
	for _, unused := range []field{dwellField, arrivalField, repetitionField, stopListField, blockField, kmField, metresField, untilField} {
		if b.has(unused) && (calls == nil || !slices.Contains([]field{dwellField, arrivalField, repetitionField}, unused)) {
			f.Warnf("%s: the column %q was left out: a line of one row has only its two ends", b.place(b.header.Line), b.columns[unused].title)
		}
	}
	for i := range calls {
		calls[i].moved[repetitionField] = spot{}
	}
	return []*block{b.derive(linesKind, short), b.derive(callsKind, calls)}, nil
}

var isBothWays = among("both bothways twoway bidirectional beide lesdeux allerretour")

// rowsByLine lets a row with a direction and no line go on with the line above.
func (f *file) rowsByLine(b *block) (lines [][]row) {
	index := map[string]int{}
	var line spot
	for _, at := range b.rows {
		switch {
		case filled(at.Row) == 1, at.text(lineField) == "" && at.text(directionField) == "":
			lines = append(lines, []row{at})
			continue
		case at.text(lineField) != "":
			line = at.spot(lineField)
		case line.column == nil:
			line = f.nameOfEnds(at.text(fromField), at.text(toField))
		}
		if _, known := index[line.text]; !known {
			index[line.text], lines = len(lines), append(lines, nil)
		}
		lines[index[line.text]] = append(lines[index[line.text]], at.with(map[field]spot{lineField: line}))
	}
	return lines
}

// waysIn sorts a line's rows into the way out and the way back, which may be missing.
func waysIn(rows []row) (ways [][]row, err error) {
	for _, run := range runsOf(rows, directionField) {
		for i, at := range run {
			if i == 0 || !at.goesOnFrom(run[i-1]) {
				ways = append(ways, nil)
			}
			ways[len(ways)-1] = append(ways[len(ways)-1], at)
		}
	}
	out := ways[0]
	start, end := out[0].text(fromField), out[len(out)-1].text(toField)
	for i, back := range ways[1:] {
		if i > 0 || back[0].text(fromField) != end && back[len(back)-1].text(toField) != start {
			return nil, back[0].errorf(lineField, "line %q is also in %s, and this is neither its next leg nor its way back; give each line its own name",
				back[0].text(lineField), out[0].place())
		}
	}
	if len(ways) == 1 && out[0].has(runBackField, turnaroundBackField, departsBackField) {
		ways = append(ways, mirrored(out))
	}
	if len(ways) == 2 && isBackward(keyOf(out[0].text(directionField))) {
		slices.Reverse(ways)
	}
	return ways, nil
}

func mirrored(legs []row) (back []row) {
	for i, leg := range slices.Backward(legs) {
		cells := map[field]spot{
			fromField: leg.spot(toField), toField: leg.spot(fromField), departureField: leg.spot(departsBackField), arrivalField: {},
			dwellField: {}, dwellMaxField: {},
		}
		if i > 0 {
			cells[dwellField], cells[dwellMaxField] = legs[i-1].spot(dwellField), legs[i-1].spot(dwellMaxField)
		}
		if !blank(leg.text(runBackField)) {
			cells[runField], cells[runMaxField] = leg.spot(runBackField), spot{}
		}
		if !blank(leg.text(turnaroundBackField)) {
			cells[turnaroundField] = leg.spot(turnaroundBackField)
		}
		back = append(back, leg.with(cells))
	}
	return back
}

// callsOfWays makes two one-way lines where the directions differ in what a line has only one of.
func (f *file) callsOfWays(ways [][]row) (calls []row) {
	valueOf := func(way []row, of field) (text string) {
		for _, at := range way {
			text = cmp.Or(text, at.text(of))
		}
		return text
	}
	differs := slices.IndexFunc(ownToDirection, func(of field) bool {
		return len(ways) == 2 && !blank(valueOf(ways[0], of)) && !blank(valueOf(ways[1], of)) && valueOf(ways[0], of) != valueOf(ways[1], of)
	})
	line := ways[0][0].text(lineField)
	if line == "" {
		line = f.nameOfEnds(ways[0][0].text(fromField), ways[0][0].text(toField)).text
	}
	if differs >= 0 {
		f.Notef("Line %q became two one-way lines, as its directions differ in their %s.", line, ownToDirection[differs])
	}
	for direction, way := range ways {
		cells := map[field]spot{lineField: {text: line}, directionField: {text: string(directions[direction])}}
		if differs >= 0 {
			cells = map[field]spot{lineField: {text: line + []string{" out", " back"}[direction]}, directionField: {}, oneWayField: {text: "yes"}}
		} else if label := way[0].text(directionField); len(ways) == 2 && label != ways[1-direction][0].text(directionField) && label != "" {
			cells[directionField] = way[0].spot(directionField) // requirements may use it
		}
		for _, call := range callsOf(way) {
			calls = append(calls, call.with(cells))
		}
	}
	return calls
}

var ownToDirection = append([]field{turnaroundField}, oftenFields...)
