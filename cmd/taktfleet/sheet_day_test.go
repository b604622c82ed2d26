package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestASheetOfTripsGoesFromARefusalToBlocksWithADepot(t *testing.T) {
	dir := t.TempDir()
	save := func(name, text string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	trips := save("trips.csv", "fra,til,avgang\nAlder,Birch,6:00\nBirch,Alder,6:20\nAlder,Birch,12:00\nBirch,Alder,12:30\n")
	runs := save("runs.csv", "from,to,minutes\nAlder,Birch,25\n")
	empty := save("empty.csv", ",Alder,Birch,Yard\nAlder,,,5\nBirch,,,9\nYard,5,9,\n")
	depots := save("depots.json", `{"format": "taktfleet-assumptions/1", "depots": [{"id": "Yard"}]}`)
	const names = "from=fra,to=til,departure=avgang"
	invoke(t, "blocks", trips, "--running-times", runs).expect(t, exitBadInput, "--columns "+names)

	out := filepath.Join(dir, "out")
	invoke(t, "blocks", trips, "--running-times", runs, "--columns", names, "--empty-runs", empty, "--assume", depots, "--out", out).expect(t, exitOK, "2 vehicles")
	if sheet := contentOf(t, out, "retimed.csv"); !strings.HasPrefix(sheet, "fra,til,avgang,block\nAlder,Birch,6:00,1\nBirch,Alder,6:20,2\n") {
		t.Errorf("got %q", sheet)
	}
	invoke(t, "savings", trips, "--running-times", runs, "--columns", names, "--turnaround", "0", "--keep", "none").expect(t, exitOK, "1 vehicle for the day")
}
