package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
)

// Excel's own number formats.
const (
	wholeFormat, dateFormat, hoursFormat, minutesFormat = 1, 16, 20, 45
)

// typedWorkbook is the clean sheet, with its last two runs as given.
func typedWorkbook(tb testing.TB, toC, toD excelize.Cell) []byte {
	tb.Helper()
	book := excelize.NewFile()
	stream, err := book.NewStreamWriter("Sheet1")
	for _, c := range []*excelize.Cell{&toC, &toD} {
		var styleErr error
		c.StyleID, styleErr = book.NewStyle(&excelize.Style{NumFmt: c.StyleID})
		err = errors.Join(err, styleErr)
	}
	for i, cells := range [][]any{{"Lines"}, {}, {"Line", "Stop", "Run", "Frequency"}, {1, "A", nil, 2}, {nil, "B", "12-14"}, {nil, "C", toC}, {2, "A"}, {2, "D", toD}} {
		name, _ := excelize.CoordinatesToCellName(2, i+1)
		err = errors.Join(err, stream.SetRow(name, cells))
	}
	err = errors.Join(err, stream.Flush())
	data, writeErr := book.WriteToBuffer()
	if err := errors.Join(err, writeErr); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

func TestTimeCellsAreDurations(t *testing.T) {
	data := typedWorkbook(t, excelize.Cell{StyleID: hoursFormat, Value: 65.0 / 1440}, excelize.Cell{StyleID: minutesFormat, Value: 7.0 / 1440})
	if got, want := mustRead(t, string(data)), mustRead(t, clean); got.Kind != "xlsx" || !reflect.DeepEqual(got.LinePlan, want.LinePlan) {
		t.Errorf("got %+v", got.LinePlan.Lines)
	}
}

func TestARoundedCellIsReadInFull(t *testing.T) {
	got := mustRead(t, string(typedWorkbook(t, excelize.Cell{Value: 65}, excelize.Cell{StyleID: wholeFormat, Value: 6.5}))).LinePlan
	if got.UnitSeconds != 30 || got.Lines[1].Forward[1].Run.Min != 13 {
		t.Errorf("got %+v", got)
	}
}

func TestARangeThatBecameADateIsRefused(t *testing.T) {
	_, err := tryRead(t, string(typedWorkbook(t, excelize.Cell{StyleID: dateFormat, Value: 46005}, excelize.Cell{Value: 7})), source.Options{})
	if err == nil || !strings.Contains(err.Error(), `sheet "Sheet1", row 6, column "Run": the cell holds the date`) {
		t.Errorf("got %v", err)
	}
}

func TestFormulasCountByTheirStoredResults(t *testing.T) {
	const warning = "no stored result"
	stored := typedWorkbook(t, excelize.Cell{Formula: "60+5", Value: 65}, excelize.Cell{Value: 7})
	if in := mustRead(t, string(stored)); in.LinePlan.Lines[0].Forward[2].Run.Min != 65 || testfolder.Says(in, warning) {
		t.Errorf("got %+v", in)
	}
	bare := typedWorkbook(t, excelize.Cell{Formula: "58+D8"}, excelize.Cell{Value: 7})
	if in := mustRead(t, string(bare)); in.LinePlan.Lines[0].Forward[2].Run.Min != 65 || !testfolder.Says(in, warning) {
		t.Errorf("got %+v", in)
	}
	failing := typedWorkbook(t, excelize.Cell{Formula: "NOSUCH(1)"}, excelize.Cell{Value: 7})
	if _, err := tryRead(t, string(failing), source.Options{}); err == nil || !strings.Contains(err.Error(), `row 6, column "Run"`) {
		t.Errorf("got %v", err)
	}
}

// FuzzWorksheet changes the worksheet inside a sound zip file, as changes to the
// packed bytes would fail its checksums.
func FuzzWorksheet(f *testing.F) {
	const worksheet = "xl/worksheets/sheet1.xml"
	data := typedWorkbook(f, excelize.Cell{StyleID: hoursFormat, Value: 0.05}, excelize.Cell{Value: 7})
	sound, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		f.Fatal(err)
	}
	seed, _ := fs.ReadFile(sound, worksheet)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, xml []byte) {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		for _, file := range sound.File {
			if file.Name != worksheet {
				_ = archive.Copy(file)
			}
		}
		changed, _ := archive.Create(worksheet)
		_, _ = changed.Write(xml)
		_ = archive.Close()
		if _, err := tryRead(t, packed.String(), source.Options{}); err != nil && bytes.Equal(xml, seed) {
			t.Error(err)
		}
	})
}
