package table

import (
	"strings"
	"testing"
	"time"
)

func TestDurationsAsPeopleTypeThem(t *testing.T) {
	for text, seconds := range map[string]float64{
		"5": 300, "2,5": 150, "5m": 300, "5 Min.": 300, "90s": 90, "1h 30min": 5400, "1h05": 3900, "1m30": 90, "1.5h": 5400,
		"2'30\"": 150, "1:05": 3900, "1:05 min": 65, "0:01:30": 90, "25:10": 90600, "1:05 PM": 47100, "12:05:00 AM": 300,
	} {
		if got, err := ParseDuration(text, Style{Bare: time.Minute, Colon: time.Hour}); err != nil || got.Seconds() != seconds {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestUnitsMustBeWholeAndUnambiguous(t *testing.T) {
	if got, err := ParseUnits("1m", 6*time.Second); got != 10 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	for text, want := range map[string]string{
		"1:05": "ambiguous", "10s": "not a whole number", "-1": "negative", "soon": "not a duration", "": "not a duration",
		"5s 1h": "not a duration", "1:75": "not a duration", "1e30": "too long", "1,500": "ambiguous",
	} {
		if _, err := ParseUnits(text, 6*time.Second); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParseDuration(f *testing.F) {
	for _, seed := range []string{"1:05:30,5 pm", "1h05", "1.234,5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := ParseDuration(text, Style{Bare: time.Minute, Colon: time.Hour}); err == nil && (got < 0 || got > longest) {
			t.Errorf("got %v", got)
		}
	})
}
