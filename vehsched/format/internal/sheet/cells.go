package sheet

import (
	"cmp"
	"strings"
	"time"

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
	doubts      map[*column]bool
	err         error
}

func (c *cells) fail(r row, f field, format string, args ...any) {
	if c.err == nil {
		c.err = r.errorf(f, format, args...)
	}
}

// needed returns a cell that may not be empty.
func (c *cells) needed(r row, f field) string {
	if r.text(f) == "" {
		c.fail(r, f, "the cell is empty")
	}
	return r.text(f)
}

// styleOf knows that a workbook stores its numbers with a point.
func styleOf(r row, f field) table.Style {
	s := r.spot(f)
	if s.column == nil {
		return table.Style{}
	}
	style := s.column.style
	if s.grid.name != "" && !strings.Contains(s.text, ",") {
		style.Mark = table.Point
	} else if s.grid.name != "" && style.Mark == table.Point {
		style.Mark = table.UnknownMark
	}
	return style
}

func (c *cells) integer(r row, f field) int {
	value, err := table.ParseInt(r.text(f), styleOf(r, f).Mark)
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return value
}

func (c *cells) coordinate(r row, f field) *float64 {
	if r.text(f) == "" {
		return nil
	}
	value, err := table.ParseDecimal(r.text(f))
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return &value
}

// km returns nil for a length that is missing or unreadable, since most plans need none.
func (c *cells) km(r row) *float64 {
	for f, perKm := range map[field]float64{kmField: 1, metresField: 1000} {
		text := strings.TrimSuffix(r.text(f), "km")
		if blank(text) || f == metresField && !blank(r.text(kmField)) {
			continue
		}
		length, err := table.ParseNumber(text, styleOf(r, f).Mark)
		if err == nil && length >= 0 {
			return new(length / perKm)
		}
		c.badLengthAt = cmp.Or(c.badLengthAt, r.place())
	}
	return nil
}

func (c *cells) flag(r row, f field) *bool {
	if r.text(f) == "" {
		return nil
	}
	yes, known := words.YesOrNo(r.text(f))
	if !known {
		c.fail(r, f, "%q is neither yes nor no", r.text(f))
		return nil
	}
	return &yes
}

func (c *cells) yes(r row, f field) bool {
	flag := c.flag(r, f)
	return flag != nil && *flag
}

func (c *cells) spacing(r row) lineplan.Spacing {
	spacing := lineplan.Spacing(strings.ToLower(r.text(spacingField)))
	if spacing != "" && spacing != lineplan.Even && spacing != lineplan.Free {
		c.fail(r, spacingField, "%q is neither even nor free", r.text(spacingField))
	}
	return spacing
}
