package reduced

import "slices"

// Piece is a linear part of a Cost. It reaches to the next piece's Start.
type Piece struct {
	Start     int
	Value     int64 // at Start
	Slope     int64
	Forbidden bool
}

// At returns the value at x, which must lie in the piece.
func (p Piece) At(x int) int64 { return p.Value + p.Slope*int64(x-p.Start) }

// Cost is a piecewise linear function of a time difference in [0, period).
// Its first piece starts at zero. A forbidden piece is flat.
type Cost []Piece

// Find returns the index of the piece that holds x.
func (c Cost) Find(x int) int {
	i := len(c) - 1
	for c[i].Start > x {
		i--
	}
	return i
}

// At returns the value at x.
func (c Cost) At(x int) int64 { return c[c.Find(x)].At(x) }

// End returns the first difference after piece i.
func (c Cost) End(i, period int) int {
	if i+1 < len(c) {
		return c[i+1].Start
	}
	return period
}

// Min returns the least value and a difference that has it.
func (c Cost) Min(period int) (value int64, at int) {
	value = c[0].Value
	for i, p := range c {
		x := p.Start
		if p.Slope < 0 {
			x = c.End(i, period) - 1
		}
		if p.At(x) < value {
			value, at = p.At(x), x
		}
	}
	return value, at
}

// mirrored returns the cost as a function of the opposite difference.
func (c Cost) mirrored(period int) Cost {
	zero := Piece{Value: c[0].Value, Slope: -c[len(c)-1].Slope, Forbidden: c[0].Forbidden}
	if zero.Forbidden {
		zero.Slope = 0
	}
	mirror := Cost{zero}
	for i, p := range slices.Backward(c) {
		if last := c.End(i, period) - 1; last > 0 {
			mirror = mirror.extended(Piece{period - last, p.At(last), -p.Slope, p.Forbidden})
		}
	}
	return mirror
}

// extended appends a piece, unless it only continues the last one.
func (c Cost) extended(p Piece) Cost {
	if len(c) > 0 {
		last := c[len(c)-1]
		if last.Forbidden == p.Forbidden && last.Slope == p.Slope && last.At(p.Start) == p.Value {
			return c
		}
	}
	return append(c, p)
}

// sum adds costs by halves, which is quick for any number of them.
func sum(costs []Cost, period int, penalty int64) Cost {
	if len(costs) == 1 {
		return costs[0]
	}
	a := sum(costs[:len(costs)/2], period, penalty)
	b := sum(costs[len(costs)/2:], period, penalty)
	var total Cost
	for i, j, x := 0, 0, 0; x < period; {
		if a[i].Forbidden || b[j].Forbidden {
			total = total.extended(Piece{Start: x, Value: penalty, Forbidden: true})
		} else {
			total = total.extended(Piece{Start: x, Value: a[i].At(x) + b[j].At(x), Slope: a[i].Slope + b[j].Slope})
		}
		x = min(a.End(i, period), b.End(j, period))
		if x == a.End(i, period) {
			i++
		}
		if x == b.End(j, period) {
			j++
		}
	}
	return total
}

// Mod returns x modulo the period, in [0, period).
func Mod(x, period int) int {
	if x %= period; x < 0 {
		return x + period
	}
	return x
}
