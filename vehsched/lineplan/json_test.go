package lineplan

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const twoLines = `{
  "format": "taktfleet-lineplan/1",
  "name": "Zürich <&> \"Bern\"",
  "period": 60,
  "defaults": {"dwell": [1, 3], "turnaround": 5},
  "stops": [
    {"id": "A", "lat": 52.1, "lon": 5.1},
    {"id": "Bridge", "turnaround": 0},
    {"id": "C"}
  ],
  "tracks": [
    {"id": "slow", "from": "Bridge", "to": "C", "single": true}
  ],
  "lines": [
    {"id": "1", "frequency": 2, "forward": [
      {"stop": "A"},
      {"stop": "Bridge", "run": [12, 14]},
      {"stop": "C", "run": 9, "track": "slow"}
    ]},
    {"id": "2", "forward": [
      {"stop": "A"},
      {"stop": "C", "run": [20, 23]}
    ]}
  ],
  "demand": {"flows": [
    {"origin": "A", "destination": "C", "passengers": 2.5}
  ]}
}
`

func edited(t *testing.T, before, after string) string {
	t.Helper()
	if !strings.Contains(twoLines, before) {
		t.Fatalf("the sample has no %s", before)
	}
	return strings.Replace(twoLines, before, after, 1)
}

func mustRead(t *testing.T, text string) *LinePlan {
	t.Helper()
	l, err := Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestWriteGivesBackWhatWasRead(t *testing.T) {
	for _, text := range []string{twoLines, exampleJSON} {
		var out strings.Builder
		if err := Write(&out, mustRead(t, text)); err != nil || out.String() != text {
			t.Errorf("error %v, text\n%s", err, &out)
		}
	}
}

func TestReadTakesFilesAsEditorsSaveThem(t *testing.T) {
	texts := []string{"\uFEFF" + twoLines, strings.ReplaceAll(twoLines, "\n", "\r\n"), edited(t, "60", "60.0"), edited(t, "ü", `\u00fc`)}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			text, err := unicode.UTF16(order, mark).NewEncoder().String(twoLines)
			if err != nil {
				t.Fatal(err)
			}
			texts = append(texts, text)
		}
	}
	for i, text := range texts {
		if !reflect.DeepEqual(mustRead(t, text), mustRead(t, twoLines)) {
			t.Errorf("text %d reads differently", i)
		}
	}
}

func TestReadNamesPlaceAndCause(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{twoLines, " ", "the file is empty"},
		{twoLines, "[1]", "line 1, column 1: expected an object"},
		{twoLines, strings.Repeat("[", 20000), "nested deeper"},
		{twoLines, `{"period": 60, "lines": [`, "the file ends before"},
		{twoLines, `{"period": 60, "lines": []}`, "has no lines"},
		{twoLines, twoLines + "{}", "line 29, column 1: broken JSON: more text follows"},
		{"ü", "\xfc", "line 3, column 13: the text is neither UTF-8"},
		{`{"id": "C"}`, `{"id": "C"},`, "line 10, column 3: broken JSON: a comma stands before"},
		{`60,`, `60`, "is a comma or a bracket missing?"},
		{"lineplan/1", "plan/1", `the format is "taktfleet-plan/1"`},
		{`"period": 60,`, ``, `field "period" is missing`},
		{`"period": 60,`, `"period": 60, "period": 30,`, `line 4, column 17: field "period" is given twice`},
		{`"period"`, `"Period"`, `did you mean "period"?`},
		{`"frequency"`, `"frequncy"`, `line 15, column 17 (lines[0]): unknown field "frequncy"; did you mean "frequency"?`},
		{`"frequency"`, `"colour"`, "the fields here are id, name, frequency"},
		{`"frequency": 2`, `"frequency": 0`, "(lines[0].frequency): frequency is 0, and must be at least 1"},
		{`"frequency": 2`, `"frequency": null`, "expected a whole number, found null"},
		{`"frequency": 2`, `"frequency": 1e30`, "too large"},
		{`"frequency": 2`, `"spacing": "evn"`, `spacing is "evn"`},
		{`"id": "1"`, `"id": 1`, "(lines[0].id): expected text in quotes, found 1"},
		{`"id": "1"`, `"id": "2"`, "another line has the same id"},
		{`"id": "1"`, `"id": " "`, "id is empty"},
		{`"id": "C"`, `"id": "A"`, "another stop has the same id"},
		{`"single": true`, `"single": "yes"`, `expected true or false, found "yes"`},
		{`"single": true}`, `"single": true}, {"from": "A", "to": "C"}, {"from": "C", "to": "A"}`, "another track joins the same stops"},
		{`60`, `86401`, "above the limit of 86400"},
		{`"turnaround": 5`, `"turnaround": -1`, "defaults: turnaround is -1"},
		{`52.1`, `152.1`, "lat is 152.1"},
		{`, "lon": 5.1`, ``, "without the other coordinate"},
		{`[12, 14]`, `[14, 12]`, `line 17, column 33 (lines[0].forward[1].run): line "1", forward call 2 at "Bridge": run has min 14 above max 12`},
		{`[12, 14]`, `[12, 14.5]`, "expected a whole number, found 14.5"},
		{`[12, 14]`, `[12]`, "expected a whole number or [min, max]"},
		{`[12, 14]`, `[-2, 14]`, "run is -2"},
		{`[12, 14]`, `[12, 2000000]`, "above the limit"},
		{`, "run": [12, 14]`, ``, `line 17, column 7 (lines[0].forward[1].run): line "1", forward call 2 at "Bridge": run is missing`},
		{`"track": "slow"`, `"track": "slw"`, `unknown track "slw": no entry in tracks has that id; did you mean "slow"?`},
		{`"from": "Bridge"`, `"from": "A"`, `track "slow" joins stops "A" and "C", but the line runs from "Bridge" to "C"`},
		{`"origin": "A"`, `"origin": "Brigde"`, `unknown stop "Brigde": no line calls there and it has no entry; did you mean "Bridge"?`},
		{`2.5`, `-1`, "passengers is -1"},
		{`"id": "2",`, `"id": "2", "backward": [{"stop": "C"}],`, "backward needs at least 2 calls"},
		{`"id": "2",`, `"id": "2", "one_way": true, "backward": [{"stop": "C"}],`, "a one_way line cannot"},
	} {
		if _, err := Read(strings.NewReader(edited(t, c.before, c.after))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(twoLines))
	f.Add([]byte(`{"period":1,"lines":[{"id":"\\","forward":[{"stop":"a"},{"stop":"a","run":0}]}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		l, err := Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		var text strings.Builder
		if err := Write(&text, l); err != nil {
			t.Fatal(err)
		}
		if again := mustRead(t, text.String()); !reflect.DeepEqual(again.Lines, l.Lines) || !reflect.DeepEqual(again.Warnings(), l.Warnings()) {
			t.Fatalf("reads differently:\n%s", &text)
		}
	})
}
