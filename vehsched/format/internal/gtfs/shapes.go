package gtfs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var shapeLayout = layout{
	file: "shapes.txt", optional: true, required: 4, mostRows: maxStopTimeRows,
	columns: []string{"shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"},
}

// shapes measures the trips of a day when it is first asked, since shapes.txt is
// often the largest file of a feed, and most runs need no lengths.
type shapes struct {
	place    *source.Place
	encoding string
	shapeOf  map[string]string // by the ID of a trip of the day

	mutex sync.Mutex
	km    map[string]float64
}

type shapePoint struct {
	sequence int64
	earth.Point
}

func (d *Day) addShapes() error {
	s := &shapes{place: d.feed.place, encoding: d.feed.options.Encoding, shapeOf: map[string]string{}}
	for i, t := range d.trips {
		if t.shape != "" {
			s.shapeOf[d.Service.Trips[i].ID] = t.shape
		}
	}
	if len(s.shapeOf) > 0 {
		d.Service.Shapes = s
	}
	return nil
}

// Km returns the length of each trip that has a shape.
func (s *shapes) Km(ctx context.Context) (map[string]float64, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.km != nil {
		return s.km, nil
	}
	points, err := s.readPoints(ctx)
	if err != nil {
		return nil, notice.At(s.place.Path, err)
	}
	byShape := map[string]float64{}
	for id, line := range points {
		slices.SortStableFunc(line, func(a, b shapePoint) int { return cmp.Compare(a.sequence, b.sequence) })
		for i := 1; i < len(line); i++ {
			byShape[id] += line[i-1].Metres(line[i].Point) / 1000
		}
	}
	s.km = map[string]float64{}
	for trip, shape := range s.shapeOf {
		if byShape[shape] > 0 {
			s.km[trip] = byShape[shape]
		}
	}
	return s.km, nil
}

func (s *shapes) readPoints(ctx context.Context) (map[string][]shapePoint, error) {
	place, err := s.place.Reopen()
	if err != nil {
		return nil, err
	}
	defer place.Close()
	points := map[string][]shapePoint{}
	for _, shape := range s.shapeOf {
		points[shape] = nil
	}
	kept := 0
	err = startReading(ctx, place, source.Options{Encoding: s.encoding}).scan(shapeLayout, func(cells []string) error {
		line, wanted := points[cells[0]]
		if !wanted {
			return nil
		}
		kept++
		if kept > maxCalls {
			return fmt.Errorf("the day's shapes have more than the limit of %d points", maxCalls)
		}
		sequence, sequenceErr := parseSequence("shape_pt_sequence", cells[1])
		lat, latErr := parseDegrees("shape_pt_lat", cells[2], 90)
		lon, lonErr := parseDegrees("shape_pt_lon", cells[3], 180)
		if point := (earth.Point{Lat: lat, Lon: lon}); point != (earth.Point{}) { // 0, 0 is how feeds say "unknown"
			points[cells[0]] = append(line, shapePoint{sequence, point})
		}
		return cmp.Or(sequenceErr, latErr, lonErr)
	})
	return points, err
}
