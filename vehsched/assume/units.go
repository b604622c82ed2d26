package assume

import (
	"math"
	"time"
)

// unit is the length of an input's unit of time, in seconds.
type unit float64

const (
	second unit = 1
	minute unit = 60
)

func unitOf(d time.Duration) unit { return unit(d.Seconds()) }

// slack, in seconds, is a little more than what writing minutes with four decimals loses.
const slack = 0.004

// atLeast rounds up, so that nobody gets less time than was asked for.
func (u unit) atLeast(minutes float64) int {
	return int(math.Ceil((60*minutes - slack) / float64(u)))
}

// atMost rounds a limit down.
func (u unit) atMost(minutes float64) int {
	return int(math.Floor((60*minutes + slack) / float64(u)))
}

// minutes returns so many units as a cell.
func (u unit) minutes(units int) *float64 {
	const decimals = 1e4
	return new(math.Round(float64(units)*float64(u)/60*decimals) / decimals)
}

// shareOf returns a share of a time, rounded up.
func shareOf(units int, percent float64) int {
	const roundingError = 1e-9
	return int(math.Ceil(float64(units)*percent/100 - roundingError))
}
