package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOutputLeavesAnInputAloneUnlessForced(t *testing.T) {
	path := tempFile(t, planName, twoLines)
	invoke(t, "solve", path, "--out", filepath.Dir(path)).expect(t, exitBadInput, "--force")
	invoke(t, "convert", path, "--to", "csv", "--out", path).expect(t, exitBadInput, "--force")
	if link := filepath.Join(t.TempDir(), "link.csv"); os.Symlink(path, link) == nil {
		invoke(t, "convert", path, "--to", "csv", "--out", link).expect(t, exitBadInput, "--force")
	}
	if contentOf(t, path) != twoLines {
		t.Fatal("the input has changed")
	}
	invoke(t, "convert", path, "--to", "csv", "--out", path, "--force").expect(t, exitOK)
	if contentOf(t, path) == twoLines {
		t.Error("--force has not replaced the input")
	}
}

func TestResultsCanGoBesideASheetNamedAsTheirOwn(t *testing.T) {
	sheet := invoke(t, "convert", twoLinesFile(t), "--to", "csv").stdout + "\n\n"
	path := tempFile(t, "lineplan.csv", sheet)
	invoke(t, "solve", path, "--out", filepath.Dir(path)).expect(t, exitOK, "timetable.csv")
	if contentOf(t, path) != sheet {
		t.Error("the input has changed")
	}
}

func TestFilesInsideAnInputFolderAreInputs(t *testing.T) {
	dataset := t.TempDir()
	invoke(t, "convert", twoLinesFile(t), "--to", "lintim", "--out", dataset).expect(t, exitOK)
	invoke(t, "convert", dataset, "--to", "lintim", "--out", dataset).expect(t, exitBadInput, "--force")
	invoke(t, "solve", dataset, "--out", dataset).expect(t, exitBadInput, "--force")
	invoke(t, "solve", dataset, "--out", filepath.Join(dataset, "result")).expect(t, exitOK)
}

func TestAFolderThatCannotBeWrittenIsFoundBeforeTheSearch(t *testing.T) {
	notAFolder := tempFile(t, "file", "")
	if r := invoke(t, "demo", "--out", notAFolder).expect(t, exitBadInput, "cannot write"); r.stdout != "" {
		t.Error(r.stdout)
	}
}
