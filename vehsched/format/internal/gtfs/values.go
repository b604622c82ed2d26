package gtfs

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Times in a feed are seconds from the start of the service day.
const (
	minute     = 60
	hour       = 60 * minute
	wholeDay   = 24 * hour
	latestTime = 30 * wholeDay
	noTime     = -1
)

// parseTime reads H:MM:SS, or what a spreadsheet makes of it.
func parseTime(column, text string) (int, error) {
	if text == "" {
		return noTime, nil
	}
	if seconds, plain := plainTime(text); plain {
		return seconds, nil
	}
	value, err := table.ParseDuration(text, table.Style{Colon: time.Hour})
	if err != nil || !strings.Contains(text, ":") || value > latestTime*time.Second {
		return 0, fmt.Errorf("%s %q is not a time such as 07:30:00 or 25:10:00", column, text)
	}
	return int(value / time.Second), nil
}

// plainTime is the quick way for the millions of times that keep to the specification.
func plainTime(text string) (seconds int, ok bool) {
	if len(text) == len("H:MM:SS") {
		text = "0" + text
	}
	if len(text) != len("HH:MM:SS") || text[2] != ':' || text[5] != ':' {
		return 0, false
	}
	for i := 0; i < len(text); i += 3 {
		tens, ones := text[i]-'0', text[i+1]-'0'
		if tens > 9 || ones > 9 || i > 0 && tens > 5 {
			return 0, false
		}
		seconds = seconds*60 + int(tens*10+ones)
	}
	return seconds, true
}

func formatTime(seconds int) string {
	return fmt.Sprintf("%02d:%02d:%02d", seconds/hour, seconds/minute%60, seconds%minute)
}

// day counts from 1 January 1970.
type day int32

const feedDate = "20060102"

func parseDay(column, text string) (day, error) {
	plain := text
	if number, err := table.ParseInt(text, table.UnknownMark); err == nil {
		plain = strconv.Itoa(number) // a spreadsheet may have saved it as 20240905.0
	}
	for _, layout := range []string{feedDate, time.DateOnly} {
		if date, err := time.Parse(layout, plain); err == nil {
			return day(date.Unix() / wholeDay), nil
		}
	}
	return 0, fmt.Errorf("%s %q is not a date such as 20240905 or 2024-09-05", column, text)
}

func (d day) time() time.Time { return time.Unix(int64(d)*wholeDay, 0).UTC() }

func (d day) String() string { return d.time().Format(time.DateOnly) }

func parseWhole(column, text string) (int, error) {
	value, err := table.ParseInt(text, table.UnknownMark)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", column, err)
	}
	return value, nil
}

// isOne reads a flag, which a spreadsheet may have saved as 1.0.
func isOne(text string) bool {
	if len(text) <= 1 {
		return text == "1"
	}
	value, err := table.ParseDecimal(text)
	return err == nil && value == 1
}
