package cover

import (
	"iter"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// runs yields each route of a sorted multiset with its multiplicity.
func runs(routes []int) iter.Seq2[int, int] {
	return func(yield func(route, count int) bool) {
		for start, end := 0, 0; start < len(routes); start = end {
			for end < len(routes) && routes[end] == routes[start] {
				end++
			}
			if !yield(routes[start], end-start) {
				return
			}
		}
	}
}

// commonMultiplicity returns into how many equal parts a sorted multiset falls.
func commonMultiplicity(routes []int) int {
	common := 0
	for _, count := range runs(routes) {
		if common = model.GCD(common, count); common == 1 {
			break
		}
	}
	return max(common, 1)
}

// divided returns one of so many equal parts of a sorted multiset.
func divided(routes []int, parts int) []int {
	part := make([]int, len(routes)/parts)
	for i := range part {
		part[i] = routes[i*parts]
	}
	return part
}

// setKey identifies a multiset of routes, in any order.
type setKey uint64

func keyOf(routes []int) setKey {
	var key uint64
	for _, route := range routes {
		// The SplitMix64 finaliser makes sums of different multisets differ.
		x := uint64(route+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		key += x ^ x>>31
	}
	return setKey(key)
}
