package netzgrafik_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// leg is a section of the one trainrun of a sketch. Its way back mirrors it, but for skew.
type leg struct{ from, to, departure, travel, skew int }

// sketch is a file with nodes A to E from left to right.
type sketch struct {
	interval  int
	direction string
	legs      []leg
	joined    bool // it has a transition wherever two sections meet
	portless  bool
}

func (s sketch) text() []byte {
	var nodes, sections []string
	ports := map[int][]int{}
	for i, l := range s.legs {
		ports[l.from], ports[l.to] = append(ports[l.from], 2*i), append(ports[l.to], 2*i+1)
		arrival := l.departure + l.travel
		sections = append(sections, fmt.Sprintf(`{"trainrunId": 1, "sourceNodeId": %d, "sourcePortId": %d, "targetNodeId": %d, "targetPortId": %d,
			"sourceDeparture": {"time": %d}, "targetArrival": {"time": %d}, "targetDeparture": {"time": %d}, "sourceArrival": {"time": %d}, "travelTime": {"time": %d}}`,
			l.from, 2*i, l.to, 2*i+1, l.departure, arrival%60, model.Mod(l.skew-arrival, 60), model.Mod(l.skew-l.departure, 60), l.travel))
	}
	for n := range 5 {
		node := fmt.Sprintf(`{"id": %d, "betriebspunktName": "%c", "positionX": %d`, n, 'A'+n, 100*n)
		if !s.portless {
			node += `, "ports": [{"id": 99}]`
		}
		if len(ports[n]) == 2 && s.joined {
			node += fmt.Sprintf(`, "transitions": [{"port1Id": %d, "port2Id": %d}]`, ports[n][0], ports[n][1])
		}
		nodes = append(nodes, node+"}")
	}
	return fmt.Appendf(nil, `{"nodes": [%s], "trainrunSections": [%s], "trainruns": [{"id": 1, "name": 1, "direction": %q}], "metadata": {
		"trainrunCategories": [{"id": 0, "shortName": "R", "minimalTurnaroundTime": "5"}], "trainrunFrequencies": [{"id": 0, "frequency": %d, "offset": 0}]}}`,
		strings.Join(nodes, ", "), strings.Join(sections, ", "), s.direction, s.interval)
}

func TestARingNeverTurnsUnlessTheEditorWouldLeaveItOpen(t *testing.T) {
	ring := sketch{60, "one_way", []leg{{0, 1, 0, 19, 0}, {1, 2, 20, 19, 0}, {2, 0, 40, 19, 0}}, true, false}
	if got := formattest.Today(t, read(t, ring.text(), format.Options{Turnaround: "9"})).Vehicles; got != 1 {
		t.Errorf("got %d vehicles", got)
	}
	// Turning back at A would be quicker here, but a ring goes on round.
	bothWays := sketch{60, "round_trip", []leg{{0, 1, 15, 10, 0}, {1, 2, 25, 10, 0}, {2, 0, 35, 10, 0}}, true, false}
	if got := formattest.Today(t, read(t, bothWays.text(), format.Options{})).Circulations; len(got) != 2 {
		t.Errorf("got %v", got)
	}
	ring.portless = true
	if got := formattest.Today(t, read(t, ring.text(), format.Options{})).Vehicles; got != 2 {
		t.Errorf("without ports: got %d vehicles", got)
	}
}

func TestSectionsAreReadAsTheEditorReadsThem(t *testing.T) {
	for want, s := range map[string]sketch{
		"R 1/forward/1 A 5 D 55\n":  {60, "one_way", []leg{{2, 1, 20, 10, 0}, {0, 1, 5, 10, 0}, {2, 3, 45, 10, 0}}, true, false},
		"R 1/forward/1 A 5 B 135\n": {60, "one_way", []leg{{0, 1, 5, 130, 0}, {1, 1, 0, 3, 0}}, false, false},
		"R 1/forward/1 A 60 B 70\n": {120, "one_way", []leg{{0, 1, 60, 10, 0}}, false, false},
	} {
		formattest.Says(t, trips(read(t, s.text(), format.Options{})), want)
	}
	// A travel time of 59 has no whole hour, however near it is to one.
	wrong := bytes.Replace(sketch{60, "one_way", []leg{{0, 1, 5, 1, 0}}, false, false}.text(), []byte(`"travelTime": {"time": 1}`), []byte(`"travelTime": {"time": 59}`), 1)
	in := read(t, wrong, format.Options{})
	formattest.Says(t, append(trips(in), in.Warnings...), "A 5 B 6\n", "the travel time differs")
}

func TestRouteChoosesTrainruns(t *testing.T) {
	for want, routes := range map[string][]string{"S 1,S 2": {"s"}, "S 1,S 2,IC 7": {"-IC9"}, "S 2,IC 7": {"S", "7", "-S 1"}} {
		in := read(t, small(t), format.Options{Routes: routes})
		var ids []string
		for _, line := range in.LinePlan.Lines {
			ids = append(ids, line.ID)
		}
		if got := strings.Join(ids, ","); got != want {
			t.Errorf("%q: got %s", routes, got)
		}
		file := formattest.Write(t, format.Netzgrafik, in, moved(t, in, rand.New(rand.NewPCG(1, 1))), format.WriteOptions{})
		if others := (format.Options{Routes: []string{"IC 9"}}); !slices.Equal(trips(read(t, file.Data, others)), trips(read(t, small(t), others))) {
			t.Errorf("%q: a trainrun that was left out has moved", routes)
		}
	}
	formattest.Refused(t, formattest.Save(t, small(t)), format.Options{Routes: []string{"IC 77"}}, `did you mean "IC 7"`)
}

func TestWhatThePlannerSetIsMarked(t *testing.T) {
	in := read(t, small(t,
		`true}], "connections": \[]`, `true}], "perronkanten": "3", "connections": [{"port1Id": 2, "port2Id": 5}, {"port1Id": 5, "port2Id": 8}], "lanes": 2`,
		`"time": 20, "consecutiveTime": 20, "lock": false`, `"time": 20, "lock": true`,
		`"sectionHeadway": 3`, `"sectionHeadway": 3, "nodeHeadwayNonStop": 4`,
	), format.Options{})
	marks, wait := in.Marks, lineplan.Duration{Min: 3, Max: 3}
	want := []lineplan.Connection{{Stop: "M", From: "S 1/forward", To: "S 2/forward", Wait: wait}, {Stop: "M", From: "S 2/backward", To: "S 1/backward", Wait: wait}}
	if !reflect.DeepEqual(marks.Connections, want) || !reflect.DeepEqual(marks.Platforms, map[string]int{"M": 3}) || len(marks.Symmetry) != 3 {
		t.Errorf("got %+v", marks)
	}
	if !slices.Equal(marks.LockedTimes, []lineplan.Event{{Trips: "S 2/forward", Call: 1}}) || len(marks.LockedRuns) != 11 ||
		!slices.Contains(marks.Headways, lineplan.StopHeadway{Stop: "M", Line: "IC 7", Time: 4}) {
		t.Errorf("got %+v", marks)
	}
	formattest.Says(t, append(in.Notes, in.Warnings...), "left out connections with a train that does not stop", "lanes of a node")
}

func TestCirculationsAreLabelsThatEachPlanReplaces(t *testing.T) {
	in := read(t, small(t, `"resources"`, `"labels": [{"id": 4, "labelGroupId": 2}], "labelGroups": [{"id": 2}], "resources"`, `"name": "7",`, `"name": "7", "labelIds": [4],`), format.Options{})
	today := formattest.Today(t, in)
	first := formattest.Write(t, format.Netzgrafik, in, today, format.WriteOptions{}).Data
	var got struct {
		Labels, LabelGroups []struct{ ID, LabelGroupID int }
		Trainruns           []struct{ LabelIDs []int }
	}
	if err := json.Unmarshal(first, &got); err != nil || len(got.Labels) != 1+len(today.Circulations) || len(got.LabelGroups) != 2 || got.Labels[1].LabelGroupID != 3 {
		t.Fatalf("got %+v, %v", got, err)
	}
	with := slices.IndexFunc(today.Circulations, func(c plan.Circulation) bool { return slices.Contains(c.Trips, "IC 7/forward/1") })
	if ids := got.Trainruns[2].LabelIDs; ids[0] != 4 || !slices.Contains(ids, got.Labels[1+with].ID) {
		t.Errorf("got %+v", got)
	}
	if again := formattest.Write(t, format.Netzgrafik, read(t, first, format.Options{}), today, format.WriteOptions{}).Data; !bytes.Equal(again, first) {
		t.Errorf("written again: got\n%s", again)
	}
}

func TestEveryPlanThatKeepsSymmetrySurvivesTheEditor(t *testing.T) {
	rng, tried := rand.New(rand.NewPCG(2, 5)), 0
	for round := range 300 {
		s := sketch{interval: []int{15, 20, 30, 60, 120, 120, 180, 240}[rng.IntN(8)], direction: []string{"round_trip", "round_trip", "one_way"}[rng.IntN(3)]}
		skew := rng.IntN(2) * rng.IntN(60)
		for part := range 1 + rng.IntN(2) {
			flip := rng.IntN(2)
			s.legs = append(s.legs, leg{2*part + flip, 2*part + 1 - flip, rng.IntN(60), 1 + rng.IntN(150), skew})
		}
		in := read(t, s.text(), format.Options{})
		kept, err := vehsched.Keep(t.Context(), in.LinePlan, vehsched.Today{Trips: in.Timetable, Marks: in.Marks}, vehsched.KeepSymmetry)
		if err != nil {
			t.Fatal(err)
		}
		result := shiftedAsMirrors(t, in, rng)
		if len(plan.Verify(kept, result)) > 0 {
			continue
		}
		tried++
		file := formattest.Write(t, format.Netzgrafik, in, result, format.WriteOptions{})
		if back := read(t, editorsView(file.Data), format.Options{}); !slices.Equal(trains(back.Timetable), trains(result.Trips)) || file.Warnings != nil {
			t.Fatalf("round %d: %+v came back as %q, with %q", round, s, trips(back), file.Warnings)
		}
		if skew == 0 && bytes.Contains(file.Data, []byte(`Symmetry": false`)) {
			t.Fatalf("round %d: %+v is no longer symmetric:\n%s", round, s, file.Data)
		}
	}
	if tried < 150 {
		t.Errorf("only %d plans kept the requirements", tried)
	}
}

// shiftedAsMirrors moves each line later one way and earlier the other, and numbers its repetitions anew.
func shiftedAsMirrors(t *testing.T, in *format.Input, rng *rand.Rand) *plan.Plan {
	t.Helper()
	m := model.New(in.LinePlan)
	times, err := m.TimesOf(in.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	by := 0
	for _, route := range m.Routes {
		if by = -by; route.Direction == plan.Forward {
			by = rng.IntN(91) - 45
		}
		renumbered := rng.IntN(route.Frequency) * m.Period / route.Frequency
		for _, events := range times[route.FirstTrip:][:route.Frequency] {
			for i := range events {
				events[i] += by + renumbered
			}
		}
	}
	result, err := vehsched.Count(t.Context(), in.LinePlan, m.PlanTrips(times))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestANodeHasItsCapacityAndStaysTakenForTheHeadway(t *testing.T) {
	// The two directions stand at B from 28 to 30 and from 30 to 32, which is two tracks to the editor.
	text := string(sketch{60, "round_trip", []leg{{0, 1, 18, 10, 0}, {1, 2, 30, 10, 0}}, true, false}.text())
	text = strings.Replace(text, `"betriebspunktName": "B"`, `"betriebspunktName": "B", "perronkanten": 5, "resourceId": 7`, 1)
	text = strings.Replace(text, `{"nodes"`, `{"resources": [{"id": 7, "capacity": 1}], "nodes"`, 1)
	in := read(t, []byte(text), format.Options{})
	if !reflect.DeepEqual(in.Marks.Platforms, map[string]int{"B": 1}) {
		t.Fatalf("got %v", in.Marks.Platforms)
	}
	kept, err := vehsched.Keep(t.Context(), in.LinePlan, vehsched.Today{Trips: in.Timetable, Marks: in.Marks}, vehsched.KeepPlatforms)
	if err != nil || *kept.Stops[1].Platforms != 2 || kept.Stops[1].Clearance != 2 {
		t.Errorf("got %+v, %v", kept.Stops, err)
	}
}
