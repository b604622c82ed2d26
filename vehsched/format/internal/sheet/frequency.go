package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var (
	everyText   = table.LazyPattern(`^(?:every|each|alle|elke|iedere|om de|toutes les)\s+(.+)$|^(\d+)[- ]?min(?:uten|\.)?[- ]?takt$`)
	perHourText = table.LazyPattern(`^([\d.,]+)\s*(?:x|times|trips?|trains?|bus(?:es)?|keer|mal|fois)?\s*(?:[tb]ph|` + field.PerHourWords().String() + `)$`)
	// intervalWords are keys.
	intervalWords = map[string]string{
		"hourly": "1h", "everyhour": "1h", "stundlich": "1h", "stundentakt": "1h", "uurdienst": "1h", "elkuur": "1h", "horaire": "1h",
		"halfhourly": "30m", "everyhalfhour": "30m", "halbstundlich": "30m", "halbstundentakt": "30m", "halfuursdienst": "30m",
		"quarterhourly": "15m", "viertelstundlich": "15m", "kwartierdienst": "15m", "twohourly": "2h", "2hourly": "2h", "zweistundlich": "2h",
	}
)

// frequencyOf returns a line's trips a period, or 0 if nothing says.
func (r *reader) frequencyOf(given *lineRows) (frequency int) {
	for _, f := range field.Often {
		here, _ := agreed(r, given, f, func(at layout.Row) int { return r.often(at, f) })
		if frequency = cmp.Or(frequency, here); here != 0 && here != frequency {
			r.fail(given.rows[0], "", "the columns disagree on how often line %q runs", given.id)
		}
	}
	for _, f := range field.Often {
		if at := r.setting(f); frequency == 0 && at.Text(f) != "" {
			frequency = r.often(at, f)
		}
	}
	return frequency
}

// often reads a cell as its own words say, such as "every 15 min" or "2/h", and else as its column does.
func (r *reader) often(at layout.Row, f field.Role) int {
	text := strings.ToLower(at.Text(f))
	if match := perHourText().FindStringSubmatch(text); match != nil {
		return r.frequencyOfHour(at, f, match[1])
	}
	interval := intervalWords[table.PlainKey(text)]
	if match := everyText().FindStringSubmatch(text); match != nil && interval == "" {
		interval = match[1] + match[2]
	}
	switch {
	case interval != "":
		return r.frequencyOfInterval(at, f, interval)
	case f == field.Interval, strings.ContainsAny(text, ":'") || strings.Contains(text, "min"):
		return r.frequencyOfInterval(at, f, text)
	case f == field.PerHour:
		return r.frequencyOfHour(at, f, text)
	}
	frequency := r.integer(at, f)
	if frequency < 1 || frequency > lineplan.MaxFrequency {
		r.fail(at, f, "the frequency is %d, and must lie between 1 and %d", frequency, lineplan.MaxFrequency)
	}
	return frequency
}

func (r *reader) frequencyOfInterval(at layout.Row, f field.Role, text string) int {
	interval, period := r.durationIn(at, f, text), r.LinePlan.Period
	if interval > 0 && period%interval == 0 && period/interval <= lineplan.MaxFrequency {
		return period / interval
	}
	// A timetable of one hour would then stand for a longer one.
	if interval > 0 && !slices.ContainsFunc(r.blocks, func(b *layout.Block) bool { return b.Kind == layout.TimetableKind }) {
		r.lengthenPeriod(period / model.GCD(period, interval) * interval)
	}
	r.fail(at, f, "%q does not divide the period into at most %d parts; set a period that all intervals divide", at.Text(f), lineplan.MaxFrequency)
	return 1
}

func (r *reader) frequencyOfHour(at layout.Row, f field.Role, text string) int {
	perHour, err := table.ParseDecimal(text)
	trips := perHour * float64(r.LinePlan.Period) * r.unit.Seconds() / time.Hour.Seconds()
	if err != nil || trips != math.Trunc(trips) || trips < 1 || trips > lineplan.MaxFrequency {
		r.fail(at, f, "%q an hour is no whole number of trips a period between 1 and %d; a longer period may help", at.Text(f), lineplan.MaxFrequency)
		return 1
	}
	return int(trips)
}

// warnOfHighFrequencies is for the planners to whom a frequency of 10 means every 10 minutes.
func (r *reader) warnOfHighFrequencies(lines []*lineRows) {
	const high = 10
	for i, given := range lines {
		frequency := r.LinePlan.Lines[i].Frequency
		if frequency >= high && !r.unitGiven && (!r.ours || 60%frequency == 0) && slices.ContainsFunc(append(given.rows, r.setting(field.Frequency)), func(at layout.Row) bool { return table.IsAmount(at.Text(field.Frequency)) }) {
			r.doubt("line %q runs %d times a period; if it runs every %[2]d minutes, call the column \"interval\", and else \"trips per hour\"", given.id, frequency)
			return
		}
	}
}
