// Package timpasslib reads the instances of TimPassLib, the benchmark library
// for timetabling with passenger routing, and writes their timetables.
package timpasslib

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// TimetableName is the name of the timetable's file.
const TimetableName = "Timetable.csv"

// instance is an opened folder.
type instance struct {
	*ean.Folder
	file    func(usual string) string // the name that the folder has it under
	config  *ean.Config
	network *ean.Network
}

// Recognises reports whether place holds an instance.
func Recognises(place *source.Place) bool {
	_, found := place.Find("Events.csv")
	return found
}

// folderOf returns the instance's folder, and finds files there in any case.
func folderOf(place *source.Place, encoding string) (*ean.Folder, func(string) string) {
	events, _ := place.Find("Events.csv")
	return ean.NewFolder(place, path.Dir(events), encoding), func(name string) string {
		if found, ok := place.Find(name); ok && path.Dir(found) == path.Dir(events) {
			return path.Base(found)
		}
		return name
	}
}

func usualName(name string) string { return name }

// open reads the settings and the network. A period other than 0 replaces theirs.
func open(ctx context.Context, folder *ean.Folder, file func(string) string, period int) (i *instance, err error) {
	i = &instance{Folder: folder, file: file}
	if i.config, err = i.ReadConfig(ctx, i.file("Config.csv")); err != nil {
		return nil, err
	}
	if period == 0 {
		period = i.config.Period(0)
	}
	if err := i.config.Err(); err != nil {
		return nil, err
	}
	layout := ean.Layout{Events: i.file("Events.csv"), Activities: i.file("Activities.csv"), Timetable: i.file(TimetableName), DirectionColumn: 4}
	i.network, err = i.ReadNetwork(ctx, layout, period)
	return i, err
}

// Read returns the instance as a line plan, with its timetable and demand.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	folder, file := folderOf(place, options.Encoding)
	i, err := read(ctx, folder, file, options)
	if err != nil {
		return nil, err
	}
	i.Dataset = &source.Dataset{Options: options}
	for _, name := range []string{"Config.csv", "Events.csv", "Activities.csv"} {
		i.Keep(file(name), name)
	}
	i.Keep(i.network.TimesFile, TimetableName)
	return i.Input, nil
}

// ReadTimetable returns the trips of another timetable of an instance.
func ReadTimetable(ctx context.Context, dataset *source.Dataset, text []byte) ([]plan.Trip, error) {
	folder := ean.FolderOf(dataset.Files, "")
	folder.Given = text
	i, err := read(ctx, folder, usualName, dataset.Options)
	if err != nil {
		return nil, err
	}
	return i.Timetable, nil
}

func read(ctx context.Context, folder *ean.Folder, file func(string) string, options source.Options) (*instance, error) {
	i, err := open(ctx, folder, file, 0)
	if err != nil {
		return nil, err
	}
	i.LinePlan, i.Balance = i.config.NewLinePlan(i.Folder), true
	changes := slices.DeleteFunc(slices.Clone(i.network.Activities), func(a ean.Activity) bool { return a.Type != ean.Change })
	if err := i.network.RepeatByPeriods(); err != nil {
		return nil, err
	}
	if err := i.network.AddLines(i.Input); err != nil {
		return nil, err
	}
	ean.AddStops(i.LinePlan)
	if err := i.network.AddRequirements(i.Input, true); err != nil {
		return nil, err
	}
	if err := i.AddDemand(ctx, i.file("OD.csv"), i.config); err != nil {
		return nil, err
	}
	i.addTransfers(changes)
	i.network.AddTurnarounds(i.Input, options)
	i.warnOfUnknownSettings()
	ean.JoinDirections(i.Input, i.network)
	ean.Tidy(i.LinePlan)
	ean.Level(i.Input, options)
	if i.LinePlan.Defaults.Turnaround == 0 && options.Turnaround == "" && !i.Marks.TurnaroundGiven {
		i.Notef("TimPassLib gives no turnaround, so it is 0; set one with %s.", notice.Set("turnaround"))
	}
	return i, i.config.Err()
}

func (i *instance) warnOfUnknownSettings() {
	known := []string{
		"config_key", "ptn_name", "period_length", "ean_change_penalty", "ean_default_minimal_change_time", "time_units_per_minute", "vs_turn_over_time",
	}
	var unknown []string
	for _, setting := range i.config.Settings() {
		if !slices.Contains(known, strings.ToLower(setting.Key)) {
			unknown = append(unknown, setting.Key)
		}
	}
	if len(unknown) > 0 {
		const mostNamed = 8
		i.Warnf("%s: these settings are not known, and were left out: %s", i.file("Config.csv"), words.List(unknown, mostNamed))
	}
}

// addTransfers takes each stop's least transfer time from its change activities.
// The commonest one becomes the demand's.
func (i *instance) addTransfers(changes []ean.Activity) {
	demand := i.LinePlan.Demand
	if demand == nil {
		return
	}
	least, differing := map[string]int{}, map[string]bool{}
	for _, a := range changes {
		stop := i.network.Events[a.From].Stop
		if time, known := least[stop]; !known {
			least[stop] = a.Lower
		} else if time != a.Lower {
			least[stop], differing[stop] = min(time, a.Lower), true
		}
	}
	counts := map[int]int{}
	for _, stop := range i.LinePlan.Stops {
		if time, known := least[stop.ID]; known {
			if counts[time]++; counts[time] > counts[demand.MinTransfer] {
				demand.MinTransfer = time
			}
		}
	}
	ean.SetTransfers(i.LinePlan, least)
	if len(differing) > 0 {
		i.Notef("At %s the changes differ in their least time, and all got the shortest.", words.Count(len(differing), "stop"))
	}
}

// ReadNetwork returns the instance as a plain network, with notes and warnings.
// Unless its activities have weights, passengers are routed on the lower bounds.
func ReadNetwork(ctx context.Context, place *source.Place, encoding string, period int) (*ean.Network, *source.Input, error) {
	folder, file := folderOf(place, encoding)
	i, err := open(ctx, folder, file, period)
	if err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(i.network.Activities, func(a ean.Activity) bool { return a.Weight > 0 }) {
		return i.network, i.Input, nil
	}
	demand := &lineplan.Demand{ChangePenalty: i.config.Duration("ean_change_penalty")}
	if demand.Flows, err = i.ReadFlows(ctx, i.file("OD.csv")); err != nil {
		return nil, nil, err
	}
	if err := i.network.Load(ctx, demand); err != nil {
		return nil, nil, err
	}
	i.Notef("The weights are the passengers of OD.csv on their shortest routes, with every activity at its lower bound.")
	return i.network, i.Input, i.config.Err()
}
