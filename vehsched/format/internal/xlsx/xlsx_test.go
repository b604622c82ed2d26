package xlsx

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

func TestNumbersReadAsTheirFormatMeansThem(t *testing.T) {
	for _, c := range [][3]string{
		{"General", "15.000000000000002", "15"}, {"0", "6.5", "6.5"}, {"000", "7", "007"}, {"0.00", "6.1", "6.10"},
		{"0%", "0.07", "7%"}, {`0"%"`, "10", "10%"}, {`0.0 "h"`, "1.5", "1.5h"}, {`0\ "min"`, "5", "5min"}, {`[Red]#,##0`, "1200", "1200"},
		{"hh:mm;@", "0.0625", "1:30"}, {"[h]:mm", "1.0625", "25:30"}, {"[$-F400]h:mm AM/PM", "0.75", "18:00:00"},
		{"mm:ss", "0.00173611111", "0:02:30"}, {"[mm]", "0.0625", "1:30:00"}, {`00\:00`, "705", "7:05"}, {"d-mmm", "46005", "date 2025-12-14"},
	} {
		if got := styleOf(c[0]).show(c[1], false); got != c[2] {
			t.Errorf("%s as %s is %q, want %q", c[1], c[0], got, c[2])
		}
	}
}

func workbookOf(t *testing.T, sheetData string) *Workbook {
	t.Helper()
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	w, err := Open(fstest.MapFS{
		"_rels/.rels":            file(`<R><Relationship Id="a" Type="x/officeDocument" Target="/xl/book.xml"/></R>`),
		"xl/_rels/book.xml.rels": file(`<R><Relationship Id="b" Type="x/worksheet" Target="one.xml"/></R>`),
		"xl/book.xml":            file(`<w xmlns:r="r"><sheets><sheet name="One" r:id="b"/></sheets></w>`),
		"xl/one.xml":             file("<worksheet><sheetData>" + sheetData + "</sheetData></worksheet>"),
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func rowsOf(t *testing.T, w *Workbook) (rows []table.Row) {
	t.Helper()
	if _, err := w.Rows(t.Context(), w.Sheets[0], func(r table.Row) error {
		rows = append(rows, table.Row{Line: r.Line, Cells: slices.Clone(r.Cells)})
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestCellsKeepTheirPlacesWithOrWithoutNames(t *testing.T) {
	got := rowsOf(t, workbookOf(t, `<row/><row><c s="1"/><c><v>1</v></c><c r="D2" s="1"></c><c><f>1/4</f><v>0.25</v></c></row>
		<row r="7"> <c/> <c t="inlineStr"><is><r><t>a</t></r><r><t>_x0042_</t></r><rPh><t>no</t></rPh></is></c></row>`))
	if want := []table.Row{{Line: 2, Cells: []string{"", "1", "", "", "0.2500"}}, {Line: 7, Cells: []string{"", "aB"}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestEmptyStyledCellsCostNoMemory(t *testing.T) {
	w := workbookOf(t, strings.Repeat(`<row><c><v>1</v></c>`+strings.Repeat(`<c s="1"/>`, 10_000)+`</row>`, 100))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	rows := rowsOf(t, w)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; len(rows) != 100 || used > 500_000 {
		t.Errorf("%d rows took %d bytes for a million empty cells", len(rows), used)
	}
}
