package audit

import "fmt"

// Tour is a block of a benchmark file. Its depot and its trips are counted from 0.
type Tour struct {
	Depot int
	Trips []int
}

// Tours returns the cost of a benchmark's blocks, or their first fault. The matrix
// has the depots first, and a negative entry forbids the move.
func Tours(capacities []int, costs [][]int, tours []Tour) (int, error) {
	depots := len(capacities)
	visits, total := make([]int, len(costs)), 0
	for _, tour := range tours {
		at := tour.Depot
		for i := range len(tour.Trips) + 1 {
			next := tour.Depot
			if i < len(tour.Trips) {
				next = depots + tour.Trips[i]
			}
			if costs[at][next] < 0 {
				return 0, fmt.Errorf("a block makes the forbidden move from row %d to column %d", at+1, next+1)
			}
			total += costs[at][next]
			visits[next]++
			at = next
		}
	}
	for row, count := range visits {
		if row < depots && count > capacities[row] {
			return 0, fmt.Errorf("depot %d has %d blocks", row+1, count)
		}
		if row >= depots && count != 1 {
			return 0, fmt.Errorf("trip %d is run %d times", row-depots+1, count)
		}
	}
	return total, nil
}
