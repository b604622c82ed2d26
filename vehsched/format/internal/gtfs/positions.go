package gtfs

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// openSea is where placeholders go if no stop has coordinates. Nobody takes
// the South Atlantic for a real position, and validators refuse 0, 0.
var openSea = earth.Point{Lat: -30, Lon: -20}

const (
	gridStep   = 0.01 // degrees, about a kilometre
	mapDegrees = 1    // the width of a schematic map
)

// position is a stop's place in a feed, which must give one to every stop.
type position struct {
	earth.Point
	placeholder bool
}

// positions keeps real coordinates. It scales a schematic map if that is all
// there is, and puts any other stop on a grid.
func positions(m *model.Model) []position {
	entries := map[string]lineplan.Stop{}
	for _, stop := range m.Source.Stops {
		entries[stop.ID] = stop
	}
	corner, drawn, extent := openSea, true, 0.0
	first := entries[m.Stops[0].ID]
	for _, stop := range m.Stops {
		entry := entries[stop.ID]
		if entry.Lat != nil {
			corner = earth.Point{Lat: min(*entry.Lat, 80) + gridStep, Lon: min(*entry.Lon, 170) + gridStep}
		}
		if drawn = drawn && entry.Lat == nil && entry.X != nil && entry.Y != nil; drawn {
			extent = max(extent, math.Abs(*entry.X-*first.X), math.Abs(*entry.Y-*first.Y))
		}
	}
	columns := int(math.Sqrt(float64(len(m.Stops)))) + 1
	all := make([]position, len(m.Stops))
	for i, stop := range m.Stops {
		entry := entries[stop.ID]
		north, east := float64(i/columns)*gridStep, float64(i%columns)*gridStep
		if drawn && extent > 0 {
			north, east = (*entry.Y-*first.Y)/extent*mapDegrees, (*entry.X-*first.X)/extent*mapDegrees
		}
		all[i] = position{earth.Point{Lat: corner.Lat + north, Lon: corner.Lon + east}, true}
		if entry.Lat != nil {
			all[i] = position{Point: earth.Point{Lat: *entry.Lat, Lon: *entry.Lon}}
		}
	}
	return all
}
