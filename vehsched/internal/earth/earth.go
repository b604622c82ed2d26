// Package earth measures distances on the globe.
package earth

import "math"

const (
	radius = 6_371_000 // metres
	radian = math.Pi / 180

	// MetresPerDegree is the length of a degree of latitude.
	MetresPerDegree = radius * radian
)

// Point is a position, in degrees.
type Point struct {
	Lat, Lon float64
}

// Metres returns the great-circle distance to q.
func (p Point) Metres(q Point) float64 {
	north := math.Sin((q.Lat - p.Lat) * radian / 2)
	east := math.Sin((q.Lon - p.Lon) * radian / 2)
	haversine := north*north + math.Cos(p.Lat*radian)*math.Cos(q.Lat*radian)*east*east
	return 2 * radius * math.Asin(math.Sqrt(min(haversine, 1)))
}
