package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// clockStyles are the ways to print a time. All but the first may be other numbers too, and so need a header.
var clockStyles = []struct {
	pattern func() *regexp.Regexp
	written string
}{
	{clockText, "$0"},
	{table.LazyPattern(`^(\d{1,2})[.,]([0-5]\d)$`), "$1:$2"},
	{table.LazyPattern(`^([0-2]?\d)([0-5]\d)$`), "$1:$2"},
	{table.LazyPattern(`^\.?([0-5]?\d)$`), "$1"},
}

// clockOf returns how the rows print their times, or nil if they are no timetable.
func clockOf(rows []Row) func(string) (string, bool) {
	header := likeliestHeader(rows)
	title := func(text string) field.Role { return field.ColumnOf(strings.TrimRight(text, "0123456789 "), 0).Role }
	has := func(fields ...field.Role) bool {
		return slices.ContainsFunc(header.Cells, func(text string) bool { return slices.Contains(fields, title(text)) })
	}
	if has(field.Run, field.StopList) && has(field.Line, field.Name) {
		return nil
	}
	for i, style := range clockStyles {
		times := 0
		for _, at := range rows {
			for _, cell := range at.Cells {
				if style.pattern().MatchString(cell) {
					times++
				}
			}
		}
		headed := has(field.Repetition, field.Departure) && (has(field.Stop) || i == 1) || i == 1 && has(field.Stop)
		if i == 0 && (times > 3 || times > 1 && has(field.Stop, field.Repetition, field.Line)) || times > 1 && headed {
			return func(text string) (string, bool) {
				return style.pattern().ReplaceAllString(text, style.written), style.pattern().MatchString(text)
			}
		}
	}
	return nil
}

// panelsIn cuts loose rows at titles, headers and empty rows.
func panelsIn(b *Block) (panels []*panel) {
	clock := clockOf(b.Rows)
	if clock == nil {
		return nil
	}
	spacing := b.Rows[len(b.Rows)-1].Line
	for i := 1; i < len(b.Rows); i++ {
		spacing = min(spacing, b.Rows[i].Line-b.Rows[i-1].Line)
	}
	title := b.title
	days := ""
	var head, body, lastHead []Row
	flush := func() {
		if body == nil {
			return
		}
		if head == nil && len(panels) > 0 && panels[len(panels)-1].turned {
			head = lastHead
		}
		p := newPanel(title, head, body, clock)
		p.block = b
		p.days = days
		p.ownTitle = panels == nil || panels[len(panels)-1].title != title
		panels = append(panels, p)
		lastHead = head
		head, body = nil, nil
	}
	for i, at := range b.Rows {
		apart := i > 0 && at.Line-b.Rows[i-1].Line > spacing
		label := field.ColumnOf(firstFilled(at.Row), 0).Role
		switch {
		case apart && body == nil:
			head = nil
		case apart && !goesOnBelow(body, at, clock):
			flush()
		}
		switch {
		case isTimed(at.Cells, clock), body != nil && Filled(at.Row) > 1 && (isUnserved(at.Cells) || isSummary(firstFilled(at.Row)) && label != field.Line):
			body = append(body, at)
		case Filled(at.Row) == 1 && body != nil && i+1 < len(b.Rows) && isTimed(b.Rows[i+1].Cells, clock) && !looksLikeTitle(firstFilled(at.Row)):
			// a stop that no trip serves
		case Filled(at.Row) == 1:
			flush()
			if isDayOrDate(firstFilled(at.Row)) {
				days = firstFilled(at.Row)
			}
			if title == "" || lineInTitle().MatchString(firstFilled(at.Row)) || lineCode().MatchString(firstFilled(at.Row)) {
				title = firstFilled(at.Row)
			}
		default:
			flush()
			if head = append(head, at); lineInTitle().MatchString(at.Cell(0)) {
				title = at.Cell(0)
			}
		}
	}
	flush()
	return panels
}

// goesOnBelow tells a mere gap in a panel from its end: the row has a new stop, and each trip a later time.
func goesOnBelow(body []Row, at Row, clock func(string) (string, bool)) bool {
	stop, later := firstFilled(at.Row), 0
	if _, isClock := clock(stop); isClock || slices.ContainsFunc(body, func(above Row) bool { return firstFilled(above.Row) == stop }) {
		return false
	}
	for i, cell := range at.Cells {
		here, timed := clock(cell)
		before, timedBefore := clock(body[len(body)-1].Cell(i))
		if timed && timedBefore && compareClocks(here, before) <= 0 {
			return false
		} else if timed && timedBefore {
			later++
		}
	}
	return later > 0
}

var titleWords = table.LazyPattern(`(?i)bound|direction|richtung|richting|\b(to|nach|naar|vers|return|retour|back)\b|[-–>→] `)

func looksLikeTitle(text string) bool {
	return titleWords().MatchString(text) || lineInTitle().MatchString(text) || VersionName().MatchString(table.PlainLetters(text)) || isDayOrDate(text)
}

// isSummary holds for the label of a row that says something of each trip, perhaps as a time.
func isSummary(label string) bool {
	f := field.ColumnOf(label, 0).Role
	return isLineLabel(f) || f == field.Run || f == field.Headway || f == field.Note || totalName().MatchString(table.PlainLetters(label))
}

func isTimed(cells []string, clock func(string) (string, bool)) bool {
	label := firstFilled(table.Row{Cells: cells})
	if f := field.ColumnOf(label, 0); isSummary(label) || f.Role == field.Repetition || f.Role == field.Stop && !slices.ContainsFunc(cells, isClock) {
		return false
	}
	return slices.ContainsFunc(cells, func(cell string) bool { _, ok := clock(cell); return ok })
}

func isUnserved(cells []string) bool {
	return !slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != "" && !isSkipped(cell) && !isMark(table.PlainKey(cell)) }) &&
		slices.ContainsFunc(cells, isSkipped)
}
