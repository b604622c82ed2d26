package view

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/layout"
)

const (
	kilometresPerDegree = 111.2
	// Coordinates are used if at least one stop in so many has them.
	stopsPerCoordinate = 4
)

// placeStops uses latitude and longitude or x and y, whichever more stops have,
// and lays out the other stops.
func (d *Data) placeStops(m *model.Model) {
	degrees, schematic := coordinates(m)
	given := schematic
	if len(degrees) >= len(schematic) {
		given, d.Geographic = project(degrees), true
	}
	if len(given)*stopsPerCoordinate < len(m.Stops) || !spreadOut(given) {
		given, d.Geographic = nil, false
	}
	edges := make([]layout.Edge, len(d.Tracks))
	for i, track := range d.Tracks {
		edges[i] = layout.Edge{From: track.From, To: track.To}
	}
	for stop, point := range layout.Place(len(d.Stops), edges, given) {
		d.Stops[stop].Point = point
	}
	d.LaidOut = len(d.Stops) - len(given)
}

func coordinates(m *model.Model) (degrees, schematic map[int]layout.Point) {
	entries := make(map[string]*lineplan.Stop, len(m.Source.Stops))
	for i, entry := range m.Source.Stops {
		entries[entry.ID] = &m.Source.Stops[i]
	}
	degrees, schematic = map[int]layout.Point{}, map[int]layout.Point{}
	for i, stop := range m.Stops {
		entry := entries[stop.ID]
		if entry == nil {
			continue
		}
		// Feeds write 0, 0 for a place that they do not know.
		if usable(entry.Lon, entry.Lat) && (*entry.Lat != 0 || *entry.Lon != 0) {
			degrees[i] = layout.Point{X: *entry.Lon, Y: *entry.Lat}
		}
		if usable(entry.X, entry.Y) {
			schematic[i] = layout.Point{X: *entry.X, Y: *entry.Y}
		}
	}
	return degrees, schematic
}

// usable rules out values whose squares would overflow.
func usable(x, y *float64) bool {
	const limit = 1e15
	return x != nil && y != nil && math.Abs(*x) < limit && math.Abs(*y) < limit
}

// project turns degrees into kilometres, true to scale at the middle latitude.
// It keeps a network that crosses the date line in one piece.
func project(degrees map[int]layout.Point) map[int]layout.Point {
	south, north, west, east := 90.0, -90.0, 180.0, -180.0
	for _, p := range degrees {
		south, north, west, east = min(south, p.Y), max(north, p.Y), min(west, p.X), max(east, p.X)
	}
	shrink := math.Cos((south + north) / 2 * math.Pi / 180)
	kilometres := make(map[int]layout.Point, len(degrees))
	for stop, p := range degrees {
		if east-west > 180 && p.X < 0 {
			p.X += 360
		}
		kilometres[stop] = layout.Point{X: p.X * shrink * kilometresPerDegree, Y: p.Y * kilometresPerDegree}
	}
	return kilometres
}

func spreadOut(points map[int]layout.Point) bool {
	distinct := map[layout.Point]bool{}
	for _, p := range points {
		distinct[p] = true
	}
	return len(distinct) > 1
}
