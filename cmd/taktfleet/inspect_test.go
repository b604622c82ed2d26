package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/inspect"
)

// drawnOnly has one trainrun with the editor's first times. It needs two vehicles, and one if it leaves a little later.
const drawnOnly = `{
	"nodes": [{"id": 0, "betriebspunktName": "A"}, {"id": 1, "betriebspunktName": "B"}],
	"trainrunSections": [{"trainrunId": 1, "sourceNodeId": 0, "targetNodeId": 1, "travelTime": {"time": 1},
		"sourceDeparture": {"time": 0}, "targetArrival": {"time": 1}, "targetDeparture": {"time": 59}, "sourceArrival": {"time": 0}}],
	"trainruns": [{"id": 1, "name": "7"}],
	"metadata": {"trainrunCategories": [{"id": 0, "shortName": "R", "minimalTurnaroundTime": 4}], "trainrunFrequencies": [{"id": 0, "frequency": 60}]}
}`

func TestASuspectTimeIsNamedByInspectByAWarningAndBesideTheSaving(t *testing.T) {
	path := filepath.Join(t.TempDir(), "drawn.json")
	if err := os.WriteFile(path, []byte(drawnOnly), 0o600); err != nil {
		t.Fatal(err)
	}
	if listed := invoke(t, "inspect", path).expect(t, exitOK, "1 suspect time", "line R 7 from A to B", "netzgrafik"); strings.Contains(listed.stderr, "warning") {
		t.Errorf("the suspect is also warned of:\n%s", listed.stderr)
	}
	report := document[inspect.Report](t, invoke(t, "inspect", path, "--json").expect(t, exitOK))
	if len(report.Suspects) != 1 || report.Suspects[0].Kind != inspect.Placeholder || report.Suspects[0].Vehicles == nil {
		t.Errorf("got %+v", report)
	}
	saved := invoke(t, "savings", path, "--effort", "1", "--threads", "1").expect(t, exitOK)
	headline, _, _ := strings.Cut(saved.stdout, "\n")
	if !strings.Contains(headline, "the saving rests on a suspect time") || !strings.Contains(saved.stderr, "warning: line R 7 from A to B") {
		t.Errorf("got:\n%s%s", saved.stdout, saved.stderr)
	}
}
