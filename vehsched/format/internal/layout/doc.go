// Package layout finds the tables in a spreadsheet, and rewrites them as rows of
// lines, of calls, or of the timed calls of trips.
//
// A file holds one or more tables, below or beside each other or on worksheets of
// their own. Its grids of text are split into blocks, and the titles in a header
// give each its kind. Each layout (the files layout_*.go) then rewrites the blocks
// that it knows. A cell that it moves keeps its place, for messages and for writing back.
//
// A layout needs positive evidence, and is never taken for lack of another. Every
// column, row and worksheet is used, or named in a message, or refused. A refusal
// proposes roles for the columns, with package columns.
package layout
