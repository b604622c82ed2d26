package lintim

import (
	"cmp"
	"context"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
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
	concept []*conceptLine     // nil if there is none

	networkFrequencies map[string]int    // by line
	limitsChanges      bool              // some stop has a longest time for changes
	joined             map[string]string // the ID of the way back of each line that was two
	generated          bool              // it was written for a line plan of another format, which it holds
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
	d, err := readWhole(ctx, folderOf(place, options.Encoding), options)
	if err != nil {
		return nil, err
	}
	return d.Input, nil
}

// ReadTimetable returns the trips of another timetable of a dataset.
func ReadTimetable(ctx context.Context, kept *source.Dataset, text []byte) ([]plan.Trip, error) {
	folder := ean.FolderOf(kept.Files, "")
	folder.Given = text
	d, err := readWhole(ctx, folder, kept.Options)
	if err != nil {
		return nil, err
	}
	if d.network == nil {
		return nil, errors.New("the dataset has no periodic network, whose events a timetable names")
	}
	return d.Timetable, nil
}

func readWhole(ctx context.Context, folder *ean.Folder, options source.Options) (*dataset, error) {
	d, err := read(ctx, folder, options)
	if err != nil {
		return nil, err
	}
	if err := d.keep(); err != nil {
		return nil, err
	}
	restored, err := d.restoreOriginal(ctx)
	if err != nil {
		return nil, err
	}
	if !restored {
		d.finish()
	}
	ean.Level(d.Input, options)
	return d, d.config.Err()
}

// finish makes the line plan of a dataset that does not bring its own.
func (d *dataset) finish() {
	d.joined, d.Balance = ean.JoinDirections(d.Input, d.network), true
	ean.Tidy(d.LinePlan)
	if d.network != nil {
		d.network.AddTurnarounds(d.Input, d.options)
	}
	d.noteUnusedSettings()
	if d.LinePlan.Defaults.Turnaround == 0 && d.options.Turnaround == "" && !d.Marks.TurnaroundGiven {
		d.Notef("vs_turn_over_time is 0, so vehicles turn in no time; set a turnaround with %s.", notice.Set("turnaround"))
	}
}

// read takes LinTim's own files, and keeps its lines as they are.
func read(ctx context.Context, folder *ean.Folder, options source.Options) (*dataset, error) {
	d, err := open(ctx, folder, options)
	if err != nil {
		return nil, err
	}
	d.LinePlan = d.config.NewLinePlan(d.Folder)
	for _, step := range []func(context.Context) error{d.readStops, d.readEdges, d.readLines, d.readNames, d.readRequirements, d.readDemand} {
		if err := d.config.Err(); err != nil {
			return nil, err
		}
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return d, d.config.Err()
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
		return nil, nil, notice.Errorf("%s is missing: make the network with LinTim's \"make ean\", or with convert %s", events, notice.Set("to", "lintim"))
	}
	network, err := d.readPeriodic(ctx, d.layout(), period)
	if err != nil {
		return nil, nil, err
	}
	if d.frequencyIsAttribute(network) {
		frequencies, err := d.readFrequencies(ctx)
		if err := cmp.Or(err, d.setModuli(network, frequencies)); err != nil {
			return nil, nil, err
		}
	}
	return network, d.Input, cmp.Or(d.fixTimes(ctx, network), d.config.Err())
}
