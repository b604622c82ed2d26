package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// longest keeps sums of durations far from overflow.
const longest = 10 * 365 * 24 * time.Hour

var (
	clockText    = regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(h|min|[ap]\.?(?:m\.?)?)?$`)
	quantityText = regexp.MustCompile(`^(\d[\d.,]*|[.,]\d+)\s*([a-z]+\.?|['′"″])?\s*`)
	unitWords    = map[string]time.Duration{
		"h": time.Hour, "hr": time.Hour, "hrs": time.Hour, "hour": time.Hour, "hours": time.Hour, "std": time.Hour,
		"m": time.Minute, "min": time.Minute, "mins": time.Minute, "minute": time.Minute, "minutes": time.Minute,
		"minuten": time.Minute, "'": time.Minute, "′": time.Minute,
		"s": time.Second, "sec": time.Second, "secs": time.Second, "second": time.Second, "seconds": time.Second,
		"sek": time.Second, `"`: time.Second, "″": time.Second,
	}
)

// Style says what a duration leaves unsaid.
type Style struct {
	Bare time.Duration // the unit of a bare number
	// Colon is the unit of the 1 in 1:05: an hour or a minute. If it is 0, such
	// text is an error.
	Colon time.Duration
	Mark  Mark
}

// UnitNamed returns the unit that a word such as "min" or "seconds" stands for.
func UnitNamed(word string) (unit time.Duration, known bool) {
	unit, known = unitWords[strings.TrimSuffix(strings.ToLower(word), ".")]
	return unit, known
}

// ParseDuration reads a duration or a time of day: 5, 2,5, 5m, 90s, 1h 30min,
// 1h05, 1:05, 0:01:30 or 1:05 PM.
func ParseDuration(text string, style Style) (time.Duration, error) {
	plain := strings.ToLower(strings.Join(strings.Fields(text), " "))
	var seconds float64
	var err error
	if match := clockText.FindStringSubmatch(plain); match != nil {
		seconds, err = clockSeconds(match, style.Colon)
	} else if number, notNumber := ParseNumber(plain, style.Mark); notNumber == nil {
		seconds = number * style.Bare.Seconds()
	} else {
		seconds, err = quantitySeconds(plain, style.Mark)
	}
	switch {
	case err != nil:
		return 0, err
	case seconds < 0:
		return 0, fmt.Errorf("%q is negative", text)
	case seconds > longest.Seconds():
		return 0, fmt.Errorf("%q is too long", text)
	}
	return time.Duration(math.Round(seconds*1000)) * time.Millisecond, nil
}

func clockSeconds(match []string, colon time.Duration) (float64, error) {
	first, _ := strconv.Atoi(match[1]) // the pattern admits digits only
	second, _ := strconv.Atoi(match[2])
	third, _ := ParseDecimal("0" + match[3])
	switch suffix := match[4]; {
	case suffix == "min" && match[3] == "":
		colon = time.Minute
	case strings.HasPrefix(suffix, "a") && first <= 12:
		first, colon = first%12, time.Hour
	case strings.HasPrefix(suffix, "p") && first <= 12:
		first, colon = first%12+12, time.Hour
	case suffix != "", match[3] != "":
		colon = time.Hour
	case colon == 0 && first+second > 0:
		return 0, fmt.Errorf("%q is ambiguous: write %dh%02dm for hours and minutes, or %dm%02ds for minutes and seconds",
			match[0], first, second, first, second)
	}
	return float64(first*60+second)*colon.Seconds()/60 + third, nil
}

// quantitySeconds adds up parts of falling units. A last part without a unit
// has the next smaller one, as in 1h05.
func quantitySeconds(text string, mark Mark) (float64, error) {
	seconds, previous := 0.0, time.Duration(0)
	for rest := text; rest != "" || previous == 0; {
		match := quantityText.FindStringSubmatch(rest)
		if match == nil {
			return 0, notDuration(text)
		}
		number, err := ParseNumber(match[1], mark)
		if err != nil {
			return 0, err
		}
		unit, _ := UnitNamed(match[2])
		if match[2] == "" {
			unit = previous / 60
		}
		if unit < time.Second || previous != 0 && unit >= previous {
			return 0, notDuration(text)
		}
		seconds += number * unit.Seconds()
		rest, previous = rest[len(match[0]):], unit
	}
	return seconds, nil
}

func notDuration(text string) error {
	return fmt.Errorf("%q is not a duration; write it like 5, 5m, 90s or 1:05:00", text)
}

// ParseUnits reads a duration that must be a whole number of units. A bare
// number counts units. 1:05 is an hour and five minutes where the unit is a
// minute or more, and ambiguous elsewhere.
func ParseUnits(text string, unit time.Duration) (int, error) {
	style := Style{Bare: unit}
	if unit >= time.Minute {
		style.Colon = time.Hour
	}
	duration, err := ParseDuration(text, style)
	if err != nil {
		return 0, err
	}
	if duration%unit != 0 {
		return 0, fmt.Errorf("%q is not a whole number of the line plan's units of %g s", text, unit.Seconds())
	}
	return int(duration / unit), nil
}
