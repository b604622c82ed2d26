package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// The round trip takes 50, so ten minutes of slack go to the lightest activity.
const roundTrip = `7; 10; 20; 20; 22; 100
8; 20; 30; 25; 27; 100
9; 30; 10; 5; 64; 3
`

func TestPespReportsTimesByEventID(t *testing.T) {
	path := tempFile(t, "net.txt", roundTrip)
	invoke(t, "pesp", path).expect(t, exitOK, "Weighted slack 30, proven minimal")
	for _, method := range []string{"auto", "simplex", "milp"} {
		d := document[job.NetworkDocument](t, invoke(t, "pesp", path, "--json", "--method", method).expect(t, exitOK))
		if d.Status != "optimal" || *d.WeightedSlack != 30 || len(d.Times) != 3 || (d.Times[30]-d.Times[10]+60)%60 != 45 {
			t.Errorf("%s gave %+v", method, d)
		}
	}
	invoke(t, "pesp", path, "--period", "50").expect(t, exitOK, "Weighted slack 0,")
}

func TestPespWritesTheTimetableButNotOverItsInput(t *testing.T) {
	path, out := tempFile(t, "net.txt", roundTrip), filepath.Join(t.TempDir(), "times.tim")
	invoke(t, "pesp", path, "--out", out).expect(t, exitOK)
	if file, printed := contentOf(t, out), invoke(t, "pesp", path, "--out", "-").stdout; file != printed || !strings.Contains(file, "\n20; ") {
		t.Errorf("the file is\n%s\nand standard output\n%s", file, printed)
	}
	invoke(t, "pesp", path, "--out", path).expect(t, exitBadInput)
	if contentOf(t, path) != roundTrip {
		t.Error("the input was overwritten")
	}
}

func TestPespNamesTheActivitiesInConflict(t *testing.T) {
	path := tempFile(t, "net.txt", roundTrip+"11; 10; 30; 10; 40; 0\n")
	invoke(t, "pesp", path).expect(t, exitInfeasible, "No timetable exists", "activity  from")
	d := document[job.NetworkDocument](t, invoke(t, "pesp", path, "--json").expect(t, exitInfeasible))
	if d.WeightedSlack != nil || !slices.Equal(d.Conflict, []int{7, 8, 11}) {
		t.Errorf("got %+v", d)
	}
}

func TestPespRefusesBadInput(t *testing.T) {
	invoke(t, "pesp", tempFile(t, "net.txt", roundTrip+"11; 10; 30; 40; 10; 0\n")).expect(t, exitBadInput, "net.txt", "line 4")
	invoke(t, "pesp", filepath.Join(t.TempDir(), "absent.txt")).expect(t, exitBadInput, "absent.txt")
}
