package shift

import (
	"math"
	"slices"
)

// mean is a weighted mean of cuts. A cut has a term for each shift of each way, and demands the
// sum of those of the shifts that are taken. So does the mean, and no shifts need
// less than the sum of each way's least term. That holds for any weights.
//
// The weights are chosen against an opponent who takes each shift with odds that fall with its
// term in the mean. The sharper those odds, the nearer their best is to the best for the bound.
type mean struct {
	firsts  []int // by way, and one more: where its terms start
	cuts    [][]int32
	weights []float64 // by cut; they add up to 1

	terms, odds []float64
	steps       int64
}

// add takes in a cut, and improves the weights.
func (m *mean) add(cut []int32) {
	const transfers = 60
	m.cuts = append(m.cuts, cut)
	m.weights = append(m.weights, 0)
	if len(m.cuts) == 1 {
		m.weights[0] = 1
		m.odds = make([]float64, len(cut))
		for _, term := range cut {
			m.terms = append(m.terms, float64(term))
		}
	}
	for range transfers {
		m.setOdds()
		m.transfer()
	}
	m.setOdds()
}

// sharpness grows with the cuts, so that the first ones come from all over.
func (m *mean) sharpness() float64 {
	const perCut, most = 1, 400
	return min(perCut*float64(len(m.cuts)), most)
}

// ofWay returns a way's part of some values by term.
func ofWay[T any](m *mean, values []T, way int) []T { return values[m.firsts[way]:m.firsts[way+1]] }

func (m *mean) setOdds() {
	sharpness := m.sharpness()
	for way := range len(m.firsts) - 1 {
		terms, odds := ofWay(m, m.terms, way), ofWay(m, m.odds, way)
		least, total := slices.Min(terms), 0.0
		for i, term := range terms {
			odds[i] = math.Exp(-sharpness * (term - least))
			total += odds[i]
		}
		for i := range odds {
			odds[i] /= total
		}
	}
}

// transfer moves weight from the cut that demands least of the opponent to the one that demands most, by a step of Newton's method.
func (m *mean) transfer() {
	demands := make([]float64, len(m.cuts))
	from, to := -1, len(m.cuts)-1
	for at, cut := range slices.Backward(m.cuts) {
		for i, term := range cut {
			demands[at] += m.odds[i] * float64(term)
		}
		if demands[at] > demands[to] {
			to = at
		}
		if m.weights[at] > 0 && (from < 0 || demands[at] < demands[from]) {
			from = at
		}
	}
	m.steps += int64(len(m.cuts)*len(m.terms)) / 4

	// The curvature is the variance of the two cuts' difference. It is taken to be
	// at least 1, since odds near 0 or 1 show none of what lies a little further on.
	variance := 1.0
	for way := range len(m.firsts) - 1 {
		sum, squares := 0.0, 0.0
		for i := m.firsts[way]; i < m.firsts[way+1]; i++ {
			difference := float64(m.cuts[to][i] - m.cuts[from][i])
			sum += m.odds[i] * difference
			squares += m.odds[i] * difference * difference
		}
		variance += squares - sum*sum
	}
	moved := min((demands[to]-demands[from])/(m.sharpness()*variance), m.weights[from])
	m.weights[from] -= moved
	m.weights[to] += moved
	for i := range m.terms {
		m.terms[i] += moved * float64(m.cuts[to][i]-m.cuts[from][i])
	}
}

// bound returns the vehicles that the mean demands of any shifts. It counts in whole numbers, so no rounding can raise it.
func (m *mean) bound() int {
	const scale = 1 << 24
	terms, total := make([]int64, len(m.terms)), int64(0)
	for at, cut := range m.cuts {
		weight := int64(scale * m.weights[at])
		total += weight
		for i, term := range cut {
			terms[i] += weight * int64(term)
		}
	}
	least := int64(0)
	for way := range len(m.firsts) - 1 {
		least += slices.Min(ofWay(m, terms, way))
	}
	return int((least + total - 1) / total)
}
