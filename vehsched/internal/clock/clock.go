// Package clock reads and writes times of day. They are seconds from the start
// of the service day, and may pass 24 hours.
package clock

import (
	"fmt"
	"strings"
)

// Lengths of time, in seconds.
const (
	Minute = 60
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

// Format writes a time as 07:05, with seconds only if it has any.
func Format(seconds int) string {
	return strings.TrimSuffix(WithSeconds(seconds), ":00")
}

// WithSeconds writes a time as 07:05:00.
func WithSeconds(seconds int) string {
	if seconds < 0 {
		return "-" + WithSeconds(-seconds)
	}
	return fmt.Sprintf("%02d:%02d:%02d", seconds/Hour, seconds/Minute%60, seconds%Minute)
}

// Short is [Format] without a leading zero: 7:05.
func Short(seconds int) string {
	return strings.TrimPrefix(Format(seconds), "0")
}

// Parse reads 7:05, 07:05:30, 25:10, 7:05 PM or 7:05p. It does not allocate for
// the first three, of which a feed has millions.
func Parse(text string) (seconds int, ok bool) {
	hours, rest := leadingNumber(text, 3)
	if len(rest) == len(text) {
		return 0, false
	}
	minutes, rest, ok := sixtieths(rest)
	if !ok {
		return 0, false
	}
	seconds, rest, _ = sixtieths(rest)
	if rest != "" {
		if hours > 12 {
			return 0, false
		}
		switch strings.ToLower(strings.ReplaceAll(strings.TrimSpace(rest), ".", "")) {
		case "a", "am":
			hours %= 12
		case "p", "pm":
			hours = hours%12 + 12
		default:
			return 0, false
		}
	}
	return hours*Hour + minutes*Minute + seconds, true
}

// sixtieths cuts ":00" to ":59" from the start of a text.
func sixtieths(text string) (value int, rest string, ok bool) {
	if !strings.HasPrefix(text, ":") {
		return 0, text, false
	}
	value, rest = leadingNumber(text[1:], 2)
	if len(text)-len(rest) != len(":00") || value > 59 {
		return 0, text, false
	}
	return value, rest, true
}

func leadingNumber(text string, mostDigits int) (value int, rest string) {
	for range mostDigits {
		if text == "" || text[0] < '0' || text[0] > '9' {
			break
		}
		value = 10*value + int(text[0]-'0')
		text = text[1:]
	}
	return value, text
}
