// Package sheetout writes line plans, plans, blocks and changes as CSV, TSV and xlsx files in our own layout.
package sheetout
