package main

import (
	"path/filepath"
	"reflect"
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
