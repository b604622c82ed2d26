package columns

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Error refuses a sheet whose columns are not recognised, and says what they seem to be.
type Error struct {
	Reason string `json:"reason"`
	// Tables start with the likeliest to hold the trips or lines.
	Tables []Table `json:"tables"`
	// Proposal is a value for the option that names columns. It is empty if the cells suggest none.
	Proposal string `json:"proposal"`
	Roles    []Role `json:"roles"`

	cause error // Reason, with the settings that it names
}

// Table is a rectangle of cells.
type Table struct {
	Place   string   `json:"place"`
	Columns []Column `json:"columns"`
	// Rows lie below the header, and have a cell for each column. An Error keeps the first few.
	Rows [][]string `json:"rows"`
}

// Column is one of a table.
type Column struct {
	Title string `json:"title"`
	// Name picks the column in the option, after the role and "=".
	Name string `json:"name"`
	// Holds describes the cells.
	Holds string `json:"holds"`
	// Role is what the column seems to be, or empty. It may end in a unit, as "run:s" does.
	Role string `json:"role"`
}

// Role is what a column can be named as.
type Role struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
}

// The roles that are proposed.
const (
	from      = "from"
	to        = "to"
	departure = "departure"
	arrival   = "arrival"
	run       = "run"
	runMax    = "run-max"
	line      = "line"
	stop      = "stop"
	since     = "since"
	until     = "until"
	ignored   = "note"

	Trip  = "trip"
	Block = "block"
	Days  = "days"
)

var roles = []Role{
	{from, "the stop where a trip or line starts"},
	{to, "the stop where it ends"},
	{departure, "the time at which it leaves"},
	{arrival, "the time at which it arrives"},
	{run, "its running time"},
	{runMax, "its longest running time"},
	{line, "the line or route"},
	{Trip, "the trip's number"},
	{Block, "the vehicle that runs the trip today"},
	{Days, "the days on which it runs"},
	{stop, "the stop, where a row is one call"},
	{"order", "the call's place in its trip"},
	{"direction", "the direction of the line"},
	{"interval", "the time between a line's trips"},
	{"frequency", "a line's trips in a period"},
	{"turnaround", "the least time before the vehicle leaves again"},
	{"fleet", "the kind of vehicle that it needs"},
	{"km", "the length of the trip or run"},
	{"metres", "the same in metres"},
	{"empty-run", "the time of an empty run between two stops"},
	{since, "the time of day from which a running time holds"},
	{until, "the time of day at which it stops holding"},
	{ignored, "nothing that matters"},
}

// RoleNames lists the roles that are offered.
func RoleNames() (names []string) {
	for _, role := range roles {
		names = append(names, role.Name)
	}
	return names
}

// Refuse describes the tables of a sheet. A role that a column has already is
// what its title says, and stays unless the cells belie it.
func Refuse(reason error, tables []Table) *Error {
	const mostTables, previewed = 6, 8
	e := &Error{Reason: reason.Error(), cause: reason, Roles: slices.Clone(roles)}
	var proposal []string
	studies := guess(tables)
	for _, s := range studies[:min(len(studies), mostTables)] {
		t := s.describe()
		t.Rows = t.Rows[:min(len(t.Rows), previewed)]
		e.Tables = append(e.Tables, t)
		for _, c := range t.Columns {
			if entry := c.Role + "=" + c.Name; s.shape != unrelated && c.Role != "" && !slices.Contains(proposal, entry) {
				proposal = append(proposal, entry)
			}
		}
	}
	e.Proposal = strings.Join(proposal, ",")
	return e
}

func (e *Error) Error() string { return e.Unwrap().Error() }

// Unwrap returns the text as an error that knows its setting.
func (e *Error) Unwrap() error {
	const mostColumns = 24
	var text strings.Builder
	for _, t := range e.Tables {
		fmt.Fprintf(&text, "\nThe columns of %s:", t.Place)
		for i, c := range t.Columns {
			if i == mostColumns {
				fmt.Fprintf(&text, "\n  and %d more", len(t.Columns)-i)
				break
			}
			text.WriteString("\n  " + c.String())
		}
	}
	cause := cmp.Or(e.cause, errors.New(e.Reason))
	if e.Proposal == "" {
		return notice.Errorf("%w%s\nName them as in %s", cause, text.String(), notice.Set("columns", "from=TITLE,to=TITLE,departure=TITLE,arrival=TITLE"))
	}
	return notice.Errorf("%w%s\nIf that is right, give\n  %s", cause, text.String(), notice.Set("columns", e.Proposal))
}

// String describes the column in a line.
func (c Column) String() string {
	text := fmt.Sprintf("%q holds %s", c.Title, c.Holds)
	if c.Title == "" {
		text = fmt.Sprintf("column %s holds %s", c.Name, c.Holds)
	}
	if c.Role != "" && c.Role != ignored {
		text += fmt.Sprintf(", and seems to be %q", c.Role)
	}
	return text
}
