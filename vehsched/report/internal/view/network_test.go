package view

import "testing"

func TestOnlyLongIDsAreCutToTheirNumber(t *testing.T) {
	for id, want := range map[string]string{
		"S2 Baar Lindenpark – Erstfeld": "S2",
		"12 express":                    "12 express",
		"Oakland Airport - Coliseum":    "Oakland Airport - Coliseum",
	} {
		if got := label(id, false); got != want {
			t.Errorf("%q is labelled %q, want %q", id, got, want)
		}
	}
	if got := label("empty 8502280-8502287", true); got != "empty" {
		t.Errorf("an empty line is labelled %q", got)
	}
}
