package layout

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// panel is one rectangle of a printed timetable, with its stops down the side.
type panel struct {
	block    *Block
	evidence evidence
	ownTitle bool   // it is the first below its title
	rows     []Row  // with the head
	days     string // as a title above it says
	title    string
	head     table.Row // as printed
	cells    [][]Spot
	turned   bool // the stops were along the top
	// clock returns a cell as a time that the reader knows, if it is one.
	clock                   func(string) (string, bool)
	timedRows, timedColumns []bool
}

func newPanel(title string, head, body []Row, clock func(string) (string, bool)) *panel {
	p := &panel{title: title, clock: clock}
	if head != nil {
		p.head = head[len(head)-1].Row
	}
	var columns []*field.Column
	p.rows = slices.Concat(head, body)
	for _, at := range p.rows {
		for i := len(columns); i < len(at.Cells); i++ {
			columns = append(columns, &field.Column{Title: p.head.Cell(i), Index: i})
		}
	}
	for _, at := range p.rows {
		cells := make([]Spot, len(columns))
		for i, c := range columns {
			cells[i] = Spot{at.Cell(i), at.Grid, at.Line, c}
		}
		p.cells = append(p.cells, cells)
	}
	p.findTimes()
	if p.turned = p.hasStopsOnTop(); p.turned {
		turned := make([][]Spot, len(columns))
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
			texts[c] = s.Text
		}
		p.timedRows[i] = isTimed(texts, p.clock) || p.turned && field.ColumnOf(texts[0], 0).Role == field.Stop
		for c, text := range texts {
			if _, ok := p.clock(text); ok && p.timedRows[i] {
				p.timedColumns[c] = p.turned || !isSummary(p.head.Cell(c)) && table.PlainKey(p.head.Cell(c)) != "km"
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
		case timed && p.titleOf(i).Role == field.Repetition:
			return false
		case timed:
			above = append(above, title)
		case slices.Contains(stopOrName, field.ColumnOf(title, i).Role):
			return false
		default:
			labelled = labelled || slices.ContainsFunc(p.textsIn(i), func(text string) bool { return !table.HasDigit(text) })
		}
	}
	isName := func(title string) bool {
		f := field.ColumnOf(title, 0).Role
		return title != "" && !table.HasDigit(title) && !slices.Contains(clockFields, f) && !VersionName().MatchString(table.PlainLetters(title))
	}
	return len(slices.Compact(slices.Clone(above))) > 1 && !slices.Contains(above, "") && (!labelled || slices.ContainsFunc(above, isName))
}

// titleOf returns what the header calls a column.
func (p *panel) titleOf(index int) field.Column {
	if p.turned {
		return field.Column{Index: index}
	}
	return field.ColumnOf(strings.TrimRight(p.head.Cell(index), "0123456789 "), index)
}

// textsIn returns what a column holds beside the times.
func (p *panel) textsIn(index int) (texts []string) {
	for i, cells := range p.cells {
		if p.timedRows[i] && cells[index].Text != "" {
			texts = append(texts, cells[index].Text)
		}
	}
	return texts
}

// lastIn returns a column's last cell that is filled, down to a row.
func (p *panel) lastIn(index, line int) (last Spot) {
	for i, cells := range p.cells {
		if p.timedRows[i] && cells[index].Text != "" && (cells[index].Line <= line || last.Text == "") {
			last = cells[index]
		}
	}
	return last
}
