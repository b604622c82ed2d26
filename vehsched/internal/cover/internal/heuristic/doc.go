// Package heuristic finds covers by annealing, and keeps them within the cuts.
// It proves nothing.
package heuristic
