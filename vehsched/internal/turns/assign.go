package turns

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// assign returns the row of each column in a cheapest perfect matching of a
// square matrix, by the Hungarian method.
func assign(cost [][]int64) []int {
	n := len(cost)
	h := hungarian{cost: cost, rowPrice: make([]int64, n), columnPrice: make([]int64, n+1), rowOf: make([]int, n+1)}
	for column := range h.rowOf {
		h.rowOf[column] = model.None
	}
	for row := range n {
		h.add(row)
	}
	return h.rowOf[:n]
}

// hungarian has one column more than the matrix, which holds the row being added.
type hungarian struct {
	cost                  [][]int64
	rowPrice, columnPrice []int64
	rowOf                 []int
}

// add matches one more row along a shortest augmenting path.
func (h *hungarian) add(row int) {
	n := len(h.cost)
	slack, from, inTree := make([]int64, n+1), make([]int, n+1), make([]bool, n+1)
	for j := range slack {
		slack[j] = math.MaxInt64
	}
	column := n
	for h.rowOf[n] = row; h.rowOf[column] != model.None; {
		inTree[column] = true
		i, nearest := h.rowOf[column], n
		for j, cost := range h.cost[i] {
			if inTree[j] {
				continue
			}
			if reduced := cost - h.rowPrice[i] - h.columnPrice[j]; reduced < slack[j] {
				slack[j], from[j] = reduced, column
			}
			if nearest == n || slack[j] < slack[nearest] {
				nearest = j
			}
		}
		h.reprice(slack[nearest], slack, inTree)
		column = nearest
	}
	for ; column != n; column = from[column] {
		h.rowOf[column] = h.rowOf[from[column]]
	}
}

func (h *hungarian) reprice(step int64, slack []int64, inTree []bool) {
	for j := range slack {
		if inTree[j] {
			h.rowPrice[h.rowOf[j]] += step
			h.columnPrice[j] -= step
		} else {
			slack[j] -= step
		}
	}
}
