package format

import "github.com/taktfleet/taktfleet/vehsched/format/internal/columns"

type (
	// ColumnsError refuses a sheet whose columns are not recognised. It has the
	// Reason, the Tables that were found, a Proposal for Options.Columns, which may
	// be empty, and the Roles that a column can be given.
	ColumnsError = columns.Error
	// ColumnsTable is a table of such a sheet: its Place, its Columns and its first Rows.
	ColumnsTable = columns.Table
	// Column has a Title, what it Holds in words, and the Role that it seems to have,
	// if any. Options.Columns is a list of Role=Name, with commas between them.
	Column = columns.Column
	// ColumnRole has the Name of a role and its Meaning.
	ColumnRole = columns.Role
)
