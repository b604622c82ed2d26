package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var townFeed = filepath.Join("..", "..", "testdata", "gtfs-town")

// dayJSON is what the tests read of the JSON of blocks and of a day's savings.
type dayJSON struct {
	Vehicles          int
	LowerBound        int `json:"lower_bound"`
	PublishedVehicles int `json:"published_vehicles"`
	TodayVehicles     int `json:"today_vehicles"`
	Blocks            []struct{ ID string }
	Proof             struct{ Trips, Bridges []string }
	Steps             []struct {
		Vehicles int
		Proven   bool
		Shifts   []struct{ Route string }
	}
}

func TestBlocksWritesAFeedThatPublishesThem(t *testing.T) {
	out := t.TempDir()
	d := document[dayJSON](t, invoke(t, "blocks", townFeed, "--turnaround", "4m", "--json", "--out", out).expect(t, exitOK, "the new blocks cover"))
	if d.Vehicles != 8 || len(d.Blocks) != 8 || len(d.Proof.Trips)-len(d.Proof.Bridges) != 8 || d.PublishedVehicles != 0 {
		t.Errorf("got %+v", d)
	}
	again := document[dayJSON](t, invoke(t, "blocks", filepath.Join(out, "gtfs.zip"), "--turnaround", "today", "--json"))
	if again.PublishedVehicles != 8 || again.Vehicles != 8 || again.Blocks[0].ID != d.Blocks[0].ID {
		t.Errorf("read back: %+v", again)
	}
	invoke(t, "blocks", filepath.Join(out, "gtfs.zip"), "--out", out).expect(t, exitBadInput, "would overwrite the input")
	invoke(t, "blocks", filepath.Join(out, "gtfs.zip"), "--out", out, "--force", "--all-dates").expect(t, exitOK, "dates are covered")
	invoke(t, "blocks", townFeed, "--turnaround", "4m", "--max-vehicles", "7").expect(t, exitCheckFailed)
	invoke(t, "blocks", tempFile(t, "lines.json", twoLines)).expect(t, exitBadInput, "not a GTFS feed")
}

func TestSavingsOnAWholeDay(t *testing.T) {
	out, flags := t.TempDir(), []string{"savings", townFeed, "--turnaround", "4m", "--keep", "none", "--max-shift", "10", "--effort", "1", "--threads", "2"}
	run := func(more ...string) invocation { return invoke(t, slices.Concat(flags, more)...) }
	d := document[dayJSON](t, run("--json", "--out", out, "--step", "7").expect(t, exitOK))
	if d.TodayVehicles != 8 || d.Vehicles > 6 || d.LowerBound != d.Vehicles || d.Steps[0].Vehicles != 7 || !d.Steps[0].Proven {
		t.Fatalf("got %+v", d)
	}
	invoke(t, "blocks", filepath.Join(out, "gtfs.zip"), "--turnaround", "4m").expect(t, exitOK, "7 vehicles for", "The published blocks need 7")
	if changes := contentOf(t, out, "changes.csv"); strings.Count(changes, "\n") != 1+len(d.Steps[0].Shifts) {
		t.Errorf("the changes are %q", changes)
	}
	run("--max-changed", "0", "--out", out).expect(t, exitOK, "8 vehicles", "no saving")
	if _, err := os.Stat(filepath.Join(out, "changes.csv")); err == nil {
		t.Error("the changes of the earlier run are still there")
	}
	run("--freeze", "1,2,3,4,S").expect(t, exitOK, "no saving")
	run("--freeze", "9").expect(t, exitBadInput, `cannot freeze "9"`)
	run("--step", "2").expect(t, exitBadInput, "no step has so few")
	run("--linked", "--headway", "2").expect(t, exitBadInput, "no use for", "--linked", "--period 60")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := document[summary](t, invokeWith(ctx, append(flags, "--json")...).expect(t, exitNoPlan)); got.Status != "unknown" {
		t.Errorf("interrupted: %+v", got)
	}
}

func TestSavingsKeepPublishedBlocksAndNumberEachChangeOnce(t *testing.T) {
	published, out := t.TempDir(), t.TempDir()
	invoke(t, "blocks", townFeed, "--turnaround", "20m", "--out", published).expect(t, exitOK)
	feed := filepath.Join(published, "gtfs.zip")
	invoke(t, "savings", feed, "--max-shift", "0").expect(t, exitOK, "The published blocks need 13 vehicles: a saving of 5", "--keep layovers")

	invoke(t, "savings", feed, "--max-shift", "0", "--keep", "turns", "--out", out).
		expect(t, exitOK, "a saving of", "1. The vehicle of route", "Knock-on delay", "Given up:", "shortened")
	if changes := contentOf(t, out, "changes.csv"); !strings.Contains(changes, ",1,,1,") || !strings.Contains(changes, "The vehicle of route") {
		t.Errorf("the changes are %q", changes)
	}
	tight := document[dayJSON](t, invoke(t, "blocks", feed, "--keep", "turns", "--json"))
	relaxed := document[dayJSON](t, invoke(t, "blocks", feed, "--keep", "turns", "--reserve", "60m", "--json"))
	if tight.Vehicles >= relaxed.Vehicles || relaxed.Vehicles != relaxed.PublishedVehicles {
		t.Errorf("%d vehicles without a reserve, and %d of today's %d with one", tight.Vehicles, relaxed.Vehicles, relaxed.PublishedVehicles)
	}
	invoke(t, "savings", feed, "--max-shift", "0", "--move", "1=2").expect(t, exitOK, "1. Route 1: 2 min later")
	invoke(t, "savings", feed, "--move", "9=2").expect(t, exitBadInput, "no such route")
}

func TestTheDaysOfRealFeeds(t *testing.T) {
	feeds := filepath.Join("..", "..", "..", "shared", "data", "gtfs")
	if _, err := os.Stat(feeds); err != nil {
		t.Skip("needs the feeds in ../shared")
	}
	redding := filepath.Join(feeds, "us-redding-2025.zip")
	if d := document[dayJSON](t, invoke(t, "blocks", redding, "--json")); d.PublishedVehicles != 14 || d.Vehicles != 14 {
		t.Errorf("Redding: %+v", d)
	}
	// A matching over all pairs of trips gives 20.
	invoke(t, "blocks", redding, "--date", "2024-09-05", "--turnaround", "5m", "--terminal-radius", "0").expect(t, exitOK, "20 vehicles for")
	invoke(t, "savings", filepath.Join(feeds, "us-bart-2018.zip"), "--date", "2018-06-12", "--turnaround", "5m", "--keep", "none").
		expect(t, exitOK, "72 vehicles for 2018-06-12, proven minimal", "needs 77")
}
