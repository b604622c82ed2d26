package clock

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"7:05": "07:05", "07:05:30": "07:05:30", "25:10": "25:10", "0:00": "00:00", "100:00:00": "100:00",
		"7:05 PM": "19:05", "11:50a": "11:50", "12:10 a.m.": "00:10", "12:10:05p": "12:10:05",
	} {
		seconds, ok := Parse(text)
		if !ok || Format(seconds) != want {
			t.Errorf("%q: got %s, %v, want %s", text, Format(seconds), ok, want)
		}
	}
	for _, text := range []string{"", "7", ":05", "7:5", "7:60", "7:050", "7:05:", "7:05:61", "13:05 pm", "7:05x", "-7:05", "1000:00"} {
		if _, ok := Parse(text); ok {
			t.Errorf("%q is taken for a time", text)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for seconds := 0; seconds < 2*Day; seconds += 970 {
		for _, text := range []string{Format(seconds), WithSeconds(seconds), Short(seconds)} {
			if got, ok := Parse(text); !ok || got != seconds {
				t.Fatalf("%d is written %q, and read as %d", seconds, text, got)
			}
		}
	}
}
