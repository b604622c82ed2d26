// Package disjoint is a union-find.
package disjoint

// Sets partitions the numbers from 0 to len-1. A set's leader is its least member.
type Sets []int

// New returns n sets of one number each.
func New(n int) Sets {
	s := make(Sets, n)
	for member := range s {
		s[member] = member
	}
	return s
}

// Add returns the next number, in a set of its own.
func (s *Sets) Add() int {
	*s = append(*s, len(*s))
	return len(*s) - 1
}

// Find returns the leader of a number's set.
func (s Sets) Find(member int) int {
	for s[member] != member {
		s[member] = s[s[member]]
		member = s[member]
	}
	return member
}

// Join unites the sets of two numbers, and reports whether they were apart.
func (s Sets) Join(a, b int) bool {
	x := s.Find(a)
	y := s.Find(b)
	s[max(x, y)] = min(x, y)
	return x != y
}
