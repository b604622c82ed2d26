package gtfs

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Times in a feed are seconds from the start of the service day.
const (
	minute     = clock.Minute
	hour       = clock.Hour
	wholeDay   = clock.Day
	latestTime = 30 * wholeDay
	noTime     = -1
)

// parseTime reads H:MM:SS, or what a spreadsheet makes of it.
func parseTime(column, text string) (int, error) {
	if text == "" {
		return noTime, nil
	}
	if seconds, plain := clock.Parse(text); plain && seconds <= latestTime {
		return seconds, nil
	}
	value, err := table.ParseDuration(text, table.Style{Colon: time.Hour})
	if err != nil || !strings.Contains(text, ":") || value > latestTime*time.Second {
		return 0, fmt.Errorf("%s %q is not a time such as 07:30:00 or 25:10:00", column, text)
	}
	return int(value / time.Second), nil
}

// day counts from 1 January 1970.
type day int32

const feedDate = "20060102"

// parseDay reads a date from a column, or from a setting.
func parseDay[From string | notice.Setting](from From, text string) (day, error) {
	plain := text
	if number, err := table.ParseInt(text, table.UnknownMark); err == nil {
		plain = strconv.Itoa(number) // a spreadsheet may have saved it as 20240905.0
	}
	for _, layout := range []string{feedDate, time.DateOnly} {
		if date, err := time.Parse(layout, plain); err == nil {
			return day(date.Unix() / wholeDay), nil
		}
	}
	return 0, notice.Errorf("%v %q is not a date such as 20240905 or 2024-09-05", from, text)
}

func (d day) time() time.Time { return time.Unix(int64(d)*wholeDay, 0).UTC() }

func (d day) String() string { return d.time().Format(time.DateOnly) }

// setting returns the option that chooses the day.
func (d day) setting() notice.Setting { return notice.Set("date", d.String()) }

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
