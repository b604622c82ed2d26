package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

func TestNotesFillAScreenAtMostWorstFirst(t *testing.T) {
	var notes, warnings []string
	for i := range 200 {
		notes, warnings = append(notes, fmt.Sprintf("line %d was joined", i)), append(warnings, fmt.Sprintf("stop \"s%d\" is unused", i))
	}
	warnings = append(warnings, "the last one differs")
	for verbose, want := range map[bool]int{false: warningRows + 1, true: 401} {
		var said strings.Builder
		a := &app{stderr: &said, verbose: verbose}
		a.Tell(append(notice.Plain(notice.Note, notes...), notice.Plain(notice.Warning, warnings...)...)...)
		text := said.String()
		if strings.Count(text, "\n") != want || !strings.HasPrefix(text, "warning:") || !strings.Contains(text, "differs") ||
			strings.Contains(text, "179 more warnings and 200 more notes") == verbose {
			t.Errorf("verbose %v:\n%s", verbose, text)
		}
	}
}
