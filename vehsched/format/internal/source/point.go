package source

import "github.com/taktfleet/taktfleet/vehsched/internal/earth"

// MetresPerDegree is the length of a degree of latitude.
const MetresPerDegree = earth.MetresPerDegree

// Point is a position on the earth.
type Point = earth.Point
