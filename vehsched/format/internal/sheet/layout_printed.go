package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// printedTimetable reads stops down the side and a column for each trip, or the same
// turned round. Each direction and line may have a panel of its own.
func printedTimetable(f *file, b *block) (tables []*block, _ error) {
	panels := f.printed[b]
	if panels == nil {
		return nil, nil
	}
	b.header = panels[0].head
	b.warnOfUnseen(f.Input)
	taken := map[int]bool{}
	for _, p := range panels {
		for _, at := range p.rows {
			taken[at.Line] = true
		}
		rows, err := p.trips(f, b)
		if err != nil {
			return nil, err
		}
		tables = append(tables, b.finish(timetableKind, rows))
	}
	if rest := slices.DeleteFunc(slices.Clone(b.rows), func(at row) bool { return taken[at.Line] }); len(rest) > 0 {
		tables = append(tables, b.derive(looseKind, rest))
	}
	return tables, nil
}

var (
	// isSkipped holds for the marks at a stop that a trip does not serve.
	isSkipped = among("- – — -- --- | ¦ │ I l ~ . .. ... … · < > ( ) / \\ x X ↓")
	// eventMark matches the arr or dep that follows a stop's name.
	eventMark  = lazyPattern(`(?i)(?:^|[\s,(]+)(arr|arrival|arrive|an|ank|aankomst|arrivée|dep|dép|departure|depart|départ|ab|abf|vertrek)\.?\)?$`)
	isMark     = among("a d v arr dep an ab ank abf arrival departure aankomst vertrek arrivee depart")
	repeatWord = lazyPattern(`(?i)\b(every|then|until|alle|weiter|elke|iedere|toutes|puis)\b`)
)

// trips returns the calls of the panel's trips.
func (p *panel) trips(f *file, b *block) (calls []row, err error) {
	stops := p.stopColumn()
	beside, moreStops, err := p.labelColumns(f, stops)
	if err != nil {
		return nil, err
	}
	above, names := p.labelRows(f, stops), p.textsIn(stops)
	from, to := eventMark().ReplaceAllString(names[0], ""), eventMark().ReplaceAllString(names[len(names)-1], "")
	for column := 0; column < len(p.cells[0]); column++ {
		if slices.Contains(moreStops, column) {
			stops = column
		}
		if !p.timedColumns[column] {
			continue
		}
		arrivals := column
		if next := column + 1; p.titleOf(column).field == arrivalField && next < len(p.cells[0]) && p.titleOf(next).field == departureField {
			column = next
		}
		trip, err := p.calls(b, stops, arrivals, column)
		if err != nil {
			return nil, err
		}
		ways, turnsAt := p.waysOf(trip, beside), ""
		if len(ways) > 1 {
			turnsAt = ways[1][0].text(stopField)
		}
		for _, way := range ways {
			if len(way) < 2 {
				return nil, fmt.Errorf("%s: the trip has a time at only one stop", p.cells[len(p.cells)-1][column].place())
			}
			cells := map[field]spot{lineField: f.lineName(b, p.title, from, cmp.Or(turnsAt, to)), daysField: {text: p.days}}
			for _, label := range beside {
				cells[label.field] = cmp.Or(p.lastIn(label.index, way[0].Line), cells[label.field])
			}
			for _, label := range above {
				if s := p.cells[label.index][arrivals]; s.text != "" {
					cells[label.field] = s
				}
			}
			for i := range way {
				way[i] = way[i].with(cells)
			}
			calls = append(calls, f.numbered(way)...)
		}
	}
	return calls, nil
}

// waysOf cuts a column's calls into trips, and at each new name in a column of lines.
func (p *panel) waysOf(calls []row, beside []column) (ways [][]row) {
	for _, label := range beside {
		for i := 0; label.field == lineField && i < len(calls); i++ {
			calls[i].moved[lineField] = p.lastIn(label.index, calls[i].Line)
		}
	}
	for _, run := range runsOf(calls, lineField) {
		ways = append(ways, tripsIn(run)...)
	}
	return ways
}

// calls follows a trip down its columns, or up them if that is how its times rise.
func (p *panel) calls(b *block, stops, arrivals, departures int) (calls []row, err error) {
	var stop spot
	rises := 0
	for i, cells := range p.cells {
		if !p.timedRows[i] {
			continue
		}
		if name := eventMark().ReplaceAllString(cells[stops].text, ""); name != "" {
			stop = cells[stops]
			stop.text = name
		}
		call := map[field]spot{stopField: stop}
		for e, event := range []field{arrivalField, departureField} {
			s := cells[[]int{arrivals, departures}[e]]
			if time, ok := p.clock(s.text); ok && (event == departureField || arrivals != departures) {
				s.text = time
				call[event] = s
			} else if !ok && s.text != "" && !isSkipped(s.text) {
				return nil, fmt.Errorf("%s: %q is neither a time nor a mark for a stop that is not served", s.place(), s.text)
			}
		}
		if len(call) == 1 {
			continue
		}
		at := row{block: b, Row: table.Row{Line: cells[departures].line}, moved: call}
		if last := len(calls) - 1; last >= 0 {
			rises += compareClocks(at.eitherTime(departureField).text, calls[last].eitherTime(departureField).text)
		}
		calls = append(calls, at)
	}
	if rises < 0 {
		slices.Reverse(calls)
	}
	return calls, nil
}

// compareClocks takes no side where the clock may have gone round.
func compareClocks(a, b string) int {
	x := roughSeconds(a)
	y := roughSeconds(b)
	if max(x, y) < clock.Hour || max(x-y, y-x) > 11*clock.Hour {
		return 0
	}
	return cmp.Compare(x, y)
}

// textColumns returns the columns that hold more than times and marks.
func (p *panel) textColumns() (found []column) {
	for i := range p.cells[0] {
		if !p.timedColumns[i] && slices.ContainsFunc(p.textsIn(i), func(text string) bool { return !isMark(keyOf(text)) && !isSkipped(text) }) {
			found = append(found, p.titleOf(i))
		}
	}
	return found
}

// stopColumn returns the column with that title, or else the first of names that is no label. It is -1 if there is none.
func (p *panel) stopColumn() int {
	candidates := p.textColumns()
	if at := slices.IndexFunc(candidates, func(c column) bool { return slices.Contains(stopOrName, c.field) }); at >= 0 {
		return candidates[at].index
	}
	for _, c := range candidates {
		isLabel := p.labelsLine(c) && c.index+1 < slices.Index(p.timedColumns, true)
		if !isLabel && c.field != directionField && c.field != noteField && !isFigures(p.textsIn(c.index)[0]) {
			return c.index
		}
	}
	return -1
}

func (p *panel) labelsLine(c column) bool {
	return isLineLabel(c.field) && !hasDigit(p.head.Cell(c.index))
}

// labelColumns returns the columns beside that of the stops which say something of the line, and
// those which list the stops again, for the times to their right.
func (p *panel) labelColumns(f *file, stops int) (labels []column, moreStops []int, err error) {
	for _, c := range p.textColumns() {
		texts := p.textsIn(c.index)
		amongTimes := c.index > slices.Index(p.timedColumns, true)
		switch {
		case c.index == stops, c.field == directionField, c.field == noteField:
		case p.labelsLine(c):
			labels = append(labels, c)
		case amongTimes && slices.ContainsFunc(texts, repeatWord().MatchString):
			return nil, nil, fmt.Errorf("%s: trips that repeat in words are not understood; keep the trips of one period, and remove the rest", p.cells[0][c.index].place())
		case amongTimes && slices.Contains(p.textsIn(stops), texts[0]):
			moreStops = append(moreStops, c.index)
		default:
			f.Warnf("%s was left out: it is neither the stops nor a trip", p.cells[0][c.index].place())
		}
	}
	return labels, moreStops, nil
}

// labelRows returns the rows that give each trip a line, a fleet or the like.
func (p *panel) labelRows(f *file, stops int) (labels []column) {
	for i, cells := range p.cells {
		c := columnOf(cells[stops].text, i)
		says := slices.ContainsFunc(cells, func(s spot) bool { return s != cells[stops] && s.text != "" && !isSkipped(s.text) })
		switch {
		case p.timedRows[i] || !says:
		case c.field == headwayField:
			c.field = intervalField
			fallthrough
		case isLineLabel(c.field):
			labels = append(labels, c)
		case i > 0 && !slices.Contains([]field{stopField, repetitionField, directionField, noteField, runField}, c.field) && !totalLabel().MatchString(table.PlainLetters(c.title)),
			p.turned && c.field == "":
			f.Warnf("%s: %q was left out of the timetable", cells[stops].grid.place(cells[stops].line), strings.TrimSpace(c.title))
		}
	}
	return labels
}

func isLineLabel(f field) bool {
	return f == lineField || f == blockField || slices.Contains(lineFields, f) && f != nameField
}
