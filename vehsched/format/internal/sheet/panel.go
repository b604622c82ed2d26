package sheet

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// panel is one rectangle of a printed timetable, with its stops down the side.
type panel struct {
	block    *block
	evidence evidence
	ownTitle bool   // it is the first below its title
	rows     []row  // with the head
	days     string // as a title above it says
	title    string
	head     table.Row // as printed
	cells    [][]spot
	turned   bool // the stops were along the top
	// clock returns a cell as a time that the reader knows, if it is one.
	clock                   func(string) (string, bool)
	timedRows, timedColumns []bool
}

func newPanel(title string, head, body []row, clock func(string) (string, bool)) *panel {
	p := &panel{title: title, clock: clock}
	if head != nil {
		p.head = head[len(head)-1].Row
	}
	var columns []*column
	p.rows = slices.Concat(head, body)
	for _, at := range p.rows {
		for i := len(columns); i < len(at.Cells); i++ {
			columns = append(columns, &column{title: p.head.Cell(i), index: i})
		}
	}
	for _, at := range p.rows {
		cells := make([]spot, len(columns))
		for i, c := range columns {
			cells[i] = spot{at.Cell(i), at.grid, at.Line, c}
		}
		p.cells = append(p.cells, cells)
	}
	p.findTimes()
	if p.turned = p.hasStopsOnTop(); p.turned {
		turned := make([][]spot, len(columns))
		for _, cells := range p.cells[len(head)-1:] {
			for i, s := range cells {
				turned[i] = append(turned[i], s)
			}
		}
		p.cells = turned
		p.findTimes()
	}
	return p
}

func (p *panel) findTimes() {
	p.timedRows, p.timedColumns = make([]bool, len(p.cells)), make([]bool, len(p.cells[0]))
	for i, cells := range p.cells {
		texts := make([]string, len(cells))
		for c, s := range cells {
			texts[c] = s.text
		}
		p.timedRows[i] = isTimed(texts, p.clock) || p.turned && columnOf(texts[0], 0).field == stopField
		for c, text := range texts {
			if _, ok := p.clock(text); ok && p.timedRows[i] {
				p.timedColumns[c] = p.turned || !isSummary(p.head.Cell(c)) && keyOf(p.head.Cell(c)) != "km"
			}
		}
	}
}

// hasStopsOnTop reports whether the titles above the times are names, and not those of trips.
func (p *panel) hasStopsOnTop() bool {
	var above []string
	labelled := false
	for i, timed := range p.timedColumns {
		switch title := p.head.Cell(i); {
		case timed && p.titleOf(i).field == repetitionField:
			return false
		case timed:
			above = append(above, title)
		case slices.Contains(stopOrName, columnOf(title, i).field):
			return false
		default:
			labelled = labelled || slices.ContainsFunc(p.textsIn(i), func(text string) bool { return !hasDigit(text) })
		}
	}
	isName := func(title string) bool {
		f := columnOf(title, 0).field
		return title != "" && !hasDigit(title) && !slices.Contains(clockFields, f) && !versionName().MatchString(table.PlainLetters(title))
	}
	return len(slices.Compact(slices.Clone(above))) > 1 && !slices.Contains(above, "") && (!labelled || slices.ContainsFunc(above, isName))
}

// titleOf returns what the header calls a column.
func (p *panel) titleOf(index int) column {
	if p.turned {
		return column{index: index}
	}
	return columnOf(strings.TrimRight(p.head.Cell(index), "0123456789 "), index)
}

// textsIn returns what a column holds beside the times.
func (p *panel) textsIn(index int) (texts []string) {
	for i, cells := range p.cells {
		if p.timedRows[i] && cells[index].text != "" {
			texts = append(texts, cells[index].text)
		}
	}
	return texts
}

// lastIn returns a column's last cell that is filled, down to a row.
func (p *panel) lastIn(index, line int) (last spot) {
	for i, cells := range p.cells {
		if p.timedRows[i] && cells[index].text != "" && (cells[index].line <= line || last.text == "") {
			last = cells[index]
		}
	}
	return last
}
