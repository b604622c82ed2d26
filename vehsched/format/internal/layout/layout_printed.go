package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// printedTimetable reads stops down the side and a column for each trip, or the same
// turned round. Each direction and line may have a panel of its own.
func printedTimetable(f *File, b *Block) (tables []*Block, _ error) {
	panels := f.printed[b]
	if panels == nil {
		return nil, nil
	}
	b.Header = panels[0].head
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
		tables = append(tables, b.finish(TimetableKind, rows))
	}
	if rest := slices.DeleteFunc(slices.Clone(b.Rows), func(at Row) bool { return taken[at.Line] }); len(rest) > 0 {
		tables = append(tables, b.derive(LooseKind, rest))
	}
	return tables, nil
}

var (
	// isSkipped holds for the marks at a stop that a trip does not serve.
	isSkipped = table.Among("- – — -- --- | ¦ │ I l ~ . .. ... … · < > ( ) / \\ x X ↓")
	// eventMark matches the arr or dep that follows a stop's name.
	eventMark  = table.LazyPattern(`(?i)(?:^|[\s,(]+)(arr|arrival|arrive|an|ank|aankomst|arrivée|dep|dép|departure|depart|départ|ab|abf|vertrek)\.?\)?$`)
	isMark     = table.Among("a d v arr dep an ab ank abf arrival departure aankomst vertrek arrivee depart")
	repeatWord = table.LazyPattern(`(?i)\b(every|then|until|alle|weiter|elke|iedere|toutes|puis)\b`)
)

// trips returns the calls of the panel's trips.
func (p *panel) trips(f *File, b *Block) (calls []Row, err error) {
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
		if next := column + 1; p.titleOf(column).Role == field.Arrival && next < len(p.cells[0]) && p.titleOf(next).Role == field.Departure {
			column = next
		}
		trip, err := p.calls(b, stops, arrivals, column)
		if err != nil {
			return nil, err
		}
		ways, turnsAt := p.waysOf(trip, beside), ""
		if len(ways) > 1 {
			turnsAt = ways[1][0].Text(field.Stop)
		}
		for _, way := range ways {
			if len(way) < 2 {
				return nil, fmt.Errorf("%s: the trip has a time at only one stop", p.cells[len(p.cells)-1][column].place())
			}
			cells := map[field.Role]Spot{field.Line: f.lineName(b, p.title, from, cmp.Or(turnsAt, to)), field.Days: {Text: p.days}}
			for _, label := range beside {
				cells[label.Role] = cmp.Or(p.lastIn(label.Index, way[0].Line), cells[label.Role])
			}
			for _, label := range above {
				if s := p.cells[label.Index][arrivals]; s.Text != "" {
					cells[label.Role] = s
				}
			}
			for i := range way {
				way[i] = way[i].With(cells)
			}
			calls = append(calls, f.numbered(way)...)
		}
	}
	return calls, nil
}

// waysOf cuts a column's calls into trips, and at each new name in a column of lines.
func (p *panel) waysOf(calls []Row, beside []field.Column) (ways [][]Row) {
	for _, label := range beside {
		for i := 0; label.Role == field.Line && i < len(calls); i++ {
			calls[i].moved[field.Line] = p.lastIn(label.Index, calls[i].Line)
		}
	}
	for _, run := range runsOf(calls, field.Line) {
		ways = append(ways, tripsIn(run)...)
	}
	return ways
}

// calls follows a trip down its columns, or up them if that is how its times rise.
func (p *panel) calls(b *Block, stops, arrivals, departures int) (calls []Row, err error) {
	var stop Spot
	rises := 0
	for i, cells := range p.cells {
		if !p.timedRows[i] {
			continue
		}
		if name := eventMark().ReplaceAllString(cells[stops].Text, ""); name != "" {
			stop = cells[stops]
			stop.Text = name
		}
		call := map[field.Role]Spot{field.Stop: stop}
		for e, event := range []field.Role{field.Arrival, field.Departure} {
			s := cells[[]int{arrivals, departures}[e]]
			if time, ok := p.clock(s.Text); ok && (event == field.Departure || arrivals != departures) {
				s.Text = time
				call[event] = s
			} else if !ok && s.Text != "" && !isSkipped(s.Text) {
				return nil, fmt.Errorf("%s: %q is neither a time nor a mark for a stop that is not served", s.place(), s.Text)
			}
		}
		if len(call) == 1 {
			continue
		}
		at := Row{Block: b, Row: table.Row{Line: cells[departures].Line}, moved: call}
		if last := len(calls) - 1; last >= 0 {
			rises += compareClocks(at.EitherTime(field.Departure).Text, calls[last].EitherTime(field.Departure).Text)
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
	x := RoughSeconds(a)
	y := RoughSeconds(b)
	if max(x, y) < clock.Hour || max(x-y, y-x) > 11*clock.Hour {
		return 0
	}
	return cmp.Compare(x, y)
}

// textColumns returns the columns that hold more than times and marks.
func (p *panel) textColumns() (found []field.Column) {
	for i := range p.cells[0] {
		if !p.timedColumns[i] && slices.ContainsFunc(p.textsIn(i), func(text string) bool { return !isMark(table.PlainKey(text)) && !isSkipped(text) }) {
			found = append(found, p.titleOf(i))
		}
	}
	return found
}

// stopColumn returns the column with that title, or else the first of names that is no label. It is -1 if there is none.
func (p *panel) stopColumn() int {
	candidates := p.textColumns()
	if at := slices.IndexFunc(candidates, func(c field.Column) bool { return slices.Contains(stopOrName, c.Role) }); at >= 0 {
		return candidates[at].Index
	}
	for _, c := range candidates {
		isLabel := p.labelsLine(c) && c.Index+1 < slices.Index(p.timedColumns, true)
		if !isLabel && c.Role != field.Direction && c.Role != field.Note && !table.IsFigures(p.textsIn(c.Index)[0]) {
			return c.Index
		}
	}
	return -1
}

func (p *panel) labelsLine(c field.Column) bool {
	return isLineLabel(c.Role) && !table.HasDigit(p.head.Cell(c.Index))
}

// labelColumns returns the columns beside that of the stops which say something of the line, and
// those which list the stops again, for the times to their right.
func (p *panel) labelColumns(f *File, stops int) (labels []field.Column, moreStops []int, err error) {
	for _, c := range p.textColumns() {
		texts := p.textsIn(c.Index)
		amongTimes := c.Index > slices.Index(p.timedColumns, true)
		switch {
		case c.Index == stops, c.Role == field.Direction, c.Role == field.Note:
		case p.labelsLine(c):
			labels = append(labels, c)
		case amongTimes && slices.ContainsFunc(texts, repeatWord().MatchString):
			return nil, nil, fmt.Errorf("%s: trips that repeat in words are not understood; keep the trips of one period, and remove the rest", p.cells[0][c.Index].place())
		case amongTimes && slices.Contains(p.textsIn(stops), texts[0]):
			moreStops = append(moreStops, c.Index)
		default:
			f.Warnf("%s was left out: it is neither the stops nor a trip", p.cells[0][c.Index].place())
		}
	}
	return labels, moreStops, nil
}

// labelRows returns the rows that give each trip a line, a fleet or the like.
func (p *panel) labelRows(f *File, stops int) (labels []field.Column) {
	for i, cells := range p.cells {
		c := field.ColumnOf(cells[stops].Text, i)
		says := slices.ContainsFunc(cells, func(s Spot) bool { return s != cells[stops] && s.Text != "" && !isSkipped(s.Text) })
		switch {
		case p.timedRows[i] || !says:
		case c.Role == field.Headway:
			c.Role = field.Interval
			fallthrough
		case isLineLabel(c.Role):
			labels = append(labels, c)
		case i > 0 && !slices.Contains([]field.Role{field.Stop, field.Repetition, field.Direction, field.Note, field.Run}, c.Role) && !totalLabel().MatchString(table.PlainLetters(c.Title)),
			p.turned && c.Role == "":
			f.Warnf("%s: %q was left out of the timetable", cells[stops].Grid.Place(cells[stops].Line), strings.TrimSpace(c.Title))
		}
	}
	return labels
}

func isLineLabel(f field.Role) bool {
	return f == field.Line || f == field.Block || slices.Contains(lineFields, f) && f != field.Name
}
