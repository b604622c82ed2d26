package table

import (
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func allRows(text string, options Options) ([]Row, error) {
	reader, err := NewReader(strings.NewReader(text), options)
	var rows []Row
	for err == nil {
		var row Row
		if row, err = reader.Next(); err == nil {
			rows = append(rows, Row{row.Line, slices.Clone(row.Cells)})
		}
	}
	if errors.Is(err, io.EOF) {
		return rows, nil
	}
	return nil, err
}

func TestRowsKeepTheirLineNumbers(t *testing.T) {
	cases := []struct {
		text    string
		options Options
		want    []Row
	}{
		{"a,b\n\n,\n c , d", Options{}, []Row{{1, []string{"a", "b"}}, {4, []string{"c", "d"}}}},
		{"Lines, 2030\nx;y\n1,5;2,5\n", Options{}, []Row{{1, []string{"Lines, 2030"}}, {2, []string{"x", "y"}}, {3, []string{"1,5", "2,5"}}}},
		{"sep=|\na,b|c", Options{}, []Row{{2, []string{"a,b", "c"}}}},
		{"a\t\tb", Options{}, []Row{{1, []string{"a", "", "b"}}}},
		{"\"a\nb\", \"c,\"\"d\"\"\" \n5\" nail,e", Options{}, []Row{{1, []string{"a\nb", `c,"d"`}}, {3, []string{`5" nail`, "e"}}}},
		{"# c\n1; \"x; y\" # c\n\"z; 2", Options{Delimiter: ';', Comments: true}, []Row{{2, []string{"1", "x; y"}}, {3, []string{`"z`, "2"}}}},
	}
	for _, c := range cases {
		if got, err := allRows(c.text, c.options); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q: got %+v, %v", c.text, got, err)
		}
	}
}

func TestBrokenRowsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n\"c,d\ne,f\n":                           "line 2: a cell starts with a quote",
		"a,b\n\"c,d\n\"e\",f\n":                       "line 2: a cell starts with a quote",
		"a,b\n" + strings.Repeat("x", MaxRowBytes+10): "line 2 is longer",
	} {
		if _, err := allRows(text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRows(f *testing.F) {
	f.Add("a;\"b\"\"\nc\";d\r\n1;2,5;3", false)
	f.Add("sep=;\n# x\n\"", true)
	f.Fuzz(func(t *testing.T, text string, comments bool) {
		rows, _ := allRows(text, Options{Comments: comments})
		for i, row := range rows {
			if row.Blank() || i > 0 && row.Line <= rows[i-1].Line {
				t.Errorf("row %d is %+v", i, row)
			}
		}
	})
}
