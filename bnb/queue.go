package bnb

import (
	"container/heap"
	"math"

	"github.com/taktfleet/taktfleet/lp"
)

// crowded is the number of open nodes from which the search goes depth first,
// which needs no more memory.
const crowded = 500_000

// node is a part of the search space: the decisions from the root to it.
type node struct {
	parent   *node
	decision decision
	value    float64 // of the last relaxation solved on the way to it
	bound    float64
	basis    *lp.Basis // to start from; may be nil
	serial   int
}

// queue holds the open nodes. Among equal bounds the newest comes first.
type queue struct {
	byBound nodeHeap
	stack   []*node
	pushed  int
}

func (q *queue) size() int {
	return len(q.byBound) + len(q.stack)
}

func (q *queue) push(n *node) {
	q.pushed++
	if n.serial = q.pushed; len(q.byBound) >= crowded {
		q.stack = append(q.stack, n)
	} else {
		heap.Push(&q.byBound, n)
	}
}

func (q *queue) pop() *node {
	if last := len(q.stack) - 1; last >= 0 {
		n := q.stack[last]
		q.stack = q.stack[:last]
		return n
	}
	n := q.byBound[0]
	heap.Pop(&q.byBound)
	return n
}

// bound returns the least bound of the open nodes.
func (q *queue) bound() float64 {
	bound := math.Inf(1)
	if len(q.byBound) > 0 {
		bound = q.byBound[0].bound
	}
	for _, n := range q.stack {
		bound = min(bound, n.bound)
	}
	return bound
}

type nodeHeap []*node

func (h *nodeHeap) Len() int      { return len(*h) }
func (h *nodeHeap) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }

func (h *nodeHeap) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return a.bound < b.bound || a.bound == b.bound && a.serial > b.serial
}

func (h *nodeHeap) Push(item any) {
	if n, ok := item.(*node); ok {
		*h = append(*h, n)
	}
}

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
