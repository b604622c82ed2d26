package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// printedTimetable reads stops down the side and a column for each trip, or the same
// turned round. Each direction and line may have a panel of its own.
func printedTimetable(f *file, b *block) (tables []*block, _ error) {
	if b.kind != looseKind {
		return nil, nil
	}
	panels, rest := panelsIn(b)
	if panels == nil {
		return nil, nil
	}
	b.header = panels[0].head
	b.warnOfUnseen(f.Input)
	for _, p := range panels {
		rows, err := p.trips(f, b)
		if err != nil {
			return nil, err
		}
		tables = append(tables, b.finish(timetableKind, rows))
	}
	f.accountForRemarks(rest)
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
	stops, beside, err := p.labelColumns(f)
	if err != nil {
		return nil, err
	}
	above, names := p.labelRows(f, stops), p.textsIn(stops)
	from, to := eventMark().ReplaceAllString(names[0], ""), eventMark().ReplaceAllString(names[len(names)-1], "")
	for column := 0; column < len(p.cells[0]); column++ {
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
			cells := map[field]spot{lineField: f.lineName(b, p.title, from, cmp.Or(turnsAt, to))}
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
	x, _ := table.ParseDuration(a, anyStyle) // 0 if it is none
	y, _ := table.ParseDuration(b, anyStyle)
	if max(x, y).Hours() < 1 || (x-y).Abs().Hours() > 11 {
		return 0
	}
	return cmp.Compare(x, y)
}

// labelColumns returns the column of stops, and the others that say something of the line.
func (p *panel) labelColumns(f *file) (stops int, labels []column, err error) {
	stops = -1
	var unknown []int
	for i := range p.cells[0] {
		texts := p.textsIn(i)
		switch c := p.titleOf(i); {
		case p.timedColumns[i], !slices.ContainsFunc(texts, func(text string) bool { return !isMark(keyOf(text)) && !isSkipped(text) }):
		case slices.Contains(stopOrName, c.field) && stops < 0:
			stops = i
		case isLineLabel(c.field) && !strings.ContainsAny(p.head.Cell(i), "0123456789") && (stops >= 0 || unknown != nil || i+1 < slices.Index(p.timedColumns, true)):
			labels = append(labels, c)
		case i > slices.Index(p.timedColumns, true) && slices.ContainsFunc(texts, repeatWord().MatchString):
			return 0, nil, fmt.Errorf("%s: trips that repeat in words are not understood; keep the trips of one period, and remove the rest", p.cells[0][i].place())
		case c.field != directionField && c.field != noteField:
			unknown = append(unknown, i)
		}
	}
	if first := slices.IndexFunc(unknown, func(i int) bool { return !isFigures(p.textsIn(i)[0]) }); stops < 0 && first >= 0 {
		stops = unknown[first]
		unknown = slices.Delete(unknown, first, first+1)
	}
	if stops < 0 {
		return 0, nil, fmt.Errorf("%s: these times have no names of stops beside or above them", p.cells[0][0].grid.place(p.cells[0][0].line))
	}
	for _, i := range unknown {
		f.Warnf("%s was left out: it is neither the stops nor a trip", p.cells[0][i].place())
	}
	return stops, labels, nil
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
		case i > 0 && !slices.Contains([]field{stopField, repetitionField, directionField, noteField, runField}, c.field) && !totalLabel().MatchString(plainLetters(c.title)),
			p.turned && c.field == "":
			f.Warnf("%s: %q was left out of the timetable", cells[stops].grid.place(cells[stops].line), strings.TrimSpace(c.title))
		}
	}
	return labels
}

func isLineLabel(f field) bool {
	return f == lineField || slices.Contains(lineFields, f) && f != nameField
}
