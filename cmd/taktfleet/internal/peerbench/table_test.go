package main

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlySlowProofsAreSelected(t *testing.T) {
	const table = "case\tflags\tbound\tbest\thighs\thighs_seconds\n" +
		"quick\t\t3\t3\t3\t4.9\nslow\t--linked\t4\t4\t4\t5\nopen\t\t5\t6\t6\t60\nuntried\t\t5\t5\t-\t-\n"
	rows, err := selectRows(table, 5, nil)
	if want := []row{{"slow", "--linked", 4}}; err != nil || !slices.Equal(rows, want) {
		t.Errorf("got %v (error %v), want %v", rows, err, want)
	}
	if _, err := selectRows(table, 5, []string{"quick"}); err == nil {
		t.Error("an empty selection was accepted")
	}
}

func TestTableGivesTheGeometricMean(t *testing.T) {
	ours := outcome{Proven: true, Vehicles: 4, Seconds: 0.5}
	got := markdown([]comparison{
		{row{name: "a", flags: "--linked"}, outcome{Version: "1", Proven: true, Vehicles: 4, Seconds: 2}, ours},
		{row{name: "b"}, outcome{Seconds: 50}, ours},
	})
	for _, want := range []string{"| b | none | integrated | none | 50.00 | 4, proven | 0.500 | ≥ 100 |", "): 20;", "(1 of 2 rows): 100."} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}
