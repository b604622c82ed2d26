package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func filesIn(t *testing.T, dir string) string {
	t.Helper()
	var names []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		names = append(names, name)
		return err
	}))
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return name == "." || name == recordName }), " ")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func putFile(t *testing.T, dir, name, content string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
}

const plainResult = "assumptions.json circulations.csv lineplan.csv plan.json report.html summary.html timetable.csv"

func TestASecondRunLeavesNoFileOfTheFirst(t *testing.T) {
	for _, kind := range []string{"gtfs", "xlsx", "tsv", "json", "lintim"} {
		for _, recorded := range []bool{true, false} {
			out := t.TempDir()
			invoke(t, "sweep", twoLinesFile(t), "--last", "1", "--to", kind, "--out", out).expect(t, exitOK)
			if !recorded {
				must(t, os.Remove(filepath.Join(out, recordName))) // as an earlier release left it
			}
			invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
			if got := filesIn(t, out); got != plainResult && (recorded || kind != "lintim" || strings.Contains(got, ".tim")) {
				t.Errorf("%s, recorded %v: %s", kind, recorded, got)
			}
		}
	}
}

func TestAnInfeasibleRunLeavesNoTimetable(t *testing.T) {
	out := t.TempDir()
	putFile(t, out, "minutes.txt", "mine")
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
	crowded := twoLinesFile(t, `"id": "Red",`, `"id": "Red", "frequency": 4,`)
	invoke(t, "solve", crowded, "--headway", "20", "--out", out).expect(t, exitInfeasible)
	if got := filesIn(t, out); got != "assumptions.json minutes.txt plan.json report.html" {
		t.Error(got)
	}
	invoke(t, "solve", out).expect(t, exitBadInput, "no line plan")
}

func TestAFileThatWeDidNotWriteStaysUnlessForced(t *testing.T) {
	for name := range strings.FieldsSeq(plainResult) {
		out := t.TempDir()
		putFile(t, out, name, "mine")
		if r := invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitBadInput, name, "--force"); r.stdout != "" || filesIn(t, out) != name {
			t.Errorf("%s: %s%s", name, r.stdout, filesIn(t, out))
		}
		invoke(t, "convert", twoLinesFile(t), "--to", "csv", "--out", filepath.Join(out, name)).expect(t, exitBadInput, "--force")
		invoke(t, "solve", twoLinesFile(t), "--out", out, "--force").expect(t, exitOK)
	}
}

func TestAFileThatOutNamesCanBeWrittenAgain(t *testing.T) {
	result := t.TempDir()
	invoke(t, "solve", twoLinesFile(t), "--out", result).expect(t, exitOK)
	for _, args := range [][]string{{"json"}, {"csv"}, {"tsv"}, {"xlsx"}, {"mps"}, {"gtfs", "--plan", result}} {
		out := filepath.Join(t.TempDir(), "file.out")
		for _, turnaround := range []string{"5", "4"} {
			invoke(t, append([]string{"convert", twoLinesFile(t), "--turnaround", turnaround, "--out", out, "--to"}, args...)...).expect(t, exitOK)
		}
	}
}

func TestAnEditedFileIsNeitherReplacedNorRemoved(t *testing.T) {
	out := t.TempDir()
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
	edited := contentOf(t, out, "timetable.csv") + "my remark\n"
	putFile(t, out, "timetable.csv", edited)
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitBadInput, "was changed")
	invoke(t, "solve", twoLinesFile(t), "--out", out, "--to", "xlsx").expect(t, exitOK, "no part of this result")
	if contentOf(t, out, "timetable.csv") != edited {
		t.Error("the edit is lost")
	}
}

func TestALinePlanBesideAnOldResultIsTheUsers(t *testing.T) {
	out := t.TempDir()
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
	must(t, os.Remove(filepath.Join(out, recordName)))
	putFile(t, out, "lineplan.json", invoke(t, "example").stdout)
	must(t, os.Chtimes(filepath.Join(out, "lineplan.json"), time.Time{}, time.Now().Add(-time.Hour)))
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
	if !strings.Contains(filesIn(t, out), "lineplan.json") {
		t.Error("it was removed")
	}
}

func TestAFolderOfResultsIsAnInputAndAPlan(t *testing.T) {
	for _, kind := range []string{"csv", "tsv", "xlsx", "gtfs", "json", "lintim"} {
		out := t.TempDir()
		invoke(t, "solve", twoLinesFile(t), "--to", kind, "--out", out).expect(t, exitOK)
		invoke(t, "count", out).expect(t, exitOK, "3 vehicles")
		invoke(t, "verify", out, out).expect(t, exitOK)
		invoke(t, "solve", twoLinesFile(t), "--start", out, "--out", out).expect(t, exitOK, "3 vehicles")
	}
}

func TestAFolderOfBlocksIsAnInput(t *testing.T) {
	out := t.TempDir()
	want := document[summary](t, invoke(t, "blocks", filepath.Join("..", "..", "testdata", "gtfs-town"), "--out", out, "--json").expect(t, exitOK))
	if got := document[summary](t, invoke(t, "blocks", out, "--json").expect(t, exitOK)); *got.Vehicles != *want.Vehicles {
		t.Errorf("got %d vehicles, want %d", *got.Vehicles, *want.Vehicles)
	}
}

func TestSavingsGiveTheUsersSheetBackWithOneLineMoved(t *testing.T) {
	// Red needs a second vehicle only because it leaves North a minute before it has turned.
	const header, blue = "Line;From;To;Run;Layover;Departure;Departure back\n", "Blue;Town;South;20;5;07:10;07:40\n"
	out := t.TempDir()
	invoke(t, "savings", tempFile(t, "lines.csv", header+"Red;Hub;North;24;5;07:00;07:28\n"+blue), "--keep", "none", "--out", out).expect(t, exitOK)
	retimed := contentOf(t, out, "retimed.csv")
	if !strings.HasPrefix(retimed, header) || !strings.HasSuffix(retimed, blue) {
		t.Error(retimed)
	}
	invoke(t, "count", filepath.Join(out, "retimed.csv")).expect(t, exitOK, "2 vehicles")
}

func TestATableOfEmptyRunsInTheFolderOfResultsStays(t *testing.T) {
	out := t.TempDir()
	invoke(t, "blocks", townFeed, "--out", out).expect(t, exitOK)
	runs := contentOf(t, out, "empty-runs.csv")
	invoke(t, "count", townFeed, "--empty-runs", filepath.Join(out, "empty-runs.csv"), "--out", out).expect(t, exitOK)
	if contentOf(t, out, "empty-runs.csv") != runs {
		t.Error("the input has changed")
	}
}
