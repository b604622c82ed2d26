package lintim

import (
	"context"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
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
	length      float64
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
		if r.Cell(4) != "" && r.Int(4) != unlimited && r.Int(4) < max(s.transfer, 0)+d.LinePlan.Period-1 {
			d.limitsChanges = true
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
		e.length, _ = table.ParseDecimal(r.Cell(3)) // it only goes into the costs of lines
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
