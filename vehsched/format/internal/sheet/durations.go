package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var colonText = table.LazyPattern(`^\d+:\d\d$`)

// duration returns nil for an empty cell.
func (c *cells) duration(r layout.Row, f field.Role) *int {
	if table.Blank(r.Text(f)) {
		return nil
	}
	return new(c.durationIn(r, f, r.Text(f)))
}

func (c *cells) durationIn(r layout.Row, f field.Role, text string) int {
	style := styleOf(r, f)
	if style.Colon == 0 && colonText().MatchString(text) && c.bare >= time.Minute && !c.doubted(r, f) {
		style.Colon = time.Hour
		c.colonsAt = cmp.Or(c.colonsAt, fmt.Sprintf("%s in %s", text, r.Place()))
	}
	if rounded, ok := c.rounded(text, style); ok {
		c.roundedAt, text = cmp.Or(c.roundedAt, fmt.Sprintf("%s in %s", text, r.Place())), rounded
	}
	value, err := c.units(text, style)
	if err != nil && colonText().MatchString(text) && strings.Contains(err.Error(), "ambiguous") {
		err = fmt.Errorf("%w, or add (h:mm) or (m:ss) after %q", err, r.Spot(f).Column.Title)
	}
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return value
}

// computedText matches a number with more decimals than people type.
var computedText = table.LazyPattern(fmt.Sprintf(`^\d+[.,]\d{%d,}\s*[a-z]*$`, xlsx.ComputedDecimals))

// roundingStep is the unit that the sheet sets, or else a tenth of a minute.
func (c *cells) roundingStep() time.Duration {
	if c.unitGiven {
		return c.bare
	}
	return time.Minute / 10
}

// rounded returns a computed duration to the nearest step, if it is not a whole number of seconds or of the sheet's unit.
func (c *cells) rounded(text string, style table.Style) (string, bool) {
	style.Bare = cmp.Or(style.Bare, c.bare)
	if len(text) <= xlsx.ComputedDecimals || !computedText().MatchString(text) {
		return "", false
	}
	value, err := table.ParseDuration(text, style)
	fits := value%time.Second == 0 && (!c.unitGiven || value%c.bare == 0)
	return fmt.Sprintf("%ds", value.Round(c.roundingStep())/time.Second), err == nil && !fits
}

// doubted reports whether most of a column is written like 2:30 and would be
// unusually long as hours and minutes.
func (c *cells) doubted(r layout.Row, f field.Role) bool {
	column := r.Spot(f).Column
	if doubt, known := c.doubts[column]; known {
		return doubt
	}
	unusual := 2 * time.Hour
	switch {
	case slices.Contains([]field.Role{field.Dwell, field.DwellMax, field.Headway, field.Transfer}, f):
		unusual = 15 * time.Minute
	case f == field.Period || f == field.Interval:
		unusual = 5 * time.Hour
	case (r.Kind == layout.LinesKind || r.Has(field.From)) && f != field.Turnaround:
		unusual = 6 * time.Hour
	case f == field.Run || f == field.RunMax:
		unusual = 90 * time.Minute
	}
	balance := 0
	for _, other := range r.Rows {
		if text, _ := layout.SplitRange(other.Text(f)); !table.Blank(text) {
			value, _ := table.ParseDuration(text, table.Style{Colon: time.Hour}) // a bare number gives 0
			if balance--; colonText().MatchString(text) && value >= unusual {
				balance += 2
			}
		}
	}
	c.doubts[column] = balance > 0
	return balance > 0
}

func (c *cells) units(text string, style table.Style) (int, error) {
	style.Bare = cmp.Or(style.Bare, c.bare)
	value, err := table.ParseDuration(text, style)
	switch {
	case err != nil:
		return 0, err
	case value%time.Second != 0:
		return 0, fmt.Errorf("%q is %g seconds, and must be a whole number of them; write it like 2m20s", text, value.Seconds())
	case value%c.unit != 0 && c.settled:
		return 0, fmt.Errorf("%q is not a multiple of the unit of %g s; set a finer unit", text, c.unit.Seconds())
	}
	for rest := value; rest != 0; {
		c.finest, rest = rest, c.finest%rest
	}
	return int(value / c.unit), nil
}

// bounds reads a duration or a range, whose upper end may have a column of its own.
func (c *cells) bounds(r layout.Row, least, most field.Role) *lineplan.Duration {
	upper := c.duration(r, most)
	if table.Blank(r.Text(least)) {
		if upper != nil {
			c.fail(r, least, "the cell is empty, although %q is given", most)
		}
		return nil
	}
	if strings.HasPrefix(r.Text(least), xlsx.DatePrefix) {
		c.fail(r, least, "the cell holds the %s, as spreadsheets take 12-14 for one; write 12..14", r.Text(least))
	}
	low, high := layout.SplitRange(r.Text(least))
	bounds := lineplan.Duration{Min: c.durationIn(r, least, low)}
	switch bounds.Max = bounds.Min; {
	case high != "" && upper != nil:
		c.fail(r, least, "%q is a range, and %q is given too; keep one", r.Text(least), most)
	case high != "":
		bounds.Max = c.durationIn(r, least, high)
	case upper != nil:
		bounds.Max = *upper
	}
	if bounds.Min > bounds.Max {
		c.fail(r, least, "min %s is above max %s", low, cmp.Or(high, r.Text(most)))
	}
	return &bounds
}

// clock reads a time of day, or the minutes past the hour as in 5 or :05.
func (c *cells) clock(r layout.Row, f field.Role) *int {
	if table.Blank(r.Text(f)) {
		return nil
	}
	return new(c.clockIn(r, f, r.Text(f)))
}

func (c *cells) clockIn(r layout.Row, f field.Role, text string) int {
	style := styleOf(r, f)
	style.Colon = cmp.Or(style.Colon, time.Hour)
	if minutes, ok := strings.CutPrefix(strings.TrimLeft(text, "xX"), ":"); ok {
		text, style.Colon = "0:"+minutes, time.Hour
	}
	if dottedClock().MatchString(text) {
		c.fail(r, f, "%q is ambiguous: write %s for a time of day, or %sm for minutes", text, strings.NewReplacer(".", ":", ",", ":").Replace(text), text)
	}
	value, err := c.units(text, style)
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return value
}

// dottedClock matches 7.05, which is a time of day in much of Europe.
var dottedClock = table.LazyPattern(`^\d{1,2}[.,][0-5]\d$`)
