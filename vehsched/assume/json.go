package assume

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// Read reads assumptions in JSON, and checks them as [Set.Validate] does. File is what errors call
// the source. The error is an [Errors], and comes with the set as far as it could be read.
func Read(file string, from io.Reader) (*Set, error) {
	r := &reader{set: &Set{}, file: file}
	document, err := jsonfile.Parse(from)
	if err == nil {
		err = document.CheckFormat(Format)
	}
	if err != nil {
		r.fail(RowError{Cause: err.Error()})
	} else {
		r.document(document.Root())
	}
	return r.finish()
}

// Write writes assumptions in JSON, with a line for each row.
func Write(w io.Writer, s *Set) error {
	out := s.numbered()
	out.Format = Format
	return jsonfile.Write(w, out)
}

func (r *reader) document(root jsonfile.Value) {
	if !root.IsObject() {
		r.fail(RowError{Cause: jsonfile.Mismatch("an object in { } with a list for each table", root).Error()})
		return
	}
	for name, rows := range root.Members() {
		if name == "format" {
			continue
		}
		table := r.table(name)
		switch {
		case table == nil:
		case len(r.set.rows(table)) > 0:
			r.fail(RowError{Table: name, Cause: "the table is given twice"})
		case !rows.IsList():
			r.fail(RowError{Table: name, Cause: jsonfile.Mismatch("a list of rows in [ ]", rows).Error()})
		default:
			for i, row := range rows.Elements() {
				r.row(r.place(table, i+1), row)
			}
		}
	}
}

func (r *reader) row(at place, object jsonfile.Value) {
	if !object.IsObject() {
		r.fail(at.says("", "%v", jsonfile.Mismatch("an object in { }", object)))
		return
	}
	row := r.set.add(at.table)
	*row.origin() = at.Origin
	if at.table != newLinesTable {
		r.fields(at, row, at.table.Columns, object)
		return
	}
	r.fields(at, row, withOrigin(slices.Concat(newLineColumns, wayColumns)...), object)
}

// listOfCalls is the kind of the two fields that nest a new line's calls.
const listOfCalls Kind = "calls"

var wayColumns = []Column{{Name: "forward", Kind: listOfCalls}, {Name: "backward", Kind: listOfCalls}}

func (r *reader) fields(at place, row record, columns []Column, object jsonfile.Value) {
	known := make([]string, len(columns))
	for i, column := range columns {
		known[i] = column.Name
	}
	seen := map[string]bool{}
	for name, value := range object.Members() {
		index := slices.Index(known, name)
		switch {
		case index < 0:
			r.fail(unknownAmong(at.says("", "unknown column %.60q", name), name, known))
		case seen[name]:
			r.fail(at.says(name, "it is given twice"))
		case columns[index].Kind == listOfCalls:
			row.field(name).Set(reflect.ValueOf(r.calls(at, name, value)))
		default:
			if err := row.setJSON(columns[index], value); err != nil {
				r.fail(at.says(name, "%v", err))
			}
		}
		seen[name] = true
	}
}

func (r *reader) calls(at place, name string, list jsonfile.Value) []Call {
	var calls []Call
	valid := list.IsList()
	for _, object := range list.Elements() {
		var call Call
		r.fields(at, recordOf(&call), callColumns, object)
		calls = append(calls, call)
		valid = valid && object.IsObject()
	}
	if !valid {
		r.fail(at.says(name, "%v", jsonfile.Mismatch(`a list of calls such as [{"stop": "A"}, {"stop": "B", "run": 12}]`, list)))
	}
	return calls
}

var expectations = map[Kind]string{
	Text: "text in quotes", TextList: `a list such as ["a", "b"]`, Minutes: "a number of minutes", MinutesRange: "minutes or [min, max]",
	Number: "a number", Count: "a whole number", Clock: `a time such as "07:30"`, YesNo: "true or false",
}

// setJSON takes null for a blank, and a number for a name, since many lines are called by one.
func (r record) setJSON(column Column, value jsonfile.Value) error {
	if column.Kind == Remark || string(value) == "null" {
		return nil
	}
	if numberText.Match(value) && (column.Kind == Text || column.Kind == Count) {
		return r.setCell(column, string(value))
	}
	field := r.field(column.Name)
	if json.Unmarshal(value, field.Addr().Interface()) != nil {
		field.SetZero()
		return jsonfile.Mismatch(expectations[column.Kind], value)
	}
	return nil
}

// MarshalJSON writes a number if Min equals Max, and else [min, max].
func (r Range) MarshalJSON() ([]byte, error) {
	if r.Min == r.Max {
		return json.Marshal(r.Min)
	}
	return json.Marshal([]float64{r.Min, r.Max})
}

// UnmarshalJSON reads a number or [min, max].
func (r *Range) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &r.Min) == nil {
		r.Max = r.Min
		return nil
	}
	var ends []float64
	if err := json.Unmarshal(data, &ends); err != nil {
		return fmt.Errorf("reading a range: %w", err)
	}
	if len(ends) != 2 {
		return errors.New("a range has two ends")
	}
	*r = Range{ends[0], ends[1]}
	return nil
}
