package mps_test

import (
	"bytes"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/lp/mps"
)

const everything = `* every kind of row and bound
NAME all
OBJSENSE
 MAX
ROWS
 N profit
 L less
 G more
 E down
 E up
 N free
COLUMNS
 M 'MARKER' 'INTORG'
 binary profit 1 less 2
 count more 3
 M 'MARKER' 'INTEND'
 negative down 4
 any up 5 free 6
 fixed profit 0
RHS
 rhs profit -10 less 1
 more 2 down 3
 up 4
RANGES
 r less 5 down -1
 r up 2
BOUNDS
 LO b count 2
 UP b negative -3
 FR any
 FX b fixed 7
ENDATA
`

func TestEveryRowAndBoundIsReadAndWritten(t *testing.T) {
	inf := math.Inf(1)
	term := func(column int, value float64) []lp.Term { return []lp.Term{{Column: column, Value: value}} }
	want := &lp.Problem{Name: "all", Offset: -10, Columns: []lp.Column{
		{Name: "binary", Cost: -1, Upper: 1, Integer: true},
		{Name: "count", Lower: 2, Upper: inf, Integer: true},
		{Name: "negative", Lower: -inf, Upper: -3},
		{Name: "any", Lower: -inf, Upper: inf},
		{Name: "fixed", Lower: 7, Upper: 7},
	}, Rows: []lp.Row{
		{Name: "less", Lower: -4, Upper: 1, Terms: term(0, 2)},
		{Name: "more", Lower: 2, Upper: inf, Terms: term(1, 3)},
		{Name: "down", Lower: 2, Upper: 3, Terms: term(2, 4)},
		{Name: "up", Lower: 4, Upper: 6, Terms: term(3, 5)},
		{Name: "free", Lower: -inf, Upper: inf, Terms: term(3, 6)},
	}}
	got, err := mps.Read(strings.NewReader(strings.ReplaceAll(everything, "\n", "\r\n")))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v (error %v), want %+v", got, err, want)
	}
	if again := rewritten(t, want); !reflect.DeepEqual(again, want) {
		t.Errorf("wrote %+v, want %+v", again, want)
	}
}

func TestWrittenNamesAreDistinctWords(t *testing.T) {
	again := rewritten(t, &lp.Problem{
		Columns: []lp.Column{{Name: "a b"}, {Name: "a_b"}, {}, {Name: "C2"}},
		Rows:    []lp.Row{{Name: "COST"}, {Name: "'MARKER'"}},
	})
	if len(again.Columns) != 4 || len(again.Rows) != 2 {
		t.Errorf("got %+v", again)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for _, c := range [][3]string{
		{"more 3", "most 3", `line 15: row "most" is not declared`},
		{"down 4", "down four", `line 17: "four" is not a number`},
		{" E up", " E down", `line 10: row "down" is declared twice`},
		{"FR any", "SC any 1", `line 30: bound type "SC"`},
		{"FR any", "FR other", `line 30: column "other"`},
		{"RANGES", "QUADOBJ", `line 24: section "QUADOBJ"`},
		{"ENDATA\n", "", "ends without ENDATA"},
	} {
		if _, err := mps.Read(strings.NewReader(strings.Replace(everything, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got error %v, want one with %q", err, c[2])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(everything))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := mps.Read(bytes.NewReader(data)); err == nil && p.Validate() != nil {
			t.Errorf("read an invalid problem: %v", p.Validate())
		}
	})
}
