package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// typedClock matches the parts of a time as it was typed: hours, separator, minutes, seconds, and AM or PM.
var typedClock = table.LazyPattern(`(?i)^(\d{0,2}|x{1,2})([:.,h]?)(\d\d)(:\d\d)?(\s*[ap]\.?(?:m\.?)?)?$`)

// shifted writes a cell's new time in the style of its old one. Bare is the unit of a
// plain number. A time that lies within the clock face goes round it, if that is not 0.
func shifted(s layout.Spot, shift, bare, face time.Duration) edit {
	typed := s.Grid.Rows[s.Grid.IndexOf(s.Line)].Cell(s.Column.Index)
	e := edit{Spot: s, shift: shift}
	e.Text = typed
	if shift != 0 {
		e.Text = shiftedText(s, typed, shift, bare, face)
	}
	if date := s.Grid.Dates[[2]int{s.Line, s.Column.Index}]; date != "" {
		e.Text = date + " " + e.Text
	}
	return e
}

func shiftedText(s layout.Spot, typed string, shift, bare, face time.Duration) string {
	const day = 24 * time.Hour
	style := s.Column.Style
	style.Bare = cmp.Or(style.Bare, bare)
	style.Colon = cmp.Or(style.Colon, time.Hour)
	old, _ := table.ParseDuration(strings.TrimLeft(s.Text, "xX:"), style) // it was read before
	value := old + shift
	switch {
	case old < face:
		value = (value%face + face) % face
	case value < 0:
		value += day
	}
	if table.IsAmount(s.Text) {
		return fmt.Sprintf("%0*s", min(len(typed), 2), strconv.FormatFloat(float64(value)/float64(style.Bare), 'f', -1, 64))
	}
	if style.Colon == time.Minute {
		return fmt.Sprintf("%d:%02d", value/time.Minute, value/time.Second%60)
	}
	if old < day {
		value %= day
	}
	parts := typedClock().FindStringSubmatch(typed)
	if s.Column.Spelling == columns.Dotted && (parts == nil || parts[2] == "") {
		parts = []string{"", "0", ".", "", "", ""} // a spreadsheet dropped its zeros
	} else if parts == nil {
		return clock.Short(int(value / time.Second))
	}
	hours := parts[1]
	suffix := parts[5]
	hour := int(value / time.Hour)
	seconds := ""
	if parts[4] != "" || value%time.Minute != 0 {
		seconds = fmt.Sprintf(":%02d", value/time.Second%60)
	}
	if suffix != "" {
		suffix = []*strings.Replacer{strings.NewReplacer("p", "a", "P", "A"), strings.NewReplacer("a", "p", "A", "P")}[hour/12%2].Replace(suffix)
		hour = (hour+11)%12 + 1
	}
	if table.IsFigures(hours) || hours == "" && parts[2] == "" {
		hours = fmt.Sprintf("%0*d", paddedWidth(hours, hour, s), hour)
	}
	return fmt.Sprintf("%s%s%02d%s%s", hours, parts[2], value/time.Minute%60, seconds, suffix)
}

// paddedWidth is 2 where the old hours have a leading zero, or others in their column do.
func paddedWidth(old string, hour int, s layout.Spot) int {
	padded := func(text string) bool { return len(text) > 1 && text[0] == '0' && table.HasDigit(text[1:2]) }
	shrinks := len(old) == 2 && hour < 10
	if padded(old) || shrinks && slices.ContainsFunc(s.Grid.Rows, func(r table.Row) bool { return padded(r.Cell(s.Column.Index)) }) {
		return 2
	}
	return 1
}
