// Package sheet reads and writes line plans, demand and plans as spreadsheets:
// CSV, TSV and xlsx.
//
// A file holds one or more tables, below or beside each other or on worksheets of
// their own. Reading has three stages:
//
//   - A grid of text is split into blocks, and the titles in a header give each its kind.
//   - Each layout (the files layout_*.go) rewrites the blocks that it knows into rows of
//     lines, calls or timed calls. A cell that it moves keeps its place, for messages
//     and for writing times back.
//   - The reader makes a line plan of those rows, and knows no layout.
//
// Every column, row and worksheet is used, or named in a message, or refused.
package sheet
