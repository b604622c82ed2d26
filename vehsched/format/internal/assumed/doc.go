// Package assumed reads and writes the tables of package assume as a workbook or as CSV.
//
// A workbook has a worksheet for each table. In CSV the tables follow each other, each
// under a row with its name. A table without a name is known by its header.
package assumed
