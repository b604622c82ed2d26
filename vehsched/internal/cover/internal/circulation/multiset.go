package circulation

import (
	"iter"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Runs yields each route of a sorted multiset with its multiplicity.
func Runs(routes []int) iter.Seq2[int, int] {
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

// CommonMultiplicity returns into how many equal parts a sorted multiset falls.
func CommonMultiplicity(routes []int) int {
	common := 0
	for _, count := range Runs(routes) {
		if common = model.GCD(common, count); common == 1 {
			break
		}
	}
	return max(common, 1)
}

// Divided returns one of so many equal parts of a sorted multiset.
func Divided(routes []int, parts int) []int {
	part := make([]int, len(routes)/parts)
	for i := range part {
		part[i] = routes[i*parts]
	}
	return part
}

// Key identifies a multiset of routes, in any order.
type Key uint64

// KeyOf returns the key of a multiset. Keys add up over its parts.
func KeyOf(routes []int) Key {
	var key uint64
	for _, route := range routes {
		// The SplitMix64 finaliser makes sums of different multisets differ.
		x := uint64(route+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		key += x ^ x>>31
	}
	return Key(key)
}

// Circulation is the routes that some vehicles share, in no particular order.
type Circulation struct {
	Routes   []int // a sorted multiset, connected and balanced
	Vehicles int
}
