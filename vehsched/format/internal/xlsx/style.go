package xlsx

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// DatePrefix starts the text of a date, which is what a spreadsheet makes of a range such as 12-14.
const DatePrefix = "date "

// ComputedDecimals is the least number of decimals in the text of a formula's result, if it has any.
const ComputedDecimals = 4

const secondsPerDay = 86_400

// meaning is what a number format makes of a number.
type meaning int

const (
	plain      meaning = iota
	percentage         // 0.1 is 10%
	date
	hoursMinutes // a fraction of a day, shown as 2:30
	otherClock   // a fraction of a day, shown in any other way
	digitClock   // 705 is 7:05
)

type style struct {
	meaning          meaning
	digits, decimals int    // of a format of zeros only
	unit             string // that the format writes after the number
	struck           bool
}

// builtIn are the number formats that a workbook does not spell out, as far as they matter here. Those from
// 27 are East Asian and Thai. Some of them are a date in one language and a time in another, which the value tells.
var builtIn = map[string][]int{
	"0.00":    {2, 60},
	"0%":      {9, 10, 67, 68},
	"d":       {14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81},
	"h:mm":    {20, 32, 75},
	"h:mm:ss": {18, 19, 21, 22, 33, 45, 46, 47, 76, 77, 78, 79, 80},
}

func (w *Workbook) readStyles(part string) error {
	if _, err := fs.Stat(w.parts, part); err != nil {
		return nil // every number is plain
	}
	var sheet struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Fonts []struct {
			Strike *struct {
				On string `xml:"val,attr"`
			} `xml:"strike"`
		} `xml:"fonts>font"`
		Cells []struct {
			Format int  `xml:"numFmtId,attr"`
			Font   uint `xml:"fontId,attr"`
		} `xml:"cellXfs>xf"`
	}
	err := decode(w, part, &sheet)
	formats := map[int]style{}
	for code, ids := range builtIn {
		for _, id := range ids {
			formats[id] = styleOf(code)
		}
	}
	for _, format := range sheet.Formats {
		formats[format.ID] = styleOf(format.Code)
	}
	for _, c := range sheet.Cells {
		s := formats[c.Format]
		if c.Font < uint(len(sheet.Fonts)) {
			strike := sheet.Fonts[c.Font].Strike
			s.struck = strike != nil && isTrue(cmp.Or(strike.On, "1"))
		}
		w.styles = append(w.styles, s)
	}
	return err
}

var (
	literals = regexp.MustCompile(`"[^"]*"|\\.`)
	// decoration matches padding, and colours, conditions and locales in brackets.
	decoration = regexp.MustCompile(`[_*].|\[[^\]]*[^\]hms][^\]]*\]|general`)
	// splitDigits matches a format that shows 705 as 7:05, 7.05 or 7h05.
	splitDigits = regexp.MustCompile(`^[0#]{1,2}(?::|\\[:.h]|"[:.h]")[0#]{2}$`)
	zerosOnly   = regexp.MustCompile(`^(0{1,20})(?:\.(0{1,10}))?$`)
)

func styleOf(code string) style {
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	if splitDigits.MatchString(code) {
		return style{meaning: digitClock}
	}
	words := strings.TrimSpace(strings.NewReplacer(`"`, "", `\`, "").Replace(strings.Join(literals.FindAllString(code, -1), "")))
	code = strings.TrimSpace(decoration.ReplaceAllString(literals.ReplaceAllString(code, ""), ""))
	has := func(letters string) bool { return strings.ContainsAny(code, letters) }
	_, isUnit := table.UnitNamed(words)
	switch zeros := zerosOnly.FindStringSubmatch(code); {
	case has("%"):
		return style{meaning: percentage}
	case has("h") && has("m") && !has("sdya"):
		return style{meaning: hoursMinutes}
	case has("hs"), has("m") && !has("dy") && !strings.Contains(code, "mmm"):
		return style{meaning: otherClock}
	case has("dym"):
		return style{meaning: date}
	case has(":") || words == ":":
		return style{meaning: digitClock}
	case isUnit || words == "%":
		return style{unit: words}
	case zeros != nil:
		return style{digits: len(zeros[1]), decimals: len(zeros[2])}
	}
	return style{}
}

// show gives a value in full, unless its format says that it is more than a number.
func (s style) show(value string, computed bool) string {
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	switch {
	case err != nil || math.IsNaN(number) || math.Abs(number) >= 1e11:
		return value
	case s.meaning == percentage:
		return decimal(number*100) + "%"
	case number < 0:
	case s.meaning == hoursMinutes || s.meaning == otherClock:
		return s.timeText(number)
	case s.meaning == date && number > 0 && number < 1:
		return style{meaning: hoursMinutes}.timeText(number)
	case s.meaning == date && number > 0:
		return DatePrefix + dayZero.AddDate(0, 0, int(number)).Format(time.DateOnly)
	case s.meaning == digitClock && number == math.Trunc(number):
		return fmt.Sprintf("%d:%02d", int(number)/100, int(number)%100)
	}
	text := decimal(number)
	_, decimals, _ := strings.Cut(text, ".")
	switch {
	case computed && decimals != "":
		text += strings.Repeat("0", max(ComputedDecimals-len(decimals), 0))
	case s.digits > 0 && len(decimals) <= s.decimals: // keeps the zeros of 007 and 6.10
		text = fmt.Sprintf("%0*.*f", s.digits+min(s.decimals, 1)+s.decimals, s.decimals, number)
	}
	return text + s.unit
}

// decimal drops the noise that binary fractions leave in the last digits.
func decimal(number float64) string {
	const digits = 15                                                                // as a spreadsheet shows
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64) // it was just written
	return strconv.FormatFloat(number, 'f', -1, 64)
}

var dayZero = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)

// showDate is show for the few programs that store times as ISO 8601.
func (s style) showDate(value string) string {
	if day, ofDay, hasTime := strings.Cut(value, "T"); hasTime && s.meaning != date {
		if day < "1901" { // a time alone
			day = ""
		}
		return strings.TrimSpace(day + " " + strings.TrimSuffix(ofDay, "Z"))
	} else if !hasTime && strings.Contains(value, ":") {
		return value
	}
	return DatePrefix + value
}

// timeText writes a fraction of a day. What was typed as 2:30 stays that, as it
// may have been meant as minutes and seconds.
func (s style) timeText(days float64) string {
	const longestTime = 366 // days; anything later is a date with a time of day
	if days > longestTime {
		whole, part := math.Modf(days)
		return dayZero.AddDate(0, 0, int(whole)).Format(time.DateOnly) + " " + s.timeText(part)
	}
	seconds := int(math.Round(days * secondsPerDay))
	if seconds%60 == 0 && s.meaning != hoursMinutes {
		return clock.Short(seconds) + ":00"
	}
	return clock.Short(seconds)
}
