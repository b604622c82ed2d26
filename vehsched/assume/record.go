package assume

import (
	"cmp"
	"reflect"
	"strings"
	"sync"
)

// record is a row of any table, or a call, seen through the names of its columns.
// It lets one description of the tables serve every format.
type record struct{ value reflect.Value }

func recordOf[T any](row *T) record {
	return record{reflect.ValueOf(row).Elem()}
}

// fieldIndices holds a map from JSON names to field indices for each type of record.
var fieldIndices sync.Map

// field returns the field that has a name in JSON.
func (r record) field(name string) reflect.Value {
	known, found := fieldIndices.Load(r.value.Type())
	indices, _ := known.(map[string][]int)
	if !found {
		indices = map[string][]int{}
		for _, field := range reflect.VisibleFields(r.value.Type()) {
			tag, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			indices[tag] = field.Index
		}
		fieldIndices.Store(r.value.Type(), indices)
	}
	return r.value.FieldByIndex(indices[name])
}

func (r record) origin() *Origin {
	origin, _ := reflect.TypeAssert[*Origin](r.value.FieldByName("Origin").Addr())
	return origin
}

// overlay takes over the origin of another row, and its cells that are not blank.
func (r record) overlay(other record, table *Table) {
	for _, column := range table.Columns {
		if field := other.field(column.Name); !field.IsZero() {
			r.field(column.Name).Set(field)
		}
	}
	*r.origin() = *other.origin()
}

// rows returns the rows of a table. Changing one changes the set.
func (s *Set) rows(table *Table) []record {
	if s == nil {
		return nil
	}
	list := recordOf(s).field(table.Name)
	rows := make([]record, list.Len())
	for i := range rows {
		rows[i] = record{list.Index(i)}
	}
	return rows
}

// add appends a blank row to a table. The result is valid until the next is added.
func (s *Set) add(table *Table) record {
	list := recordOf(s).field(table.Name)
	list.Set(reflect.Append(list, reflect.Zero(list.Type().Elem())))
	return record{list.Index(list.Len() - 1)}
}

// numbered returns a copy of the set in which every row knows its number. Rows share their pointers and lists.
func (s *Set) numbered() *Set {
	out := &Set{}
	for _, table := range tables {
		for i, row := range s.rows(table) {
			copied := out.add(table)
			copied.value.Set(row.value)
			origin := copied.origin()
			origin.row = cmp.Or(origin.row, i+1)
		}
	}
	return out
}
