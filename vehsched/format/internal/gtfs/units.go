package gtfs

import (
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// unitOf returns the longest unit, up to a minute, in which the times that
// decide the fleet are whole: when trips start and end, and those of the options.
// The trips of a headway are an estimate, and not worth a finer one.
func unitOf(kept []series, options source.Options) int {
	unit := minute
	for _, s := range kept {
		if s.rate == 0 {
			unit = model.GCD(model.GCD(unit, s.trip.duration()), model.Mod(s.start, minute))
		}
	}
	for _, text := range []string{options.Turnaround, options.Headway, options.MinTransfer, options.ChangePenalty} {
		if seconds, err := source.ParseSeconds(text, source.Minutes); err == nil { // Read's caller reports a bad value
			unit = model.GCD(unit, seconds)
		}
	}
	return unit
}

// countMinutes has a bare number in an option count minutes from here on, also for Read's caller.
func (f *feed) countMinutes() {
	f.options = inMinutes(f.options)
	f.in.Options, f.in.Feed.CountsMinutes = new(f.options), true
}

// inMinutes gives the times among the options their unit, so that they mean
// the same whichever unit the feed's seconds call for.
func inMinutes(options source.Options) source.Options {
	for _, text := range []*string{&options.Turnaround, &options.Headway, &options.MinTransfer, &options.ChangePenalty} {
		if seconds, err := source.ParseSeconds(*text, source.Minutes); err == nil {
			*text = strconv.Itoa(seconds) + "s"
		}
	}
	for _, text := range []*string{&options.RunAllowance, &options.DwellAllowance} {
		ends := strings.Split(*text, "..")
		for i, end := range ends {
			if value, err := table.ParseDecimal(end); err == nil && value != 0 {
				ends[i] = strings.TrimSpace(end) + "m"
			}
		}
		*text = strings.Join(ends, "..")
	}
	return options
}
