package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var (
	rangeText = lazyPattern(`^\[?\s*(.+?)\s*(?:\.\.+|[-–—…]| (?:to|bis|tot|à) )\s*(.+?)\s*\]?$`)
	colonText = lazyPattern(`^\d+:\d\d$`)
)

// blank is true too of the dash that people put where there is no time.
func blank(text string) bool { return table.Blank(text) }

// duration returns nil for an empty cell.
func (c *cells) duration(r row, f field) *int {
	if blank(r.text(f)) {
		return nil
	}
	return new(c.durationIn(r, f, r.text(f)))
}

func (c *cells) durationIn(r row, f field, text string) int {
	style := styleOf(r, f)
	if style.Colon == 0 && colonText().MatchString(text) && c.bare >= time.Minute && !c.doubted(r, f) {
		style.Colon = time.Hour
		c.colonsAt = cmp.Or(c.colonsAt, fmt.Sprintf("%s in %s", text, r.place()))
	}
	if rounded, ok := c.rounded(text, style); ok {
		c.roundedAt, text = cmp.Or(c.roundedAt, fmt.Sprintf("%s in %s", text, r.place())), rounded
	}
	value, err := c.units(text, style)
	if err != nil && colonText().MatchString(text) && strings.Contains(err.Error(), "ambiguous") {
		err = fmt.Errorf("%w, or add (h:mm) or (m:ss) after %q", err, r.spot(f).column.title)
	}
	if err != nil {
		c.fail(r, f, "%w", err)
	}
	return value
}

// computedText matches a number with more decimals than people type.
var computedText = lazyPattern(fmt.Sprintf(`^\d+[.,]\d{%d,}\s*[a-z]*$`, xlsx.ComputedDecimals))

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
func (c *cells) doubted(r row, f field) bool {
	column := r.spot(f).column
	if doubt, known := c.doubts[column]; known {
		return doubt
	}
	unusual := 2 * time.Hour
	switch {
	case slices.Contains([]field{dwellField, dwellMaxField, headwayField, transferField}, f):
		unusual = 15 * time.Minute
	case f == periodField || f == intervalField:
		unusual = 5 * time.Hour
	case (r.kind == linesKind || r.has(fromField)) && f != turnaroundField:
		unusual = 6 * time.Hour
	case f == runField || f == runMaxField:
		unusual = 90 * time.Minute
	}
	balance := 0
	for _, other := range r.rows {
		if text, _ := splitRange(other.text(f)); !blank(text) {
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

func splitRange(text string) (low, high string) {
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

// bounds reads a duration or a range, whose upper end may have a column of its own.
func (c *cells) bounds(r row, least, most field) *lineplan.Duration {
	upper := c.duration(r, most)
	if blank(r.text(least)) {
		if upper != nil {
			c.fail(r, least, "the cell is empty, although %q is given", most)
		}
		return nil
	}
	if strings.HasPrefix(r.text(least), xlsx.DatePrefix) {
		c.fail(r, least, "the cell holds the %s, as spreadsheets take 12-14 for one; write 12..14", r.text(least))
	}
	low, high := splitRange(r.text(least))
	bounds := lineplan.Duration{Min: c.durationIn(r, least, low)}
	switch bounds.Max = bounds.Min; {
	case high != "" && upper != nil:
		c.fail(r, least, "%q is a range, and %q is given too; keep one", r.text(least), most)
	case high != "":
		bounds.Max = c.durationIn(r, least, high)
	case upper != nil:
		bounds.Max = *upper
	}
	if bounds.Min > bounds.Max {
		c.fail(r, least, "min %s is above max %s", low, cmp.Or(high, r.text(most)))
	}
	return &bounds
}

// clock reads a time of day, or the minutes past the hour as in 5 or :05.
func (c *cells) clock(r row, f field) *int {
	if blank(r.text(f)) {
		return nil
	}
	return new(c.clockIn(r, f, r.text(f)))
}

func (c *cells) clockIn(r row, f field, text string) int {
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
var dottedClock = lazyPattern(`^\d{1,2}[.,][0-5]\d$`)
