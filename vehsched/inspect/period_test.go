package inspect_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// shuttle returns a line that leaves each end on the hour. Times are run, stay, run and so on.
func shuttle(id, stops string, times ...int) lineplan.Line {
	line := lineplan.Line{ID: id, Forward: []lineplan.Call{{Stop: stops[:1]}}}
	for i := range len(stops) - 1 {
		call := lineplan.Call{Stop: stops[i+1 : i+2], Run: &lineplan.Duration{Min: times[2*i], Max: times[2*i]}}
		if 2*i+1 < len(times) {
			call.Dwell = &lineplan.Duration{Min: times[2*i+1], Max: times[2*i+1]}
		}
		line.Forward = append(line.Forward, call)
	}
	return line
}

func passing(line lineplan.Line) lineplan.Line {
	line.Forward[1].Pass = true
	return line
}

func backIn(minutes int, line lineplan.Line) lineplan.Line {
	line.Backward = shuttle("", line.Forward[1].Stop+line.Forward[0].Stop, minutes).Forward
	return line
}

func inFleet(fleet string, line lineplan.Line) lineplan.Line {
	line.Fleet = fleet
	return line
}

// timed gives every route its shortest times, from minute 0 or from the one that starts has for its name.
func timed(l *lineplan.LinePlan, starts map[string]int) []plan.Trip {
	m := model.New(l)
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		now := starts[m.RouteName(m.Trips[trip].Route)]
		for _, leg := range m.RouteOf(trip).Legs {
			times[trip] = append(times[trip], now, now+leg.Run.Min)
			now += leg.Run.Min + leg.Dwell.Min
		}
	}
	return m.PlanTrips(times)
}

func outline(suspects []inspect.Suspect) string {
	var parts []string
	for _, s := range suspects {
		text := fmt.Sprint(s.Kind, " ", s.Lines)
		if s.Vehicles != nil {
			text += fmt.Sprintf(" %+d", *s.Vehicles)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "; ")
}

func TestSuspectsOfAPeriod(t *testing.T) {
	type lines = []lineplan.Line
	for _, c := range []struct {
		name   string
		editor bool
		lines  lines
		want   string
	}{
		{"a stay of most of the hour", false, lines{shuttle("1", "ABC", 10, 57, 10)}, "long-stay [1] -2"},
		{"a long stay that may be meant", false, lines{shuttle("1", "ABC", 10, 32, 10)}, ""},
		{"the same stay at a pass", false, lines{passing(shuttle("1", "ABC", 20, 32, 10))}, "long-stay [1] -2"},
		{"digits swapped on the way back", false, lines{backIn(52, shuttle("1", "AB", 25))}, "odd-run [1] +0"},
		{"an hour more on the way back", false, lines{backIn(100, shuttle("1", "AB", 40))}, "odd-run [1] -1"},
		{"a run far below the others", false, lines{
			shuttle("1", "ABC", 70, 0, 5), shuttle("2", "ABD", 75, 0, 5), shuttle("3", "ABE", 7, 0, 5),
		}, "odd-run [3] +2"},
		{"two ways between the same ends", false, lines{shuttle("1", "AB", 10), shuttle("2", "AB", 45)}, ""},
		{"a slow and a fast train", false, lines{shuttle("1", "ABC", 9, 0, 5), shuttle("2", "ABC", 30, 0, 5)}, ""},
		{"a train and a bus", false, lines{shuttle("1", "ABC", 10, 0, 5), inFleet("bus", shuttle("2", "ABC", 45, 0, 5))}, ""},
		{"hours for minutes", false, lines{shuttle("1", "AB", 10), shuttle("2", "AB", 600)}, "long-trip [2] -18"},
		{"a minute outside the editor", false, lines{shuttle("1", "AB", 1), shuttle("2", "AB", 8)}, ""},
		{"a minute beside longer runs", true, lines{shuttle("1", "AB", 1), shuttle("2", "AB", 8)}, "placeholder [1] +0"},
		{"a trainrun that was only drawn", true, lines{shuttle("1", "ABC", 1, 0, 1)}, "placeholder [1] +0"},
		{"a section added at the end", true, lines{shuttle("1", "ABCD", 28, 1, 30, 1, 1)}, "placeholder [1] +0"},
		{"a metro", true, lines{shuttle("1", "ABCD", 2, 1, 1, 0, 2), shuttle("2", "BC", 2)}, ""},
	} {
		l := &lineplan.LinePlan{Period: 60, Lines: c.lines}
		report, err := inspect.Period{LinePlan: l, Timetable: timed(l, nil), FromEditor: c.editor}.Report(t.Context())
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got := outline(report.Suspects); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
		if untimed := (inspect.Period{LinePlan: l, FromEditor: c.editor}).Suspects(); len(untimed) != len(report.Suspects) {
			t.Errorf("%s: got %q without a timetable", c.name, outline(untimed))
		}
	}
}

func TestOnlyASavingThatNeedsASuspectRestsOnIt(t *testing.T) {
	// Each line needs two vehicles today, and one if it leaves its far end at minute 30.
	l := &lineplan.LinePlan{Period: 60, Lines: []lineplan.Line{shuttle("drawn", "AB", 1), shuttle("timed", "CDE", 10, 1, 12)}}
	period := inspect.Period{LinePlan: l, Timetable: timed(l, nil), FromEditor: true}
	for want, starts := range map[string]map[string]int{
		"": {"timed/backward": 30},
		"the saving rests on a suspect time (line drawn from A to B)":                 {"drawn/backward": 30},
		"1 vehicle of the saving may rest on a suspect time (line drawn from A to B)": {"drawn/backward": 30, "timed/backward": 30},
	} {
		result, err := vehsched.Count(t.Context(), l, timed(l, starts))
		if err != nil {
			t.Fatal(err)
		}
		result.TodayVehicles = 4
		doubt, err := period.Doubt(t.Context(), result)
		if err != nil || result.Vehicles != 4-len(starts) || (doubt == nil) != (want == "") || doubt != nil && doubt.Headline() != want {
			t.Errorf("%v: got %+v, %v", starts, doubt, err)
		}
	}
}

func TestNothingToInspectIsAnErrorAndNoPanic(t *testing.T) {
	_, periodErr := inspect.Period{}.Report(t.Context())
	_, dayErr := inspect.Day{}.Report(t.Context())
	if periodErr == nil || dayErr == nil || (inspect.Period{}).Suspects() != nil || (inspect.Day{Service: &day.Service{}}).Suspects() != nil {
		t.Errorf("got %v and %v", periodErr, dayErr)
	}
}

func TestAStayIsHeldAgainstThePeriodAndTheHour(t *testing.T) {
	for stay, want := range map[int]string{45: "", 57: "3 min before", 65: "", 110: "10 min before", 130: "mistyped"} {
		l := &lineplan.LinePlan{Period: 120, Lines: []lineplan.Line{shuttle("1", "ABC", 10, stay, 10)}}
		got := inspect.Period{LinePlan: l}.Suspects()
		if (got == nil) != (want == "") || got != nil && !strings.Contains(got[0].Slip, want) {
			t.Errorf("%d minutes: got %+v", stay, got)
		}
	}
}
