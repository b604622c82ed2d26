package job

import (
	"errors"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ParseTime reads a time such as "90s" or "5m". A bare number counts bareUnit, such as "s".
func ParseTime(text, bareUnit string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += bareUnit
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return 0, errors.New("expected a time such as 30s, 5m or 1h")
	}
	return value, nil
}

// UnitTime is a whole number of the line plan's units, a time with a unit of its
// own, or "none". It is empty if it is not given.
type UnitTime string

// Validate says why the text is none of those.
func (t UnitTime) Validate() error {
	_, notWhole := strconv.ParseUint(string(t), 10, 31)
	_, noTime := ParseTime(string(t), "units")
	if t != "" && t != "none" && notWhole != nil && noTime != nil {
		return errors.New("expected a whole number of the line plan's units, or a time such as 3m or 90s")
	}
	return nil
}

// in returns the time in a line plan's units, rounded down, or nil if there is none.
func (t UnitTime) in(input *format.Input) *int {
	unit := input.LinePlan.Unit()
	if number, err := strconv.Atoi(string(t)); err == nil {
		return new(min(number*int(input.BareUnit()/unit), lineplan.MaxDuration))
	}
	if time, err := ParseTime(string(t), ""); err == nil {
		return new(int(min(time/unit, lineplan.MaxDuration)))
	}
	return nil
}

// seconds is secondsOr with nil for a time that is not given.
func (t UnitTime) seconds() *int {
	if value := t.secondsOr(-1); value >= 0 {
		return &value
	}
	return nil
}

// warnOfBareNumbers names each time that is given as a bare number, where that does not count minutes.
func (j *Job) warnOfBareNumbers(input *format.Input) {
	if input.BareUnit() == time.Minute {
		return
	}
	for _, given := range []notice.Setting{
		notice.Set("turnaround", j.Turnaround), notice.Set("headway", j.Headway),
		notice.Set("run-allowance", j.RunAllowance), notice.Set("dwell-allowance", j.DwellAllowance),
		notice.Set("min-transfer", j.MinTransfer), notice.Set("change-penalty", j.ChangePenalty),
		notice.Set("max-shift", string(j.MaxShift)), notice.Set("reserve", string(j.Reserve)),
		notice.Set("least-change", string(j.LeastChange)), notice.Set("short-change", string(j.ShortChange)),
		notice.Set("long-change", string(j.LongChange)),
	} {
		number, err := strconv.Atoi(given.Value)
		if err == nil && number > 0 && number <= lineplan.MaxDuration {
			j.tell(notice.Warnf("%s counts the line plan's units of %g s, so it is %s; for minutes give %s",
				given, input.BareUnit().Seconds(), time.Duration(number)*input.BareUnit(), notice.Set(given.Name, given.Value+"m")))
		}
	}
}

// secondsOr is for a whole day, where a bare number counts minutes.
func (t UnitTime) secondsOr(fallback int) int {
	value, err := ParseTime(string(t), "m")
	if err != nil {
		return fallback
	}
	return int(value / time.Second)
}
