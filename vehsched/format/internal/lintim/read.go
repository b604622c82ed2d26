package lintim

import (
	"context"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// dataset is a folder that is being read.
type dataset struct {
	*ean.Folder
	config  *ean.Config
	options source.Options
	stops   map[string]*stop
	edges   map[int]*edge
	routes  map[string][]*edge // by line, in its forward order
	network *ean.Network       // nil if there is none that fits the line concept
}

func open(ctx context.Context, folder *ean.Folder, options source.Options) (d *dataset, err error) {
	d = &dataset{Folder: folder, options: options}
	d.config, err = d.ReadConfig(ctx, configFile)
	return d, err
}

func folderOf(place *source.Place, encoding string) *ean.Folder {
	root, _ := rootOf(place)
	return ean.NewFolder(place, root, encoding)
}

// Read returns the dataset as a line plan, with its timetable and demand.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	d, err := read(ctx, folderOf(place, options.Encoding), options)
	if err != nil {
		return nil, err
	}
	restored, err := d.restoreOriginal(ctx)
	if err != nil {
		return nil, err
	}
	if !restored {
		ean.JoinDirections(d.Input)
		ean.Tidy(d.LinePlan)
		d.Balance = true
	}
	if !restored && d.LinePlan.Defaults.Turnaround == 0 && options.Turnaround == "" {
		d.Notef("vs_turn_over_time is 0, so vehicles turn in no time; set a turnaround with --turnaround.")
	}
	ean.Level(d.Input, options)
	return d.Input, nil
}

// read takes LinTim's own files, and keeps its lines as they are.
func read(ctx context.Context, folder *ean.Folder, options source.Options) (*dataset, error) {
	d, err := open(ctx, folder, options)
	if err != nil {
		return nil, err
	}
	d.LinePlan = d.config.NewLinePlan(d.Folder)
	for _, step := range []func(context.Context) error{d.readStops, d.readEdges, d.readLines, d.readNames, d.readHeadways, d.readDemand} {
		if err := d.config.Err(); err != nil {
			return nil, err
		}
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return d, d.config.Err()
}

// file returns where the settings put a file.
func (d *dataset) file(key, usual string) string {
	return strings.ReplaceAll(d.config.Text(key, usual), `\`, "/")
}

func (d *dataset) layout() ean.Layout {
	return ean.Layout{
		Events:     d.file("default_events_periodic_file", eventsFile),
		Activities: d.file("default_activities_periodic_file", activitiesFile),
		Timetable:  d.file("default_timetable_periodic_file", timetableFile), DirectionColumn: 5,
	}
}

func (d *dataset) readNames(ctx context.Context) error {
	name := d.file("filename_lc_fixed_line_names", namesFile)
	if !d.Has(name) {
		return nil
	}
	names := map[string]string{}
	err := d.Records(ctx, name, []string{"line-id", "name"}, func(r *ean.Record) { names[r.ID(0)] = r.Cell(1) })
	for i := range d.LinePlan.Lines {
		if line := &d.LinePlan.Lines[i]; names[line.ID] != line.ID {
			line.Name = names[line.ID]
		}
	}
	return err
}

func (d *dataset) readDemand(ctx context.Context) error {
	if err := d.AddDemand(ctx, d.file("default_od_file", demandFile), d.config); err != nil {
		return err
	}
	transfers := map[string]int{}
	for id, s := range d.stops {
		if s.transfer != unlimited {
			transfers[id] = s.transfer
		}
	}
	ean.SetTransfers(d.LinePlan, transfers)
	return nil
}

// ReadNetwork returns the dataset's periodic network, with notes and warnings.
// A period other than 0 replaces that of the settings.
func ReadNetwork(ctx context.Context, place *source.Place, encoding string, period int) (*ean.Network, *source.Input, error) {
	d, err := open(ctx, folderOf(place, encoding), source.Options{})
	if err != nil {
		return nil, nil, err
	}
	if period == 0 {
		period = d.config.Period(0)
	}
	if err := d.config.Err(); err != nil {
		return nil, nil, err
	}
	if events := d.layout().Events; !d.Has(events) {
		return nil, nil, fmt.Errorf("%s is missing: make the network with LinTim's \"make ean\", or with \"convert --to lintim\"", events)
	}
	network, err := d.ReadNetwork(ctx, d.layout(), period)
	return network, d.Input, err
}
