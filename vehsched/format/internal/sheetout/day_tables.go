package sheetout

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// WriteDay returns blocks.csv and empty-runs.csv, and changes.csv if there are shifts, or kept turns change.
func WriteDay(p *day.Plan, shifts []day.Shift) []source.File {
	s := p.Service
	stop := func(at int) []string { return []string{table.Escape(s.Stops[at].ID), table.Escape(s.Stops[at].Name)} }
	var blocks, runs, changes dayTable
	depots := newDepotCells(p)
	blocks.add([]string{"block_id", "fleet", "trip_id", "route", "departure", "from_stop_id", "from_stop", "arrival", "to_stop_id", "to_stop"},
		depots.header())
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			t := s.Trips[trip]
			route := s.Routes[t.Route]
			blocks.add([]string{table.Escape(block.ID), table.Escape(s.Fleets[route.Fleet].Name), table.Escape(t.ID), table.Escape(route.Name), clock.WithSeconds(t.Departure)},
				stop(t.Origin()), []string{clock.WithSeconds(t.Arrival())}, stop(t.Destination()), depots.of(block, trip))
		}
	}
	// With from, to and minutes, this table can be corrected and read as that of known empty runs.
	runs.add([]string{"block_id", "after_trip_id", "arrival", "from", "from_stop", "to", "to_stop", "minutes", "before_trip_id", "departure"})
	for _, run := range p.Runs {
		after, before := s.Trips[run.After], s.Trips[run.Before]
		hundredths := run.Seconds * 100 / 60 // rounded down, since reading rounds up
		runs.add([]string{table.Escape(p.Blocks[run.Block].ID), table.Escape(after.ID), clock.WithSeconds(after.Arrival())}, stop(after.Destination()), stop(before.Origin()),
			[]string{strconv.FormatFloat(float64(hundredths)/100, 'f', -1, 64), table.Escape(before.ID), clock.WithSeconds(before.Departure)})
	}
	files := []source.File{blocks.file("blocks.csv"), runs.file("empty-runs.csv")}
	turns := slices.DeleteFunc(p.Changes(), func(c day.Change) bool { return c.Turn == nil })
	if len(shifts)+len(turns) == 0 {
		return files
	}
	changes.add([]string{"route_id", "route", "from_stop_id", "from_stop", "to_stop_id", "to_stop", "trips", "minutes_later"},
		[]string{"change", "trip_id", "next_trip_id_today", "next_trip_id", "text"})
	labels := s.RouteLabels()
	route := func(at int) []string { return []string{table.Escape(s.Routes[at].ID), table.Escape(labels[at])} }
	for i, shift := range shifts {
		changes.add(route(shift.Route), stop(shift.From), stop(shift.To),
			[]string{strconv.Itoa(shift.Trips), strconv.Itoa(shift.Minutes), strconv.Itoa(i + 1), "", "", "", ""})
	}
	for _, c := range turns {
		t, next := s.Trips[c.Turn.From], ""
		if c.Turn.To >= 0 {
			next = s.Trips[c.Turn.To].ID
		}
		changes.add(route(t.Route), stop(t.Origin()), stop(t.Destination()),
			[]string{"1", "", strconv.Itoa(c.Number), table.Escape(t.ID), table.Escape(s.Trips[c.Turn.Today].ID), table.Escape(next), table.Escape(c.Text)})
	}
	return append(files, changes.file("changes.csv"))
}

type dayTable [][]string

func (t *dayTable) add(parts ...[]string) {
	*t = append(*t, slices.Concat(parts...))
}

func (t dayTable) file(name string) source.File {
	var written bytes.Buffer
	_ = csv.NewWriter(&written).WriteAll(t) // a buffer takes everything
	return source.File{Name: name, Data: table.WithMark(written.Bytes())}
}
