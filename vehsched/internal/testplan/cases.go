// Package testplan gives tests their line plans: seeded random ones, and the
// cases in testdata and in the optional folder "shared" beside the repository.
package testplan

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Case reads a line plan by its name without ".json", from testdata or else
// from the shared cases. It skips the test if neither has it.
func Case(tb testing.TB, name string) *lineplan.LinePlan {
	tb.Helper()
	data, err := os.ReadFile(Testdata(tb, name+".json"))
	if os.IsNotExist(err) {
		data, err = os.ReadFile(Shared(tb, "cases/"+name+".json"))
	}
	if err != nil {
		tb.Fatal(err)
	}
	l, err := lineplan.Read(bytes.NewReader(data))
	if err != nil {
		tb.Fatalf("%s: %v", name, err)
	}
	return l
}

// Testdata returns the path of a file in the repository's testdata folder.
func Testdata(tb testing.TB, relative string) string {
	tb.Helper()
	return filepath.Join(repository(tb), "testdata", relative)
}

// Shared returns the path of a file or folder in ../shared, or skips the test.
func Shared(tb testing.TB, relative string) string {
	tb.Helper()
	path := filepath.Join(repository(tb), "..", "shared", relative)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("needs ../shared/%s, which is not part of the repository", relative)
	}
	return path
}

func repository(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	tb.Fatal("the test does not run inside the repository")
	return ""
}
