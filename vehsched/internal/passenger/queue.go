package passenger

import "math/bits"

type label struct {
	distance int
	node     int32
}

// radixQueue is a priority queue for distances that never fall below the last
// one taken. Its buckets grow in powers of two, so the period's length costs nothing.
type radixQueue struct {
	buckets [64][]label // by the highest bit that differs from last
	filled  uint64
	last    int
}

func (q *radixQueue) reset() {
	for ; q.filled != 0; q.filled &= q.filled - 1 {
		b := bits.TrailingZeros64(q.filled)
		q.buckets[b] = q.buckets[b][:0]
	}
	q.last = 0
}

func (q *radixQueue) push(l label) {
	b := bits.Len(uint(l.distance^q.last)) & 63
	q.buckets[b] = append(q.buckets[b], l)
	q.filled |= 1 << b
}

// pop takes a nearest label from a queue that is not empty.
func (q *radixQueue) pop() label {
	if q.filled&1 == 0 {
		q.spread(bits.TrailingZeros64(q.filled))
	}
	n := len(q.buckets[0]) - 1
	l := q.buckets[0][n]
	if q.buckets[0] = q.buckets[0][:n]; n == 0 {
		q.filled &^= 1
	}
	return l
}

// spread moves the first filled bucket's labels to lower buckets.
func (q *radixQueue) spread(b int) {
	labels := q.buckets[b]
	q.buckets[b], q.filled = labels[:0], q.filled&^(1<<b)
	q.last = labels[0].distance
	for _, l := range labels[1:] {
		q.last = min(q.last, l.distance)
	}
	for _, l := range labels {
		q.push(l)
	}
}
