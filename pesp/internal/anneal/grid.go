package anneal

// maxLabels is the most shifts that a move tries. Up to this period it tries all.
const maxLabels = 128

// refinement is how many steps of a finer grid make one of the grid before.
const refinement = 8

// grid is the set of shifts that a move may give each group: label k stands
// for (k − home) × step. So a move takes the same time at any period.
type grid struct {
	labels, home, step int
	cyclic             bool // the labels go exactly once round the period
}

// wholeGrid returns a grid that reaches all round the period.
func wholeGrid(period int) grid {
	if period <= maxLabels {
		return grid{labels: period, step: 1, cyclic: true}
	}
	// Data tend to be whole minutes, so prefer a divisor near 60.
	for distance := range 31 {
		for _, labels := range []int{60 + distance, 60 - distance} {
			if period%labels == 0 {
				return grid{labels: labels, step: period / labels, cyclic: true}
			}
		}
	}
	return windowGrid(period, period, period/60)
}

// windowGrid returns a grid of up to reach steps either way, within a period.
func windowGrid(period, reach, step int) grid {
	reach = min(reach, (period-1)/(2*step))
	return grid{labels: 2*reach + 1, home: reach, step: step}
}
