package lintim

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// configText writes settings between the includes that LinTim's datasets have.
func configText(config *ean.Config) source.File {
	text := bytes.NewBufferString("# setting-name; setting-value\ninclude_if_exists; \"../../Global-Config.cnf\"\n")
	for _, setting := range config.Settings() {
		if _, err := table.ParseDecimal(setting.Value); err == nil || setting.Value == "true" || setting.Value == "false" {
			fmt.Fprintf(text, "%s; %s\n", setting.Key, setting.Value)
		} else {
			fmt.Fprintf(text, "%s; \"%s\"\n", setting.Key, setting.Value)
		}
	}
	for _, name := range []string{"State", "Private", "After"} {
		fmt.Fprintf(text, "include_if_exists; \"%s-Config.cnf\"\n", name)
	}
	return source.File{Name: configFile, Data: text.Bytes()}
}

func (e *export) newConfig(entries []lineplan.Stop) *ean.Config {
	const minute = 60
	seconds, defaults, demand := int(e.Source.Unit().Seconds()), e.Source.Defaults, cmp.Or(e.Source.Demand, &lineplan.Demand{})
	if minute%seconds != 0 {
		e.warnf("a unit is %d seconds, which LinTim cannot express: it will show other clock times", seconds)
	}
	config := ean.NewConfig(configFile)
	number := func(key string, value int) { config.Set(key, strconv.Itoa(value)) }
	config.Set("ptn_name", plainName(cmp.Or(e.Source.Name, "taktfleet")))
	config.Set("ptn_is_undirected", strconv.FormatBool(!e.directed))
	number("period_length", e.Period)
	number("time_units_per_minute", max(minute/seconds, 1))
	config.Set("gen_conversion_coordinates", "0.001")
	number("ean_default_minimal_waiting_time", defaults.Dwell.Min)
	number("ean_default_maximal_waiting_time", defaults.Dwell.Max)
	number("ean_default_minimal_change_time", demand.MinTransfer)
	number("ean_change_penalty", demand.ChangePenalty)
	config.Set("ean_individual_station_limits", strconv.FormatBool(hasTransfers(entries)))
	number("vs_turn_over_time", e.leastTurnaround())
	e.describeNetwork(config)
	config.Set(headwayTarget, config.Text("ean_model_headway", ""))
	standAlone(config)
	return config
}

// leastTurnaround is the only value that LinTim can be given: it has one turnaround,
// and rejects a vehicle schedule with any shorter turn.
func (e *export) leastTurnaround() int {
	return slices.MinFunc(e.Routes, func(a, b model.Route) int { return a.Turnaround - b.Turnaround }).Turnaround
}

// describeNetwork sets the models of the network that was built.
func (e *export) describeNetwork(config *ean.Config) {
	config.Set("ean_model_headway", noHeadways)
	if slices.ContainsFunc(e.Tracks, func(t model.Track) bool { return t.Headway > 0 }) {
		config.Set("ean_model_headway", "SIMPLE")
	}
	config.Set("ean_model_frequency", "FREQUENCY_AS_MULTIPLICITY")
	config.Set("ean_model_change", "SIMPLE")
	config.Set("use_buffered_activities", "false")
	config.Set(respectFixedTimes, strconv.FormatBool(len(e.fixed) > 0))
}
