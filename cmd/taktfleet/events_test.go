package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// everyQuarter is a shuttle whose events repeat every 15 minutes, with a change that weighs 2.
func everyQuarter(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"Config.csv": "period_length; 60",
		"Events.csv": "event_id; type; stop_id; line_id; line_direction; period\n" +
			"11; departure; 1; 1; >; 15\n12; arrival; 2; 1; >; 15\n13; departure; 2; 1; <; 15\n14; arrival; 1; 1; <; 15",
		"Activities.csv": "1; drive; 11; 12; 28; 28; 1\n2; drive; 13; 14; 28; 28; 1\n3; change; 12; 13; 1; 15; 2\n4; change; 14; 11; 1; 15; 3",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestATimetableOfEventsIsWrittenAndTakenAsAPlan(t *testing.T) {
	folder, out := everyQuarter(t), t.TempDir()
	invoke(t, "solve", folder, "--out", out).expect(t, exitOK, "4 vehicles, proven minimal")
	invoke(t, "count", folder, "--plan", filepath.Join(out, "timpasslib", "Timetable.csv")).expect(t, exitOK, "4 vehicles")
	invoke(t, "count", folder, "--plan", tempFile(t, "late.csv", "11; 0\n12; 13\n13; 5\n14; 3")).expect(t, exitOK, "5 vehicles")
	invoke(t, "count", folder, "--plan", tempFile(t, "short.csv", "11; 0")).expect(t, exitBadInput, "short.csv", "no time for event 12")
}

func TestPespCountsSlackInTheEventsOwnPeriod(t *testing.T) {
	// The round trip takes 58 of 60 minutes, and the 2 that are left go to the lighter change.
	d := document[job.NetworkDocument](t, invoke(t, "pesp", everyQuarter(t), "--json").expect(t, exitOK))
	if d.Status != "optimal" || *d.WeightedSlack != 4 || d.LowerBound != 4 || len(d.Times) != 4 || max(d.Times[12], d.Times[13], d.Times[14]) >= 15 {
		t.Errorf("got %+v", d)
	}
}
