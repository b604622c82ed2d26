// Package columns says what the columns of a table hold when their titles do not.
//
// It looks only at cells, and so works in any language. What it finds is a
// proposal for the user to confirm, in the form that [ParseNames] reads.
package columns
