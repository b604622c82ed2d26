// Package formattest holds what the tests of the formats share.
package formattest

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Save writes a file into a new temporary folder and returns its path.
func Save(tb testing.TB, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "input")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// Read reads an input that must be right.
func Read(tb testing.TB, path string, options format.Options) *format.Input {
	tb.Helper()
	in, err := format.Read(tb.Context(), path, options)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// Refused checks that reading fails with an error that holds all the words.
func Refused(tb testing.TB, path string, options format.Options, words ...string) {
	tb.Helper()
	_, err := format.Read(tb.Context(), path, options)
	if err == nil {
		tb.Fatalf("no error, want one with %q", words)
	}
	Says(tb, []string{err.Error()}, words...)
}

// Says checks that the messages hold all the words.
func Says(tb testing.TB, messages []string, words ...string) {
	tb.Helper()
	text := strings.Join(messages, "\n")
	for _, word := range words {
		if !strings.Contains(text, word) {
			tb.Errorf("%q is missing from:\n%s", word, text)
		}
	}
}

// Today counts today's timetable, which must keep every constraint of its line plan.
func Today(tb testing.TB, in *format.Input) *plan.Plan {
	tb.Helper()
	counted, err := vehsched.Count(tb.Context(), in.LinePlan, in.Timetable)
	if err != nil {
		tb.Fatal(err)
	}
	if faults := plan.Verify(in.LinePlan, counted); len(faults) > 0 {
		tb.Fatalf("today's timetable breaks its line plan: %v", faults)
	}
	return counted
}

// Write returns the one file of a format.
func Write(tb testing.TB, kind format.Kind, in *format.Input, result *plan.Plan, options format.WriteOptions) format.File {
	tb.Helper()
	files, err := format.Write(tb.Context(), kind, in, result, options)
	if err != nil || len(files) != 1 {
		tb.Fatalf("got %d files and the error %v", len(files), err)
	}
	return files[0]
}

// JSON returns a line plan as text, to compare and to show.
func JSON(tb testing.TB, linePlan *lineplan.LinePlan) string {
	tb.Helper()
	var text bytes.Buffer
	if err := lineplan.Write(&text, linePlan); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}
