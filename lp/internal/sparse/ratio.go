package sparse

import "math"

// breakpoint is where a reduced cost changes sign: at a dual step of slack/rate.
type breakpoint struct {
	variable    int32
	slack, rate float64
}

// dualRatioTest is the bound-flipping ratio test with Harris' tolerances. It
// passes groups of breakpoints while the dual objective still rises, and returns
// the entering variable with those to flip. There is none if the rise has no end.
func (e *Engine) dualRatioTest(sign, slope, smallestPivot float64) (breakpoint, []breakpoint) {
	points := e.nearBreakpoints(e.breakpoints(sign, smallestPivot), slope)
	best, flips := breakpoint{variable: none}, 0
	largest := 0.0
	for passed := 0; passed < len(points); {
		size, drop := e.gather(points[passed:], 1)
		steepest := points[passed]
		for _, b := range points[passed : passed+size] {
			if b.rate > steepest.rate {
				steepest = b
			}
		}
		// A shorter step is better than a small pivot.
		if largest = max(largest, steepest.rate); steepest.rate >= min(1, 0.1*largest) {
			best, flips = steepest, passed
		}
		if slope -= drop; slope <= primalTolerance || size == 0 {
			return best, points[:flips]
		}
		passed += size
	}
	return breakpoint{variable: none}, nil
}

func (e *Engine) breakpoints(sign, smallestPivot float64) []breakpoint {
	points := e.ratios[:0]
	for _, entry := range e.row {
		direction := float64(e.direction[entry.Index])
		if e.direction[entry.Index] == anyWay {
			direction = math.Copysign(1, sign*entry.Value)
		}
		if rate := sign * direction * entry.Value; rate > smallestPivot {
			points = append(points, breakpoint{entry.Index, direction * e.reduced[entry.Index], rate})
		}
	}
	e.ratios = points
	return points
}

// nearBreakpoints drops, in a few coarse passes, those that lie beyond the step.
func (e *Engine) nearBreakpoints(points []breakpoint, slope float64) []breakpoint {
	near := 0
	for len(points)-near > 8 && slope > 0 {
		size, drop := e.gather(points[near:], 4)
		if near, slope = near+size, slope-drop; slope <= 0 || size == 0 {
			return points[:max(near, 1)]
		}
	}
	return points
}

// gather moves the breakpoints within some multiple of the longest harmless
// step to the front. It returns their number and how much passing them takes
// off the slope.
func (e *Engine) gather(points []breakpoint, reach float64) (size int, drop float64) {
	limit := math.Inf(1)
	for _, b := range points {
		if b.slack+e.dualTolerance < limit*b.rate {
			limit = (b.slack + e.dualTolerance) / b.rate
		}
	}
	limit = reach * max(limit, 0) * (1 + 1e-12)
	e.ops += int64(3 * len(points))
	for k, b := range points {
		if b.slack <= limit*b.rate {
			points[k], points[size] = points[size], b
			size++
			drop += b.rate * (e.upper[b.variable] - e.lower[b.variable])
		}
	}
	return size, drop
}
