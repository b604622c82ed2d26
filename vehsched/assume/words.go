package assume

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Statement is a row in words.
type Statement struct {
	Table string `json:"table"` // its title
	// Subject is what the row is about, such as "S1 at Olten", and Value what holds for it, such as "turnaround 4 min".
	Subject  string `json:"subject"`
	Value    string `json:"value"`
	Source   Source `json:"source,omitempty"`
	Evidence string `json:"evidence,omitempty"`
}

func (s Statement) String() string { return s.Table + ", " + s.Subject + ": " + s.Value }

// Words returns each row that says something, table by table.
func (s *Set) Words() []Statement {
	var all []Statement
	for _, table := range tables {
		for _, row := range s.rows(table) {
			statement := Statement{Table: table.Title, Subject: subjectOf(row), Value: valueOf(row, table)}
			statement.Source = row.origin().Source
			statement.Evidence = row.origin().Evidence
			if statement.Value != "" {
				all = append(all, statement)
			}
		}
	}
	return all
}

func subjectOf(r record) string {
	switch row := r.value.Interface().(type) {
	case Turnaround:
		return cmp.Or(row.Line, "any line") + " at " + cmp.Or(row.Stop, "any stop") + row.when()
	case Line:
		return row.Line
	case EmptyRun:
		return row.From + " to " + row.To
	case Track:
		return min(row.From, row.To) + " – " + max(row.From, row.To) + suffixIf(row.ID != "", " ("+row.ID+")")
	case Stop:
		return row.Stop
	case Connection:
		return row.From + " to " + row.To + " at " + row.Stop
	case Turn:
		return row.From + " to " + row.To
	case Edit:
		return row.Line
	case Capacity:
		return cmp.Or(row.Vehicle, "any vehicle") + " in " + cmp.Or(row.Depot, "all depots")
	}
	return r.field("id").String()
}

func (t Turnaround) when() string {
	return suffixIf(t.From != "", " from "+t.From) + suffixIf(t.Until != "", " until "+t.Until)
}

func valueOf(r record, table *Table) string {
	switch row := r.value.Interface().(type) {
	case Turn:
		if isNo(row.Keep) {
			return "forbidden"
		}
		return "fixed"
	case Connection:
		if isNo(row.Keep) {
			return "given up"
		}
		row.Keep = nil
		return cmp.Or(cellWords(recordOf(&row), table.Columns), "kept")
	case NewLine:
		stops := strings.Join(mapped(row.Forward, func(call Call) string {
			return call.Stop + suffixIf(call.Run != nil, " ("+recordOf(&call).cell(callColumns[1])+" min)")
		}), " – ")
		return strings.TrimSuffix(stops+", "+cellWords(r, newLineColumns), ", ")
	}
	return cellWords(r, table.Columns)
}

// cellWords joins the cells that say what holds, each with its heading and unit.
func cellWords(r record, columns []Column) string {
	var parts []string
	for _, column := range columns {
		cell := r.cell(column)
		if column.Key || column.Kind == Remark || cell == "" {
			continue
		}
		label, unit, _ := strings.Cut(strings.TrimSuffix(strings.ToLower(column.Heading), ")"), " (")
		switch {
		case column.Kind != YesNo:
			parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %s %s", label, cell, unit)))
		case cell == "yes":
			parts = append(parts, label)
		case column.Name == "overtaking" || column.Name == "drop":
			parts = append(parts, "no "+label)
		default:
			parts = append(parts, "not "+label)
		}
	}
	return strings.Join(parts, ", ")
}

// Difference is something of which several sets assume different things.
type Difference struct {
	Table   string `json:"table"`
	Subject string `json:"subject"`
	// Values has an entry for each set, which is empty where that says nothing of the subject.
	Values []string `json:"values"`
}

// Diff returns the rows by which some sets differ, table by table. Sources and evidence do not count.
func Diff(sets ...*Set) []Difference {
	var all []Difference
	index := map[[2]string]int{}
	for i, set := range sets {
		for _, statement := range set.Words() {
			key := [2]string{statement.Table, statement.Subject}
			if _, known := index[key]; !known {
				index[key] = len(all)
				all = append(all, Difference{Table: statement.Table, Subject: statement.Subject, Values: make([]string, len(sets))})
			}
			value := &all[index[key]].Values[i]
			*value = strings.TrimPrefix(*value+"; "+statement.Value, "; ")
		}
	}
	position := func(d Difference) int {
		return slices.IndexFunc(tables, func(table *Table) bool { return table.Title == d.Table })
	}
	slices.SortStableFunc(all, func(a, b Difference) int { return position(a) - position(b) })
	return slices.DeleteFunc(all, func(d Difference) bool { return slices.Min(d.Values) == slices.Max(d.Values) })
}
