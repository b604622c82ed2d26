package gtfs

import (
	"cmp"
	"fmt"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var stopLayout = layout{
	file: "stops.txt", required: 1, mostRows: maxStops,
	columns: []string{"stop_id", "stop_name", "stop_lat", "stop_lon", "parent_station"},
	ignored: []string{
		"stop_code", "tts_stop_name", "stop_desc", "zone_id", "stop_url", "location_type", "stop_timezone",
		"wheelchair_boarding", "level_id", "platform_code", "stop_access",
	},
}

type stop struct {
	id, name, parent string
	point            earth.Point
	placed           bool
	unlisted         bool // in stop_times.txt only
}

func (s stop) label() string { return cmp.Or(s.name, s.id) }

func (s stop) entry() lineplan.Stop {
	entry := lineplan.Stop{ID: s.id, Name: s.name}
	if s.placed {
		entry.Lat, entry.Lon = &s.point.Lat, &s.point.Lon
	}
	return entry
}

func (f *feed) readStops() error {
	err := f.scan(stopLayout, func(cells []string) (err error) {
		s := stop{id: cells[0], name: cells[1], parent: cells[4]}
		if cells[2] != "" && cells[3] != "" {
			if s.point.Lat, err = parseDegrees("stop_lat", cells[2], 90); err != nil {
				return err
			}
			if s.point.Lon, err = parseDegrees("stop_lon", cells[3], 180); err != nil {
				return err
			}
			s.placed = s.point != earth.Point{} // 0, 0 is how feeds say "unknown"
		}
		if known, ok := f.stopIndex[s.id]; ok {
			f.repeated(stopLayout, s.id, f.stops[known] == s)
		} else if s.id != "" {
			f.stopIndex[s.id] = int32(len(f.stops))
			f.stops = append(f.stops, s)
		}
		return nil
	})
	// Extracts of a feed often lose the stations, whose platforms still belong together.
	for _, s := range f.stops {
		if _, listed := f.stopIndex[s.parent]; s.parent != "" && !listed {
			f.stopIndex[s.parent] = int32(len(f.stops))
			f.stops = append(f.stops, stop{id: s.parent, name: s.name})
		}
	}
	return err
}

func parseDegrees(column, text string, limit float64) (float64, error) {
	value, err := table.ParseDecimal(text)
	if err != nil || math.Abs(value) > limit {
		return 0, fmt.Errorf("%s %q is not a number of degrees between -%g and %g", column, text, limit, limit)
	}
	return value, nil
}

// stations returns each stop's outermost parent, or the stop itself.
func (f *feed) stations() []int32 {
	const deepest = 2 // boarding area, platform, station
	stations := make([]int32, len(f.stops))
	for i, s := range f.stops {
		stations[i] = int32(i)
		for range deepest {
			if parent, known := f.stopIndex[f.stops[stations[i]].parent]; known {
				stations[i] = parent
			}
		}
		if station := &f.stops[stations[i]]; !station.placed {
			station.point, station.placed = s.point, s.placed
		}
	}
	return stations
}
