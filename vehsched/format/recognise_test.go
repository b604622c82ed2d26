package format_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

const oneWayJSON = `{"period": 120, "unit_seconds": 30, "lines": [{"id": "1", "one_way": true, "forward": [{"stop": "A"}, {"stop": "B", "run": 5}]}]}`

// zippedTown packs the town's feed as a desktop does: inside a folder, with litter beside it.
func zippedTown(t *testing.T) []byte {
	t.Helper()
	town := os.DirFS(testplan.Testdata(t, "gtfs-town"))
	names, err := fs.Glob(town, "*.txt")
	if err != nil {
		t.Fatal(err)
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range names {
		for _, folder := range []string{"feed/", "__MACOSX/feed/._"} {
			data, readErr := fs.ReadFile(town, name)
			w, createErr := archive.Create(folder + name)
			if readErr != nil || createErr != nil {
				t.Fatal(readErr, createErr)
			}
			if _, err := w.Write(data); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestFormatsAreRecognisedWithoutTheirNames(t *testing.T) {
	for path, want := range map[string]format.Kind{
		formattest.Save(t, []byte("\ufeff\r\n "+oneWayJSON)): format.JSON,
		formattest.Save(t, zippedTown(t)):                    format.GTFS,
		testplan.Testdata(t, "gtfs-town"):                    format.GTFS,
		testplan.Testdata(t, "netzgrafik-small.json"):        format.Netzgrafik,
	} {
		if got := formattest.Read(t, path, format.Options{}).Kind; got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func TestWhatIsNoInputSaysWhy(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for path, want := range map[string]string{
		missing:                                 missing + ": ",
		t.TempDir():                             "this folder holds no known format",
		formattest.Save(t, nil):                 "empty",
		formattest.Save(t, zippedTown(t)[:900]): "damaged or incomplete",
		testplan.Testdata(t, "gtfs-town/stop_times.txt"):        "give the folder",
		testplan.Testdata(t, "timpasslib-small/Events.csv"):     "give the folder of the whole dataset",
		testplan.Testdata(t, "lintim-small/basis/Config.cnf"):   "give the folder of the whole dataset",
		formattest.Save(t, []byte("// our lines\n"+oneWayJSON)): "line 1, column 1: broken JSON",
	} {
		formattest.Refused(t, path, format.Options{}, want)
	}
}

func TestOverridesAreInUnitsAndOurJSONIsNeverBalanced(t *testing.T) {
	path := formattest.Save(t, []byte(oneWayJSON))
	linePlan := formattest.Read(t, path, format.Options{Turnaround: "5m", Headway: "3"}).LinePlan
	if d := linePlan.Defaults; d.Turnaround != 10 || d.Headway != 3 || len(linePlan.Lines) != 1 {
		t.Errorf("got %s", formattest.JSON(t, linePlan))
	}
	formattest.Refused(t, path, format.Options{Headway: "45s"}, "--headway", "units of 30 s")
}

func TestOptionsThatChangeNothingAreNamed(t *testing.T) {
	options := format.Options{Period: "30", Routes: []string{"1"}, Turnaround: "9"}
	for path, want := range map[string][]string{
		formattest.Save(t, []byte(oneWayJSON)): {"ignored for the format json: --period, --route"},
		formattest.Save(t, []byte("from,to,run,turnaround\nA,B,5,2")): {
			"ignored for the format csv: --route",
			"--turnaround changes nothing: it sets the default, and every line has a turnaround of its own",
		},
	} {
		if got := formattest.Read(t, path, options).Warnings; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
