package anneal

import (
	"math"
	"math/bits"
)

// dice is a generator of random numbers that the compiler can inline. A move
// draws about ten, and through math/rand BenchmarkMove takes a tenth longer.
type dice struct{ state uint64 }

// Uint64 is the wyrand method: it steps a counter by an odd constant, and scrambles it by a folded product.
func (d *dice) Uint64() uint64 {
	d.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(d.state, d.state^0xe7037ed1a0b428db)
	return high ^ low
}

// IntN returns a number from 0 to n-1.
func (d *dice) IntN(n int) int {
	high, _ := bits.Mul64(d.Uint64(), uint64(n))
	return int(high)
}

// Float64 returns a number in [0, 1).
func (d *dice) Float64() float64 {
	return float64(int64(d.Uint64()>>11)) / (1 << 53)
}

// ExpFloat64 returns an exponentially distributed number of mean 1.
func (d *dice) ExpFloat64() float64 {
	return -math.Log(1 - d.Float64())
}
