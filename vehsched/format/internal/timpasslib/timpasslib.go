// Package timpasslib reads the instances of TimPassLib, the benchmark library
// for timetabling with passenger routing.
package timpasslib

import (
	"context"
	"path"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// TimetableName is the name of the timetable's file.
const TimetableName = "Timetable.csv"

// instance is an opened folder.
type instance struct {
	*ean.Folder
	place   *source.Place
	config  *ean.Config
	network *ean.Network
}

// Recognises reports whether place holds an instance.
func Recognises(place *source.Place) bool {
	_, found := place.Find("Events.csv")
	return found
}

// file returns a file's name in the case that the folder has it in.
func (i *instance) file(name string) string {
	if found, ok := i.place.Find(name); ok {
		return path.Base(found)
	}
	return name
}

// open reads the settings and the network. A period other than 0 replaces theirs.
func open(ctx context.Context, place *source.Place, encoding string, period int) (i *instance, err error) {
	events, _ := place.Find("Events.csv")
	i = &instance{Folder: ean.NewFolder(place, path.Dir(events), encoding), place: place}
	if i.config, err = i.ReadConfig(ctx, i.file("Config.csv")); err != nil {
		return nil, err
	}
	if period == 0 {
		period = i.config.Period(0)
	}
	if err := i.config.Err(); err != nil {
		return nil, err
	}
	layout := ean.Layout{Events: path.Base(events), Activities: i.file("Activities.csv"), Timetable: i.file(TimetableName), DirectionColumn: 4}
	i.network, err = i.ReadNetwork(ctx, layout, period)
	return i, err
}

// Read returns the instance as a line plan, with its timetable and demand.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	i, err := open(ctx, place, options.Encoding, 0)
	if err != nil {
		return nil, err
	}
	i.LinePlan, i.Balance = i.config.NewLinePlan(i.Folder), true
	if err := i.network.AddLines(i.Input); err != nil {
		return nil, err
	}
	ean.AddStops(i.LinePlan)
	i.network.AddHeadways(i.Input)
	if err := i.AddDemand(ctx, i.file("OD.csv"), i.config); err != nil {
		return nil, err
	}
	i.addTransfers()
	ean.JoinDirections(i.Input)
	ean.Tidy(i.LinePlan)
	ean.Level(i.Input, options)
	if i.LinePlan.Defaults.Turnaround == 0 && options.Turnaround == "" {
		i.Notef("TimPassLib gives no turnaround, so it is 0; set one with --turnaround.")
	}
	return i.Input, i.config.Err()
}

// addTransfers takes each stop's least transfer time from its change activities.
// The commonest one becomes the demand's.
func (i *instance) addTransfers() {
	demand := i.LinePlan.Demand
	if demand == nil {
		return
	}
	least, differing := map[string]int{}, map[string]bool{}
	for _, a := range i.network.Activities {
		stop := i.network.Events[a.From].Stop
		if time, known := least[stop]; a.Type == ean.Change && !known {
			least[stop] = a.Lower
		} else if a.Type == ean.Change && time != a.Lower {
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
	i, err := open(ctx, place, encoding, period)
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
