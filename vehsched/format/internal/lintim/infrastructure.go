package lintim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// unlimited stands for a station limit that leaves the default in force.
const unlimited = -1

type stop struct {
	entry    lineplan.Stop
	dwell    lineplan.Duration
	transfer int
}

type edge struct {
	id          int
	left, right string
	run         lineplan.Duration
	headway     *int
}

func (d *dataset) directed() bool { return !d.config.Bool("ptn_is_undirected", true) }

func (d *dataset) readStops(ctx context.Context) error {
	least := d.config.Duration("ean_default_minimal_waiting_time")
	dwell := lineplan.Duration{Min: least, Max: d.config.Int("ean_default_maximal_waiting_time", least, least, lineplan.MaxDuration)}
	d.stops, d.LinePlan.Defaults.Dwell = map[string]*stop{}, dwell
	columns := []string{"stop-id", "short-name", "long-name", "x-coordinate", "y-coordinate"}
	err := d.Records(ctx, d.file("default_stops_file", stopsFile), columns, func(r *ean.Record) {
		entry := lineplan.Stop{ID: r.ID(0), X: new(r.Float(3)), Y: new(r.Float(4))}
		if r.Cell(2) != entry.ID {
			entry.Name = r.Cell(2)
		}
		if d.stops[entry.ID] != nil {
			r.Failf("stop %s is given twice", entry.ID)
		} else if len(d.stops) == lineplan.MaxStops {
			r.Failf("there are more stops than the limit of %d", lineplan.MaxStops)
		}
		d.stops[entry.ID] = &stop{entry: entry, dwell: dwell, transfer: unlimited}
	})
	if err != nil {
		return err
	}
	return errors.Join(d.readCoordinates(ctx), d.readLimits(ctx))
}

// stopIn returns the stop that a record names, or a stand-in after an error.
func (d *dataset) stopIn(r *ean.Record, column int) *stop {
	if known := d.stops[r.ID(column)]; known != nil {
		return known
	}
	r.Failf("stop %s is not in the file of stops", r.Cell(column))
	return &stop{}
}

func (d *dataset) readCoordinates(ctx context.Context) error {
	name := d.file("default_stops_coordinates_file", coordinatesFile)
	if !d.Has(name) {
		return nil
	}
	return d.Records(ctx, name, []string{"stop-id", "latitude", "longitude"}, func(r *ean.Record) {
		if known := d.stops[r.ID(0)]; known != nil {
			known.entry.Lat, known.entry.Lon = new(r.Float(1)), new(r.Float(2))
		}
	})
}

func (d *dataset) readLimits(ctx context.Context) error {
	name := d.file("filename_station_limit_file", limitsFile)
	if !d.config.Bool("ean_individual_station_limits", false) {
		if d.Has(name) {
			d.Notef("%s does not apply, as ean_individual_station_limits is not true.", name)
		}
		return nil
	}
	return d.Records(ctx, name, []string{"stop-id", "min-wait-time", "max-wait-time", "min-change-time"}, func(r *ean.Record) {
		s := d.stopIn(r, 0)
		for i, value := range []*int{&s.dwell.Min, &s.dwell.Max, &s.transfer} {
			if limit := r.Int(i + 1); limit != unlimited {
				*value = limit
			}
		}
		if s.dwell.Min > s.dwell.Max {
			r.Failf("the least wait of %d is above the longest of %d", s.dwell.Min, s.dwell.Max)
		}
	})
}

func (d *dataset) readEdges(ctx context.Context) error {
	d.edges = map[int]*edge{}
	columns := []string{"edge-id", "left-stop-id", "right-stop-id", "length", "lower-bound", "upper-bound"}
	return d.Records(ctx, d.file("default_edges_file", edgesFile), columns, func(r *ean.Record) {
		e := &edge{id: r.Int(0), left: d.stopIn(r, 1).entry.ID, right: d.stopIn(r, 2).entry.ID}
		e.run.Min, e.run.Max = r.Bounds(4)
		if d.edges[e.id] != nil {
			r.Failf("edge %d is given twice", e.id)
		} else if len(d.edges) == lineplan.MaxEvents {
			r.Failf("there are more edges than the limit of %d", lineplan.MaxEvents)
		}
		d.edges[e.id] = e
	})
}

func (d *dataset) edgeIn(r *ean.Record, column int) *edge {
	if known := d.edges[r.Int(column)]; known != nil {
		return known
	}
	r.Failf("edge %s is not in the file of edges", r.Cell(column))
	return &edge{}
}

// describeStops gives the served stops their entries.
func (d *dataset) describeStops() {
	ean.AddStops(d.LinePlan)
	for i, served := range d.LinePlan.Stops {
		if known := d.stops[served.ID]; known != nil {
			d.LinePlan.Stops[i] = known.entry
		}
	}
}

// readHeadways follows the setting from which LinTim builds its network.
// ean_model_headway only records what was built last.
func (d *dataset) readHeadways(ctx context.Context) error {
	const key, none = "ean_construction_target_model_headway", "NO_HEADWAYS"
	name, setting := d.file("default_headways_file", headwaysFile), d.config.Text(key, none)
	asked := !strings.EqualFold(setting, none)
	switch option := d.options.LinTimHeadways; {
	case option == "off":
		d.Notef("Headways do not apply, as --lintim-headways is off.")
	case option == "on":
		d.Notef("The headways of %s apply, as --lintim-headways is on.", name)
		return d.applyHeadways(ctx, name)
	case option != "":
		return fmt.Errorf("--lintim-headways is %q, and must be on or off", option)
	case asked && d.Has(name):
		d.Notef("The headways of %s apply, as %s is %s.", name, key, setting)
		return d.applyHeadways(ctx, name)
	case d.network != nil && d.network.Has(ean.Headway):
		d.network.AddHeadways(d.Input)
	case asked:
		d.Warnf("no headways apply: %s is %s, but %s is missing", key, setting, name)
	case d.Has(name):
		d.Notef("The headways of %s do not apply, as %s is %s; apply them with --lintim-headways on.", name, key, none)
	default:
		d.Notef("No headways apply: the dataset has none.")
	}
	return nil
}

func (d *dataset) applyHeadways(ctx context.Context, name string) error {
	err := d.Records(ctx, name, []string{"edge-id", "headway"}, func(r *ean.Record) { d.edgeIn(r, 0).headway = new(r.Int(1)) })
	if err != nil {
		return err
	}
	names := map[*edge]string{}
	for _, parallel := range d.usedEdges() {
		first, last := parallel[0], parallel[len(parallel)-1]
		opposite := len(parallel) == 2 && d.directed() && first.left == last.right && sameHeadway(first, last)
		if len(parallel) == 1 || opposite {
			d.LinePlan.Tracks = append(d.LinePlan.Tracks, lineplan.Track{From: first.left, To: first.right, Headway: first.headway})
			continue
		}
		for _, e := range parallel {
			names[e] = strconv.Itoa(e.id)
			d.LinePlan.Tracks = append(d.LinePlan.Tracks, lineplan.Track{ID: names[e], From: e.left, To: e.right, Headway: e.headway})
		}
	}
	for _, line := range d.LinePlan.Lines {
		for i, e := range d.routes[line.ID] {
			if line.Forward[i+1].Track = names[e]; len(line.Backward) > 0 {
				line.Backward[len(line.Backward)-1-i].Track = names[e]
			}
		}
	}
	return nil
}

func sameHeadway(a, b *edge) bool {
	return a.headway == b.headway || a.headway != nil && b.headway != nil && *a.headway == *b.headway
}

// usedEdges groups the edges that lines run on by the two stops that they join.
func (d *dataset) usedEdges() [][]*edge {
	var groups [][]*edge
	index := map[[2]string]int{}
	for _, line := range d.LinePlan.Lines {
		for _, e := range d.routes[line.ID] {
			ends := [2]string{min(e.left, e.right), max(e.left, e.right)}
			if i, known := index[ends]; !known {
				index[ends], groups = len(groups), append(groups, []*edge{e})
			} else if !slices.Contains(groups[i], e) {
				groups[i] = append(groups[i], e)
			}
		}
	}
	return groups
}
