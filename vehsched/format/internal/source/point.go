package source

import "math"

// MetresPerDegree is the length of a degree of latitude.
const MetresPerDegree = 111_195

// Point is a position on the earth, in degrees.
type Point struct {
	Lat, Lon float64
}

// Metres returns the great-circle distance to q.
func (p Point) Metres(q Point) float64 {
	const radian = math.Pi / 180
	north, east := math.Sin((q.Lat-p.Lat)*radian/2), math.Sin((q.Lon-p.Lon)*radian/2)
	haversine := north*north + math.Cos(p.Lat*radian)*math.Cos(q.Lat*radian)*east*east
	return 2 * math.Asin(math.Sqrt(min(haversine, 1))) / radian * MetresPerDegree
}
