// Package listing enumerates the circulations within a rule, all of them or
// those of low reduced cost.
package listing
