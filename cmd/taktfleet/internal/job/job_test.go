package job

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// deaf is a listener that hears nothing.
type deaf struct{}

func (deaf) Tell(...notice.Notice)  {}
func (deaf) Say(string)             {}
func (deaf) Progress(Progress)      {}
func (deaf) Wrote(string, []string) {}

var townFeed = filepath.Join("..", "..", "..", "..", "testdata", "gtfs-town")

func TestTheTimeLimitCoversTheWholeJobUnlessEffortReplacesIt(t *testing.T) {
	for _, c := range []struct {
		given Searching
		want  time.Duration
	}{
		{Searching{}, time.Minute},
		{Searching{Effort: 5}, 0},
		{Searching{TimeLimit: "0"}, 0},
		{Searching{Effort: 5, TimeLimit: "30"}, 30 * time.Second},
	} {
		j := New(Open(""), Settings{Searching: c.given}, deaf{})
		j.Started = time.Now().Add(-10 * time.Second)
		left := j.remaining(time.Second)
		if j.total() != c.want || left > max(c.want-11*time.Second, 0) || (left == 0) != (c.want == 0) {
			t.Errorf("%+v: %v in all, %v left", c.given, j.total(), left)
		}
	}
}

func TestAnInputIsReadOnceAndServesJobsUnchanged(t *testing.T) {
	input := Open(townFeed)
	defer input.Close()
	count := func() *Solution {
		s, err := New(input, Settings{}, deaf{}).Count(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	before := count()
	keeping := Settings{Keeping: Keeping{Keep: []string{"all"}, MaxShift: "2m"}, Searching: Searching{Effort: 1}, Writing: Writing{Out: t.TempDir()}}
	if _, err := New(input, keeping, deaf{}).Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	after := count()
	fresh, err := format.Read(t.Context(), townFeed, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(input.readings) != 1 || !reflect.DeepEqual(input.readings[0].period.LinePlan, fresh.LinePlan) || !reflect.DeepEqual(after.Plan, before.Plan) {
		t.Error("the input was read again, or a job has changed it")
	}
}

func TestSettingsAreSpelledAsFlags(t *testing.T) {
	s := Settings{
		Reading:   Reading{Routes: []string{"1", "a,b"}, AllDates: true},
		Keeping:   Keeping{MaxChanged: new(0), MaxShift: "2m"},
		Searching: Searching{Linked: new(false)},
	}
	want := `--all-dates --linked=false --max-changed 0 --max-shift 2m --route 1,"a,b"`
	if got := strings.Join(s.Arguments(), " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAnErrorNamesTheSettingAtFault(t *testing.T) {
	_, err := New(Open(townFeed), Settings{Keeping: Keeping{MaxShift: "soon"}}, deaf{}).Savings(t.Context())
	if settings := notice.Of(err).Settings; len(settings) != 1 || settings[0].Name != "max-shift" {
		t.Errorf("%v names %v", err, settings)
	}
}
