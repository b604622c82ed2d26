package lineplan

import (
	"strings"
	"testing"
)

func TestWarningsNameLikelySlips(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{`{"stop": "C", "run": [20`, `{"stop": "Brigde", "run": [20`,
			`line "2" calls at unknown stop "Brigde", which is not in the list of stops; did you mean "Bridge"?`},
		{`{"id": "C"}`, `{"id": "C"}, {"id": "bridge"}`, `stop "bridge" has an entry, but no line calls there; did you mean "Bridge"?`},
		{`, "track": "slow"`, ``, "used only by calls that name it"},
		{`"single": true}`, `"single": true}, {"from": "A", "to": "Z"}`, `track "A–Z" has an entry, but no line runs on it: unknown stop "Z"`},
		{`{"stop": "A"}`, `{"stop": "A", "run": 3}`, "the first call's are ignored"},
		{`[20, 23]`, `20, "dwell": 4`, "dwell is ignored at the ends"},
		{`"id": "2",`, `"id": "2", "backward": [{"stop": "Bridge"}, {"stop": "A", "run": 1}],`, `but backward from "Bridge" to "A"`},
	} {
		if got := mustRead(t, edited(t, c.before, c.after)).Warnings(); len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("got %q\nwant %s", got, c.want)
		}
	}
}

func TestSoundLinePlansGetNoWarning(t *testing.T) {
	constrainsOneStop := mustRead(t, twoLines)
	constrainsOneStop.Stops = constrainsOneStop.Stops[1:2]
	for _, l := range []*LinePlan{mustRead(t, twoLines), Example(), constrainsOneStop} {
		if got := l.Warnings(); got != nil {
			t.Errorf("got %q", got)
		}
	}
}

func TestManyWarningsAreSummedUp(t *testing.T) {
	l := Example()
	l.Lines = l.Lines[:1]
	if got := l.Warnings(); got[maxWarnings] != "and 29 more unused stops" {
		t.Errorf("got %q", got)
	}
}
