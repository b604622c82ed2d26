package notice

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func inBrackets(s Setting) string { return "[" + s.Name + "=" + s.Value + "]" }

func TestAFrontEndSpellsTheSettings(t *testing.T) {
	n := Warnf("see %v, or %v", Set("keep"), Set("keep", "turns")).At("row 3").At("lines.csv")
	if got := n.String(); got != "lines.csv: row 3: see --keep, or --keep turns" {
		t.Error(got)
	}
	if got := n.Spell(inBrackets); got != "lines.csv: row 3: see [keep=], or [keep=turns]" {
		t.Error(got)
	}
}

func TestAnErrorKeepsPlaceSettingsAndCause(t *testing.T) {
	cause := Errorf("%v: %w", Set("date"), io.EOF)
	err := At("feed.zip", At("calendar.txt", fmt.Errorf("no day: %w", errors.Join(cause))))
	n := Of(err)
	if n.Place != "feed.zip: calendar.txt" || n.String() != err.Error() || !errors.Is(err, io.EOF) {
		t.Errorf("got %+v of %v", n, err)
	}
	if got := n.Spell(inBrackets); got != "feed.zip: calendar.txt: no day: [date=]: EOF" {
		t.Error(got)
	}
	if At("feed.zip", nil) != nil {
		t.Error("no error got a place")
	}
}
