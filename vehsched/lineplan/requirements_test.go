package lineplan

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func withRequirements(fields string) string {
	return `{"period": 60, "lines": [
		{"id": "S/1", "frequency": 2, "forward": [{"stop": "Aarau"}, {"stop": "Baden", "run": 12, "pass": true}, {"stop": "Chur", "run": 9}]},
		{"id": "ring", "one_way": true, "forward": [{"stop": "Aarau"}, {"stop": "Davos", "run": 5}, {"stop": "Aarau", "run": 5}]}` + fields + `}`
}

func TestRequirementsSurviveWritingAndReading(t *testing.T) {
	first, err := Read(strings.NewReader(withRequirements(`,
		{"id": "3", "symmetry": 0, "forward": [{"stop": "Aarau"}, {"stop": "Chur", "run": 1}]}],
		"stops": [{"id": "Aarau", "platforms": 0, "max_turn": 0}],
		"fixed_times": [{"trips": "S/1/forward/2", "stop": "Aarau", "departure": [-2, 2]}, {"trips": "ring/forward", "stop": "Aarau", "arrival": 0}],
		"connections": [{"stop": "Aarau", "from": "S/1/backward", "to": "ring/forward", "wait": [58, 62]}],
		"intervals": [{"stop": "Aarau", "trips": ["S/1/forward", "ring/forward/1"], "at_least": 12}],
		"turns": [{"from": "S/1/backward", "never": ["ring/forward"]}],
		"activities": [{"to": {"trips": "ring/forward", "call": 3, "arrival": true}, "time": 4}]`)))
	var text strings.Builder
	if err != nil || Write(&text, first) != nil {
		t.Fatal(err)
	}
	first.Format = Format
	if second, err := Read(strings.NewReader(text.String())); err != nil || !reflect.DeepEqual(first, second) {
		t.Errorf("%v, from\n%s", err, &text)
	}
	if warnings := first.Warnings(); len(warnings) > 0 {
		t.Errorf("got warnings %q", warnings)
	}
}

func TestBadRequirementsAreNamed(t *testing.T) {
	fixed := func(trips, stop, rest string) string {
		return `], "fixed_times": [{"trips": "` + trips + `", "stop": "` + stop + `"` + rest + `}]`
	}
	const leaves, way = `, "departure": 1`, `"forward": [{"stop": "A"}, {"stop": "B", "run": 1}]`
	for fields, want := range map[string]string{
		fixed("S1/forward", "Aarau", leaves):                     `(fixed_times[0].trips): fixed time number 1: unknown line "S1" in "S1/forward"; did you mean "S/1"?`,
		fixed("S/1", "Aarau", leaves):                            `did you mean "S/1/forward"?`,
		fixed("S/1/fwrward", "Aarau", leaves):                    `did you mean "forward"?`,
		fixed("S/1/forward/3", "Aarau", leaves):                  `did you mean "S/1/forward/2"?`,
		fixed("S/1/forward/01", "Aarau", leaves):                 `unknown trips`,
		fixed("ring/backward", "Aarau", leaves):                  `no backward trips`,
		fixed("S/1/forward", "Arau", leaves):                     `unknown stop "Arau": no line calls there; did you mean "Aarau"?`,
		fixed("S/1/forward", "Davos", leaves):                    `does not call at "Davos"`,
		fixed("S/1/backward", "Aarau", leaves):                   `has no departure there`,
		fixed("S/1/forward", "Aarau", `, "arrival": 1`):          `has no arrival there`,
		fixed("S/1/forward", "Aarau", ""):                        `either arrival or departure`,
		fixed("S/1/forward", "Aarau", `, "departure": [58, 2]`):  `as in [58, 62]`,
		fixed("S/1/forward", "Aarau", `, "departure": [0, 2e6]`): `above the limit`,

		`], "intervals": [{"stop": "Aarau", "trips": [], "at_least": 1}]`:            "trips is empty",
		`], "turns": [{"from": "ring/forward"}]`:                                     "either only or never",
		`], "turns": [{"from": "ring/forward", "only": ["rink/forward"]}]`:           `did you mean "ring"?`,
		`], "activities": [{"to": {"trips": "ring/forward", "call": 3}, "time": 4}]`: "ends at call 3",
		`], "stops": [{"id": "Aarau", "platforms": -1}]`:                             "must be at least 0",
		`, {"id": "x", "symmetry": 0.25, ` + way + `}]`:                              "end in .5",
		`, {"id": "x", "symmetry": 0, "one_way": true, ` + way + `}]`:                "cannot be symmetric",
	} {
		if _, err := Read(strings.NewReader(withRequirements(fields))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", fields, err, want)
		}
	}
}

func TestValidateBoundsWhatRequirementsSelect(t *testing.T) {
	l := sized(1, MaxFrequency, 101, Duration{1, 1})
	l.Intervals = slices.Repeat([]Interval{{Stop: "A", Trips: []string{"0/forward"}}}, 28)
	if err := l.Validate(); err == nil || !strings.Contains(err.Error(), "select 10080000 events") {
		t.Errorf("got %v", err)
	}
}

func TestRequirementsThatCannotBeMeantAreWarnedOf(t *testing.T) {
	l, err := Read(strings.NewReader(withRequirements(`],
		"connections": [{"stop": "Baden", "from": "S/1/backward", "to": "S/1/forward", "wait": 3}],
		"intervals": [{"stop": "Aarau", "trips": ["ring/forward"], "at_least": 12}],
		"turns": [{"from": "S/1/forward", "never": ["ring/forward"]}]`)))
	if err != nil {
		t.Fatal(err)
	}
	warnings := strings.Join(l.Warnings(), "\n")
	for _, want := range []string{"takes no passengers", "has no effect", "does not start there"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("got %q, want %s", warnings, want)
		}
	}
}
