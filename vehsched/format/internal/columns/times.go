package columns

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// Spelling is how a column writes times of day.
type Spelling int

// The spellings of five past seven.
const (
	NoTimes Spelling = iota
	Colon            // 7:05 or 7h05
	Dotted           // 7.05
	Digits           // 705
	Minutes          // 425
	Seconds          // 25500
	Unclear          // Digits or Minutes
)

var (
	lettered = regexp.MustCompile(`^(\d{1,2})[hH]([0-5]\d)$`)
	dotted   = regexp.MustCompile(`^([0-2]?\d)[.,]([0-5]\d?)$`) // a spreadsheet drops the 0 of 7.10
	digits   = regexp.MustCompile(`^([0-2]?\d)([0-5]\d)$`)
)

// SpellingOf tells how cells write times of day, supposing that they do. Small
// numbers are no such times, as they may count from a trip's start.
func SpellingOf(cells []string) Spelling {
	const (
		convincing = 10  // so many different numbers do not all end below 60 by chance
		morning    = 300 // most times of day are above this, as Digits or as Minutes
	)
	cells = slices.DeleteFunc(slices.Clone(cells), table.Blank)
	if mostly(cells, func(cell string) bool { _, ok := Colon.Parse(cell); return ok }) {
		return Colon
	}
	values := numbersIn(cells)
	if values == nil {
		return NoTimes
	}
	fits := func(s Spelling) bool {
		return !slices.ContainsFunc(cells, func(cell string) bool { _, ok := s.Parse(cell); return !ok })
	}
	many := len(distinct(cells)) >= convincing
	padded := slices.ContainsFunc(cells, func(cell string) bool { return len(cell) == len("0705") && cell[0] == '0' })
	twoDecimals := slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 3 && strings.ContainsAny(cell[len(cell)-3:][:1], ".,") })
	switch middle := median(values); {
	case fits(Dotted) && many && twoDecimals && middle*60 >= morning:
		return Dotted
	case fits(Digits) && (padded || many && middle >= morning):
		return Digits
	case middle < morning || !fits(Minutes) || values[0] == 0 && len(values) < convincing:
		return NoTimes
	case fits(Digits):
		return Unclear
	case middle < 2*clock.Day/clock.Minute:
		return Minutes
	case middle >= morning*clock.Minute && middle < 2*clock.Day:
		return Seconds
	}
	return NoTimes
}

// Parse returns a time of day in seconds.
func (s Spelling) Parse(cell string) (seconds int, ok bool) {
	if s < Minutes {
		return clock.Parse(s.WithColon(cell))
	}
	number, err := strconv.Atoi(cell)
	if s != Seconds {
		number *= clock.Minute
	}
	return number, err == nil && number >= 0
}

// WithColon writes a time of this spelling as 7:05, and leaves any other text as it is.
func (s Spelling) WithColon(cell string) string {
	var match []string
	switch {
	case s == NoTimes, strings.Contains(cell, ":"):
	case s == Colon:
		match = lettered.FindStringSubmatch(cell)
	case s == Dotted && len(cell) <= 2:
		match = dotted.FindStringSubmatch(cell + ".00")
	case s == Dotted:
		match = dotted.FindStringSubmatch(cell)
	case s == Digits && cell != "":
		match = digits.FindStringSubmatch(strings.Repeat("0", max(3-len(cell), 0)) + cell)
	}
	if match == nil {
		return cell
	}
	return match[1] + ":" + (match[2] + "0")[:2]
}

// unit is what a role needs after it for the spelling to be sure.
func (s Spelling) unit() string {
	return map[Spelling]string{Dotted: ":h.mm", Digits: ":hhmm", Unclear: ":hhmm", Minutes: ":min", Seconds: ":s"}[s]
}
