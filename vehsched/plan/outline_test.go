package plan_test

import (
	"reflect"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestSlackIsWhatTripsAndTurnaroundsLeave(t *testing.T) {
	l, p := shuttle(t)
	*p.Trips[0].Calls[1].Arrival += 2
	for slack, trips := range map[int][]plan.Trip{60 - 2*(20+5): nil, 60 - 2*(20+5) - 2: p.Trips} {
		got, err := plan.Outlines(l, p.Circulations, trips)
		if want := []plan.Outline{{Lines: []string{"2"}, Slack: slack}}; err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
	if _, err := plan.Outlines(l, []plan.Circulation{{Trips: []string{"9/forward/1"}}}, nil); err == nil {
		t.Error("an unknown trip passes")
	}
}
