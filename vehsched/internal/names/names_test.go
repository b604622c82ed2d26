package names

import (
	"slices"
	"testing"
)

func TestALineWithoutANameOfItsOwnIsCalledByItsTermini(t *testing.T) {
	byID := func(id, fleet, from, to string) Line { return Line{id, id, fleet, from, to} }
	got := Lines([]Line{
		byID("IC 1", "IC", "A", "B"), byID("IC", "", "A", "C"), byID("RE", "RE", "C", "D"), byID("Airport", "Airport", "A", "E"),
		byID("IR 26", "IR", "A", "B"), byID("IR 26 (2)", "IR", "B", "C"),
		byID("L A – B", "", "A", "B"), byID("L A – B (2)", "", "A", "B"),
		{ID: "r1", From: "A", To: "F"}, {ID: "r2", Name: "7", From: "A", To: "G"}, {ID: "r3", Name: "7", From: "A", To: "G"},
	})
	want := []string{
		"IC 1", "IC A – C", "RE C – D", "Airport", "IR 26 A – B", "IR 26 B – C", "L A – B", "L A – B (2)",
		"A – F", "7 A – G (r2)", "7 A – G (r3)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
