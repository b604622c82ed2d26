package main

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// released names a file that the first release saved. Never write these again with a later one.
func released(name string) string {
	return filepath.Join("..", "..", "testdata", "released", name)
}

func TestFilesSavedByTheFirstReleaseOpenWhole(t *testing.T) {
	saved := document[lineplan.LinePlan](t, invocation{stdout: contentOf(t, released("lineplan.json"))})
	solved, err := plan.Read(strings.NewReader(contentOf(t, released("plan.json"))))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"lineplan.json", "lineplan.csv", "plan.xlsx", "feed.zip", "lintim"} {
		t.Run(name, func(t *testing.T) {
			converted := invoke(t, "convert", released(name), "--to", "json").expect(t, exitOK)
			if got := document[lineplan.LinePlan](t, converted); !reflect.DeepEqual(got, saved) || strings.Contains(converted.stderr, "warning") {
				t.Errorf("the line plan is not the one saved:\n%s%s", converted.stdout, converted.stderr)
			}
			invoke(t, "verify", released(name), released("plan.json")).expect(t, exitOK, "5 vehicles", "1,243 passenger minutes")
			if name == "lineplan.json" {
				return // it holds no times
			}
			counted := invoke(t, "count", released(name), "--json").expect(t, exitOK)
			if got := document[plan.Plan](t, counted); !reflect.DeepEqual(got.Trips, solved.Trips) {
				t.Errorf("the times are not those saved:\n%s", counted.stdout)
			}
		})
	}
}

func TestOtherResultsOfTheFirstReleaseOpen(t *testing.T) {
	invoke(t, "timetable", released("lineplan.json"), "--circulations", released("circulations.json"), "--effort", "1", "--threads", "1").
		expect(t, exitOK, "vehicles")
	invoke(t, "verify", released("netzgrafik.json"), released("netzgrafik-plan.json")).expect(t, exitOK, "7 vehicles")
}

// secondRelease names a file of 9f057f7, whose line plan has requirements. Its folders lack only their reports.
func secondRelease(name string) string { return released(filepath.Join("9f057f7", name)) }

func TestFilesSavedByTheSecondReleaseOpenWhole(t *testing.T) {
	saved := document[lineplan.LinePlan](t, invocation{stdout: contentOf(t, secondRelease("lineplan.json"))})
	for _, name := range []string{"lineplan.json", "solved", "plan.xlsx", "feed.zip", "lintim"} {
		t.Run(name, func(t *testing.T) {
			converted := invoke(t, "convert", secondRelease(name), "--to", "json").expect(t, exitOK)
			if got := document[lineplan.LinePlan](t, converted); !reflect.DeepEqual(got, saved) || strings.Contains(converted.stderr, "warning") {
				t.Errorf("the line plan is not the one saved:\n%s%s", converted.stdout, converted.stderr)
			}
			invoke(t, "verify", secondRelease(name), secondRelease("solved")).expect(t, exitOK, "5 vehicles", "1,243 passenger minutes")
		})
	}
}

func TestFoldersOfTheSecondReleaseOpenAndAreReplaced(t *testing.T) {
	invoke(t, "count", secondRelease("savings")).expect(t, exitOK, "8 vehicles")
	invoke(t, "blocks", secondRelease("blocks"), "--turnaround", "4m").expect(t, exitOK, "8 vehicles", "The published blocks need 8")
	for _, name := range []string{"solved", "savings", "blocks"} {
		out := t.TempDir()
		must(t, os.CopyFS(out, os.DirFS(secondRelease(name))))
		invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
		if got := filesIn(t, out); got != plainResult {
			t.Errorf("%s: %s", name, got)
		}
	}
}

// TestEveryJSONFieldOfTheSecondReleaseStays compares the names of fields, not their values.
func TestEveryJSONFieldOfTheSecondReleaseStays(t *testing.T) {
	field := regexp.MustCompile(`"\w+":`)
	for saved, args := range map[string][]string{
		"blocks.json":      {"blocks", townFeed, "--turnaround", "4m", "--json"},
		"solved/plan.json": {"solve", secondRelease("lineplan.json"), "--effort", "5", "--threads", "1", "--json"},
	} {
		now := invoke(t, args...).expect(t, exitOK).stdout
		for _, name := range field.FindAllString(contentOf(t, secondRelease(saved)), -1) {
			if !strings.Contains(now, name) {
				t.Fatalf("%s: %s is gone", saved, name)
			}
		}
	}
}
