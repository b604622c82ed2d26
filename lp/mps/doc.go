// Package mps reads and writes linear and mixed-integer programs in free MPS
// format, which takes in fixed MPS as long as no name holds a space.
//
// The right-hand side of the objective row is minus the problem's offset. A
// bound of 1e30 or more in size is infinite. An integer column that the BOUNDS
// section does not mention is binary. A file that maximises is read with its
// costs and offset negated.
//
// Quadratic, semi-continuous and SOS sections are not supported.
package mps
