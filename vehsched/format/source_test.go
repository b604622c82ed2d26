package format_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func sameReading(a, b *format.Input) bool {
	return a.Kind == b.Kind && reflect.DeepEqual(a.LinePlan, b.LinePlan) && reflect.DeepEqual(a.Timetable, b.Timetable) &&
		reflect.DeepEqual(a.Notices, b.Notices)
}

func zipped(t *testing.T, files fs.FS) []byte {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if err := errors.Join(archive.AddFS(files), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

var samples = []string{"gtfs-town", "lintim-small", "timpasslib-small", "netzgrafik-small.json", "sheet-lines.csv", "planted-15.json"}

func TestEverySourceReadsAlike(t *testing.T) {
	for _, name := range samples {
		path := testplan.Testdata(t, name)
		data, err := os.ReadFile(path)
		if err != nil {
			data = zipped(t, os.DirFS(path))
		}
		want := formattest.Read(t, path, format.Options{})
		for _, source := range []format.Source{
			format.Bytes(name, data),
			format.InFS(os.DirFS(filepath.Dir(path)), name),
			format.InFS(fstest.MapFS{"upload": {Data: data}}, "upload"),
		} {
			got, err := source.Read(t.Context(), format.Options{})
			if err != nil || !sameReading(got, want) {
				t.Errorf("%s: got %+v, %v", name, got, err)
			}
			if source.IsFeed() != (name == "gtfs-town") {
				t.Errorf("%s: IsFeed is wrong", name)
			}
		}
	}
}

func TestSourcesThatHoldNothing(t *testing.T) {
	for _, source := range []format.Source{{}, format.Bytes("x", nil), format.InFS(nil, "x"), format.InFS(fstest.MapFS{}, "../x")} {
		_, readErr := source.Read(t.Context(), format.Options{})
		_, dayErr := source.ReadDay(t.Context(), format.Options{})
		_, datesErr := source.Dates(t.Context(), format.Options{})
		if readErr == nil || dayErr == nil || datesErr == nil || source.IsFeed() {
			t.Errorf("got %v, %v and %v", readErr, dayErr, datesErr)
		}
	}
}

func TestOptionsNameFilesOfTheirOwnFileSystem(t *testing.T) {
	onDisk := testplan.Testdata(t, "sheet-demand.csv")
	demand, err := os.ReadFile(onDisk)
	if err != nil {
		t.Fatal(err)
	}
	lines := testplan.Testdata(t, "sheet-lines.csv")
	files := fstest.MapFS{"demand.csv": {Data: demand}}
	if in := formattest.Read(t, lines, format.Options{Demand: "demand.csv", Files: files}); in.LinePlan.Demand == nil {
		t.Error("there is no demand")
	}
	formattest.Refused(t, lines, format.Options{Demand: onDisk, Files: files}, onDisk)
}

func TestWritersLeaveTheInputAlone(t *testing.T) {
	for _, name := range samples {
		path := testplan.Testdata(t, name)
		in := formattest.Read(t, path, format.Options{})
		untouched := formattest.Read(t, path, format.Options{})
		solved, err := vehsched.Solve(t.Context(), in.LinePlan, vehsched.Options{Effort: 1, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		var jobs sync.WaitGroup
		for _, kind := range format.Writable() {
			for _, result := range []*plan.Plan{solved, nil} {
				jobs.Go(func() { _, _ = format.Write(t.Context(), kind, in, result, format.WriteOptions{}) }) // some kinds refuse some inputs
			}
		}
		jobs.Go(func() { _, _ = format.WriteRetimed(t.Context(), in, solved) })
		jobs.Go(func() { in.Caveats(t.Context(), solved) })
		jobs.Go(func() { _, _ = in.Inspect(t.Context()) })
		jobs.Go(func() { _, _ = in.Doubt(t.Context(), solved) })
		jobs.Wait()
		if !reflect.DeepEqual(in, untouched) {
			t.Errorf("%s has changed", name)
		}
	}
}

func TestADayServesManyJobsAtOnce(t *testing.T) {
	feed := format.Bytes("town.zip", zipped(t, os.DirFS(testplan.Testdata(t, "gtfs-town"))))
	in, err := feed.ReadDay(t.Context(), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := day.Blocks(t.Context(), in.Service)
	if err != nil {
		t.Fatal(err)
	}
	var jobs sync.WaitGroup
	written := make([][]format.File, 4)
	for i := range written {
		jobs.Go(func() { written[i], _ = format.WriteDay(t.Context(), in, p, nil) })
	}
	jobs.Wait()
	for _, files := range written {
		if files == nil || !reflect.DeepEqual(files, written[0]) {
			t.Error("the jobs wrote different files")
		}
	}
	if _, err := format.WriteDay(t.Context(), in, p, []day.Shift{{Route: 999}}); err == nil {
		t.Error("a shift of an unknown route was written")
	}
}

func TestZeroInputsDoNotPanic(t *testing.T) {
	for _, in := range []*format.Input{{}, nil} {
		if in.Excerpt() != nil || in.BareUnit() != time.Minute || in.TodaysFleet(3) != 3 || in.Caveats(t.Context(), nil) != nil {
			t.Error("a zero input has something to say")
		}
	}
	for _, in := range []*format.DayInput{{}, nil} {
		in.Close()
		if _, err := format.WriteDay(t.Context(), in, nil, nil); err == nil || in.Coverage() != nil {
			t.Error("a zero day was written")
		}
	}
}

func TestNoticesKnowEveryFlagThatTheyName(t *testing.T) {
	var notices []notice.Notice
	for _, name := range []string{"gtfs-town", "lintim-small", "timpasslib-small", "netzgrafik-small.json"} {
		for _, options := range []format.Options{
			{}, {LinTimHeadways: "off"}, {Date: "1999-01-01"}, {Date: "soon"}, {Routes: []string{"none"}}, {Fleets: "none"},
			{Turnaround: "soon"}, {RunAllowance: "some"}, {From: "soon"}, {Period: "7"}, {TerminalRadius: "far"},
		} {
			in, err := format.Read(t.Context(), testplan.Testdata(t, name), options)
			if err != nil {
				notices = append(notices, notice.Of(err))
				continue
			}
			notices = append(notices, in.Notices...)
			if len(in.Notices) != len(in.Notes)+len(in.Warnings) {
				t.Errorf("%s: the notices are not the notes and warnings", name)
			}
		}
	}
	for _, n := range notices {
		if text := n.Spell(func(notice.Setting) string { return "a setting" }); strings.Contains(text, "--") {
			t.Error(text)
		}
	}
}
