// Package sheet makes a line plan, demand or a whole day of the tables that
// package layout finds in a CSV, TSV or xlsx file. It knows no layout.
//
// It also gives a user's sheet back with new times and blocks. Each cell keeps its
// place for that, and the result is read again to check that it says what the plan does.
package sheet
