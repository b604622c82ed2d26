package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) addOutFlag(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&a.settings.Out, "out", "o", "", usage)
	inGroup(cmd, writingGroup, func() {
		cmd.Flags().BoolVar(&a.settings.Force, "force", false, "let output replace an input, or a file that taktfleet did not write")
	})
}

// addResultFlags adds the flags of the folder of a period's result.
func (a *app) addResultFlags(cmd *cobra.Command) {
	a.addOutFlag(cmd, "`DIR` to write plan.json, report.html and the sheets to")
	inGroup(cmd, writingGroup, func() {
		addChoiceFlag(cmd, &a.settings.To, "to", "format in which --out also gets the result (default the input's)", format.Writable()...)
	})
	a.addRollOutFlags(cmd)
}

// addRollOutFlags adds the flags of the formats that repeat a period through a day.
func (a *app) addRollOutFlags(cmd *cobra.Command) {
	s := &a.settings
	flags := cmd.Flags()
	inGroup(cmd, writingGroup, func() {
		flags.StringVar(&s.ServiceDate, "service-date", "", "GTFS output: the `DAY` of service (default the day read, else every day)")
		flags.StringVar(&s.DayStart, "day-start", "", "GTFS and LinTim output: the `TIME` of the first departures (default 06:00)")
		flags.StringVar(&s.DayEnd, "day-end", "", "GTFS and LinTim output: the `TIME` of the last departures (default 22:00)")
		flags.StringVar(&s.Timezone, "timezone", "", "GTFS output: the time zone's `NAME`, such as Europe/Amsterdam")
	})
}
