// Package sheet reads and writes line plans, demand and plans as spreadsheets:
// CSV, TSV and xlsx.
//
// A file holds one or more tables, below each other or on worksheets of their
// own. The names in a table's header say what it holds.
package sheet
