package sheet

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// WriteDay returns blocks.csv and empty-runs.csv, and changes.csv if there are shifts.
func WriteDay(p *day.Plan, shifts []day.Shift) []source.File {
	s := p.Service
	stop := func(at int) []string { return []string{escape(s.Stops[at].ID), escape(s.Stops[at].Name)} }
	var blocks, runs, changes dayTable
	depots := newDepotCells(p)
	blocks.add([]string{"block_id", "fleet", "trip_id", "route", "departure", "from_stop_id", "from_stop", "arrival", "to_stop_id", "to_stop"},
		depots.header())
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			t := s.Trips[trip]
			route := s.Routes[t.Route]
			blocks.add([]string{escape(block.ID), escape(s.Fleets[route.Fleet].Name), escape(t.ID), escape(route.Name), clock.WithSeconds(t.Departure)},
				stop(t.Origin()), []string{clock.WithSeconds(t.Arrival())}, stop(t.Destination()), depots.of(block, trip))
		}
	}
	// With from, to and minutes, this table can be corrected and read as that of known empty runs.
	runs.add([]string{"block_id", "after_trip_id", "arrival", "from", "from_stop", "to", "to_stop", "minutes", "before_trip_id", "departure"})
	for _, run := range p.Runs {
		after, before := s.Trips[run.After], s.Trips[run.Before]
		hundredths := run.Seconds * 100 / 60 // rounded down, since reading rounds up
		runs.add([]string{escape(p.Blocks[run.Block].ID), escape(after.ID), clock.WithSeconds(after.Arrival())}, stop(after.Destination()), stop(before.Origin()),
			[]string{strconv.FormatFloat(float64(hundredths)/100, 'f', -1, 64), escape(before.ID), clock.WithSeconds(before.Departure)})
	}
	files := []source.File{blocks.file("blocks.csv"), runs.file("empty-runs.csv")}
	if shifts == nil {
		return files
	}
	changes.add([]string{"route_id", "route", "from_stop_id", "from_stop", "to_stop_id", "to_stop", "trips", "minutes_later"})
	for _, shift := range shifts {
		route := s.Routes[shift.Route]
		changes.add([]string{escape(route.ID), escape(route.Name)}, stop(shift.From), stop(shift.To),
			[]string{strconv.Itoa(shift.Trips), strconv.Itoa(shift.Minutes)})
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
	return source.File{Name: name, Data: withMark(written.Bytes())}
}
