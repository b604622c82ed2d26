package format

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// warnOfIdleOptions names the options that were given and mean nothing to a format,
// so that nobody takes the result for one with them.
func warnOfIdleOptions(in *source.Input, kind Kind, o source.Options) {
	feed, fixedTimes := []Kind{GTFS}, []Kind{GTFS, Netzgrafik, CSV, TSV, XLSX}
	sheets := []Kind{CSV, TSV, XLSX}
	feedOrSheet := slices.Concat(feed, sheets)
	var idle []notice.Setting
	var names []string
	for _, option := range []struct {
		name  string
		given bool
		kinds []Kind
	}{
		{"period", o.Period != "", feedOrSheet},
		{"run-allowance", o.RunAllowance != "", fixedTimes},
		{"dwell-allowance", o.DwellAllowance != "", fixedTimes},
		{"fleets", o.Fleets != "", []Kind{GTFS, Netzgrafik}},
		{"date", o.Date != "", feedOrSheet},
		{"from", o.From != "", feedOrSheet},
		{"route", len(o.Routes) > 0, []Kind{GTFS, Netzgrafik}},
		{"route-type", len(o.RouteTypes) > 0, feed},
		{"agency", len(o.Agencies) > 0, feed},
		{"terminal-radius", o.TerminalRadius != "", feed},
		{"empty-speed", o.EmptySpeed != "", feedOrSheet},
		{"empty-runs", o.EmptyRuns != "", feedOrSheet},
		{"columns", o.Columns != "", sheets},
		{"running-times", o.RunningTimes != "", sheets},
		{"sheet", len(o.Sheets) > 0, []Kind{XLSX}},
		{"lintim-headways", o.LinTimHeadways != "", []Kind{LinTim}},
	} {
		if option.given && !slices.Contains(option.kinds, kind) {
			idle = append(idle, notice.Set(option.name))
			names = append(names, notice.Set(option.name).String())
		}
	}
	if idle != nil {
		warning := notice.Warnf("ignored for the format %s: %s", kind, strings.Join(names, ", "))
		warning.Settings = idle
		in.Add(warning)
	}
}

// warnOfIdleTurnaround says so where every line has a turnaround that --turnaround leaves alone.
func warnOfIdleTurnaround(in *source.Input, o source.Options) {
	if o.Turnaround == "" {
		return
	}
	for _, line := range in.LinePlan.Lines {
		if line.Turnaround == nil || *line.Turnaround == in.LinePlan.Defaults.Turnaround {
			return
		}
	}
	in.Warnf("%s changes nothing: it sets the default, and every line has a turnaround of its own", notice.Set("turnaround"))
}
