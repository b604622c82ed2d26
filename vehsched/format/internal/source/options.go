package source

import (
	"fmt"
	"io/fs"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Options mirror format.Options, where the fields are documented.
type Options struct {
	Encoding, Turnaround, Headway, Period string
	RunAllowance, DwellAllowance          string
	Fleets                                string
	Date, From                            string
	Routes, RouteTypes, Agencies          []string
	TerminalRadius                        string
	EmptySpeed, EmptyRuns                 string
	Columns, RunningTimes                 string
	Sheets                                []string
	LinTimHeadways                        string
	Demand, MinTransfer, ChangePenalty    string
	Files                                 fs.FS
}

// Open opens a file that an option names.
func (o Options) Open(name string) (*Place, error) {
	if o.Files != nil {
		return OpenIn(o.Files, name)
	}
	return Open(name)
}

// WriteOptions mirror format.WriteOptions, where the fields are documented.
type WriteOptions struct {
	Date, From, Until, Timezone string
}

// The service day that timetables are rolled out over, unless told otherwise.
const (
	defaultFrom  = 6 * time.Hour
	defaultUntil = 22 * time.Hour
	latestTime   = 48 * time.Hour
)

// Span returns the times of day between which rolled-out trips depart.
func (o WriteOptions) Span() (from, until time.Duration, err error) {
	if from, err = TimeOfDay("day-start", o.From, defaultFrom); err != nil {
		return 0, 0, err
	}
	if until, err = TimeOfDay("day-end", o.Until, defaultUntil); err != nil {
		return 0, 0, err
	}
	if until <= from {
		return 0, 0, fmt.Errorf("the service day ends at %s and starts only at %s; write times after midnight as in 25:00",
			clock.Format(int(until/time.Second)), clock.Format(int(from/time.Second)))
	}
	return from, until, nil
}

// TimeOfDay reads the value of the named option, such as 7, 07:30 or 25:10.
func TimeOfDay(option, text string, fallback time.Duration) (time.Duration, error) {
	if text == "" {
		return fallback, nil
	}
	value, err := table.ParseDuration(text, table.Style{Bare: time.Hour, Colon: time.Hour})
	if err != nil || value > latestTime {
		return 0, notice.Errorf("%s: %q is not a time of day between 00:00 and 48:00, such as 07:30", notice.Set(option), text)
	}
	return value.Truncate(time.Second), nil
}
