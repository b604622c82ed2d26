package lintim

import (
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
)

// place is a setting that says where a file is, and the usual answer.
type place struct{ key, usual string }

// definingFiles are those that the line plan comes from.
var definingFiles = []place{
	{"default_stops_file", stopsFile},
	{"default_stops_coordinates_file", coordinatesFile},
	{"default_edges_file", edgesFile},
	{"default_headways_file", headwaysFile},
	{"filename_station_limit_file", limitsFile},
	{"default_od_file", demandFile},
	{"default_lines_file", conceptFile},
	{"filename_lc_fixed_line_names", namesFile},
	{"default_events_periodic_file", eventsFile},
	{"default_activities_periodic_file", activitiesFile},
	{"default_activity_buffer_file", bufferedFile},
	{"filename_tim_fixed_times", fixedTimesFile},
}

// carriedFiles mean nothing to a line plan, but LinTim's other steps read them.
var carriedFiles = []place{
	{"default_pool_file", poolFile},
	{"default_pool_cost_file", costsFile},
	{"default_loads_file", "basis/Load.giv"},
	{"filename_terminals_file", "basis/Terminals.giv"},
	{"filename_change_station_file", "basis/Change-Stations.giv"},
	{"filename_node_file", "basis/Node.giv"},
	{"filename_infrastructure_edge_file", "basis/Edge-Infrastructure.giv"},
	{"filename_walking_edge_file", "basis/Edge-Walking.giv"},
	{"filename_od_nodes_file", "basis/OD-Node.giv"},
	{"filename_forbidden_links_file", "basis/Edge-forbidden.giv"},
	{"filename_forbidden_infrastructure_edges_file", "basis/Edge-Infrastructure-forbidden.giv"},
	{"filename_turn_restrictions", "basis/Restricted-Turns.giv"},
	{"filename_lc_fixed_lines", "line-planning/Fixed-Lines.lin"},
	{"filename_lc_fixed_line_capacities", "line-planning/Line-Capacities.lin"},
}

// resultFiles hold a timetable and what follows from it.
var resultFiles = []place{
	{"default_timetable_periodic_file", timetableFile},
	{"default_events_expanded_file", dayEventsFile},
	{"default_activities_expanded_file", dayActivitiesFile},
	{"default_timetable_expanded_file", "delay-management/Timetable-expanded.tim"},
	{"default_trips_file", tripsFile},
	{"default_vehicle_schedule_file", scheduleFile},
	{"default_statistic_file", "statistic/statistic.sta"},
}

// definingSettings are those that the line plan comes from, with the values that
// hold in their absence.
var definingSettings = []ean.Setting{
	{Key: "period_length"},
	{Key: "time_units_per_minute", Value: "1"},
	{Key: "ptn_is_undirected", Value: "true"},
	{Key: "ean_default_minimal_waiting_time", Value: "0"},
	{Key: "ean_default_maximal_waiting_time"},
	{Key: "ean_default_minimal_change_time", Value: "0"},
	{Key: "ean_change_penalty", Value: "0"},
	{Key: "ean_individual_station_limits", Value: "false"},
	{Key: headwayTarget, Value: noHeadways},
	{Key: "ean_model_frequency", Value: attributeModel},
	{Key: "ean_model_change", Value: "SIMPLE"},
	{Key: "ean_model_headway", Value: "SIMPLE"},
	{Key: "use_buffered_activities", Value: "false"},
	{Key: respectFixedTimes, Value: "false"},
	{Key: "vs_turn_over_time", Value: "0"},
}

// Some settings and their values.
const (
	headwayTarget     = "ean_construction_target_model_headway"
	respectFixedTimes = "tim_respect_fixed_times"
	noHeadways        = "NO_HEADWAYS"
	attributeModel    = "FREQUENCY_AS_ATTRIBUTE"
)

// file returns where the settings put a file.
func (d *dataset) file(key, usual string) string {
	return strings.ReplaceAll(d.config.Text(key, usual), `\`, "/")
}

func (d *dataset) layout() ean.Layout {
	layout := ean.Layout{
		Events:     d.file("default_events_periodic_file", eventsFile),
		Activities: d.file("default_activities_periodic_file", activitiesFile),
		Timetable:  d.file("default_timetable_periodic_file", timetableFile), DirectionColumn: 5,
	}
	if d.config.Bool("use_buffered_activities", false) {
		layout.Activities = d.file("default_activity_buffer_file", bufferedFile)
	}
	return layout
}

// standAlone sets all that LinTim's readers ask for and would else take from
// its global settings, and puts the files in their usual places.
func standAlone(config *ean.Config) {
	for _, files := range [][]place{definingFiles, carriedFiles, resultFiles} {
		for _, file := range files {
			config.Set(file.key, file.usual)
		}
	}
	fallBack := func(key, value string) { config.Set(key, config.Text(key, value)) }
	fallBack("ean_default_maximal_waiting_time", config.Text("ean_default_minimal_waiting_time", "0"))
	fallBack("ean_default_maximal_change_time", strconv.Itoa(config.Duration("ean_default_minimal_change_time")+config.Period(0)-1))
	fallBack("gen_conversion_length", "1")
	fallBack("gen_conversion_coordinates", "1")
	for _, setting := range definingSettings {
		fallBack(setting.Key, setting.Value)
	}
}

// noteUnusedSettings names the settings that would change LinTim's result, and not ours.
func (d *dataset) noteUnusedSettings() {
	for _, setting := range []ean.Setting{
		{Key: "ean_respect_change_stations", Value: "passengers may change at every stop"},
		{Key: "ean_use_walking", Value: "passengers do not walk between stops"},
	} {
		if d.config.Bool(setting.Key, false) && d.LinePlan.Demand != nil {
			d.Notef("%s does not apply: %s. That affects the travel time, and not the fleet.", setting.Key, setting.Value)
		}
	}
	const key = "ean_default_maximal_change_time"
	unbounded := d.config.Duration("ean_default_minimal_change_time") + d.LinePlan.Period - 1
	if d.network == nil && (d.config.Text(key, "") != "" && d.config.Duration(key) < unbounded || d.limitsChanges) {
		d.Warnf("the longest times for changes do not apply, since it is LinTim's network that says which changes there are; make it with \"make ean\"")
	}
}
