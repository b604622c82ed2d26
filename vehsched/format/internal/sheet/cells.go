package sheet

import (
	"cmp"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// cells turns the text of cells into values. It keeps the first error.
type cells struct {
	unit        time.Duration // of the line plan
	bare        time.Duration // of a number that names none
	settled     bool          // if not, a duration that is no multiple of unit makes finest smaller
	unitGiven   bool
	finest      time.Duration
	colonsAt    string // the first duration that was taken for hours and minutes
	roundedAt   string // the first that was rounded
	badLengthAt string
	doubts      map[*field.Column]bool
	err         error
}

func (c *cells) fail(r layout.Row, f field.Role, format string, args ...any) {
	if c.err == nil {
		c.err = r.Errorf(f, format, args...)
	}
}

// needed returns a cell that may not be empty.
func (c *cells) needed(r layout.Row, f field.Role) string {
	if r.Text(f) == "" {
		c.fail(r, f, "the cell is empty")
	}
	return r.Text(f)
}

// styleOf knows that a workbook stores its numbers with a point.
func styleOf(r layout.Row, f field.Role) table.Style {
	s := r.Spot(f)
	if s.Column == nil {
		return table.Style{}
	}
	style := s.Column.Style
	if s.Grid.Name != "" && !strings.Contains(s.Text, ",") {
		style.Mark = table.Point
	} else if s.Grid.Name != "" && style.Mark == table.Point {
		style.Mark = table.UnknownMark
	}
	return style
}

func (c *cells) integer(r layout.Row, f field.Role) int {
	value, err := table.ParseInt(r.Text(f), styleOf(r, f).Mark)
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return value
}

func (c *cells) coordinate(r layout.Row, f field.Role) *float64 {
	if r.Text(f) == "" {
		return nil
	}
	value, err := table.ParseDecimal(r.Text(f))
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return &value
}

// km returns nil for a length that is missing or unreadable, since most plans need none.
func (c *cells) km(r layout.Row) *float64 {
	for f, perKm := range map[field.Role]float64{field.Km: 1, field.Metres: 1000} {
		text := strings.TrimSuffix(r.Text(f), "km")
		if table.Blank(text) || f == field.Metres && !table.Blank(r.Text(field.Km)) {
			continue
		}
		length, err := table.ParseNumber(text, styleOf(r, f).Mark)
		if err == nil && length >= 0 {
			return new(length / perKm)
		}
		c.badLengthAt = cmp.Or(c.badLengthAt, r.Place())
	}
	return nil
}

func (c *cells) flag(r layout.Row, f field.Role) *bool {
	if r.Text(f) == "" {
		return nil
	}
	yes, known := words.YesOrNo(r.Text(f))
	if !known {
		c.fail(r, f, "%q is neither yes nor no", r.Text(f))
		return nil
	}
	return &yes
}

func (c *cells) yes(r layout.Row, f field.Role) bool {
	flag := c.flag(r, f)
	return flag != nil && *flag
}

func (c *cells) spacing(r layout.Row) lineplan.Spacing {
	spacing := lineplan.Spacing(strings.ToLower(r.Text(field.Spacing)))
	if spacing != "" && spacing != lineplan.Even && spacing != lineplan.Free {
		c.fail(r, field.Spacing, "%q is neither even nor free", r.Text(field.Spacing))
	}
	return spacing
}
