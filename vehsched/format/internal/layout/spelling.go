package layout

import (
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// AnyStyle is for comparing times that are read later.
var AnyStyle = table.Style{Bare: time.Minute, Colon: time.Hour}

var clockText = table.LazyPattern(`(?i)^(\d{1,2}|x{0,2}):[0-5]\d(:[0-5]\d)?\s*([ap]\.?(?:m\.?)?)?$|^\d{1,2}h[0-5]\d$`)

func isClock(text string) bool {
	return strings.ContainsAny(text, ":hH") && clockText().MatchString(text)
}

// RoughSeconds returns a time for comparing, or 0 if the text is none.
func RoughSeconds(text string) int {
	value, _ := table.ParseDuration(text, AnyStyle)
	return int(value / time.Second)
}

// settleSpelling decides from a table's cells whether 750 and 7.50 are times of day.
func (f *File) settleSpelling(b *Block) error {
	var open []*field.Column
	var cells []string
	roles := append([]field.Role{field.DepartsBack}, clockFields...)
	if !b.Has(roles...) && !b.Has(lineFields...) {
		roles = []field.Role{field.Since, field.Until}
	}
	for _, name := range roles {
		if c := b.Columns[name]; c != nil && c.Spelling == columns.NoTimes && c.Style.Bare == 0 {
			open = append(open, c)
			for _, at := range b.Rows {
				cells = append(cells, at.Cell(c.Index))
			}
		}
	}
	if f.Ours || open == nil || f.setsUnit() {
		return nil
	}
	switch spelling := columns.SpellingOf(cells); spelling {
	case columns.Digits, columns.Dotted:
		example := cells[slices.IndexFunc(cells, table.HasDigit)]
		f.Notef("Times such as %s in %s were read as %s.", example, b.Place(b.Header.Line), spelling.WithColon(example))
		for _, c := range open {
			c.Spelling = spelling
		}
	case columns.Unclear, columns.Seconds:
		example := cells[slices.IndexFunc(cells, table.HasDigit)]
		return f.refuse("%s: it is not clear which time %s is; give the columns a unit with %s: hhmm where 750 is 7:50, and min or s for the time since midnight",
			b.Place(b.Header.Line), example, notice.Set("columns"))
	}
	return nil
}

func (f *File) setsUnit() bool {
	return slices.ContainsFunc(f.Blocks, func(b *Block) bool {
		return b.Kind == SettingsKind && slices.ContainsFunc(b.Rows, func(at Row) bool { return field.ColumnOf(at.Text(field.Setting), 0).Role == field.Unit })
	})
}

// cutDates leaves the time in cells such as "2030-05-06 7:05", and remembers their dates.
func (g *Grid) cutDates() {
	g.Dates = map[[2]int]string{}
	for _, r := range g.Rows {
		if len(r.Cells) == 2 && slices.Contains([]field.Role{field.Name, field.Description}, field.ColumnOf(r.Cells[0], 0).Role) {
			continue
		}
		for i := range r.Cells {
			if date, rest := columns.CutDate(r.Cells[i]); date != "" && isClock(rest) {
				g.Dates[[2]int{r.Line, i}] = date
				r.Cells[i] = rest
			}
		}
	}
}

var rangeText = table.LazyPattern(`^\[?\s*(.+?)\s*(?:\.\.+|[-–—…]| (?:to|bis|tot|à) )\s*(.+?)\s*\]?$`)

// SplitRange returns the ends of a text such as 12..14. Any other text is the low end.
func SplitRange(text string) (low, high string) {
	if match := rangeText().FindStringSubmatch(text); match != nil && !strings.HasPrefix(text, xlsx.DatePrefix) {
		// In 90-120s the unit serves both ends.
		unit := strings.TrimLeft(match[2], "0123456789., ")
		if _, known := table.UnitNamed(unit); known && strings.Trim(match[1], "0123456789.,") == "" {
			return match[1] + unit, match[2]
		}
		return match[1], match[2]
	}
	return text, ""
}
