package plan_test

import (
	"encoding/json"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The shuttle leaves A at 45, stands at D from 5 to 12, and at A from 32 to 45.
func TestVerifyJudgesEachRequirementAtItsEdge(t *testing.T) {
	const out, back = `"2/forward"`, `"2/backward/1"`
	for _, c := range []struct {
		kind        plan.FaultKind
		met, broken string
		want        string
	}{
		{
			plan.FixedTimeFault, `"fixed_times": [{"trips": ` + out + `, "stop": "D", "arrival": [58, 65]}]`,
			`"fixed_times": [{"trips": ` + out + `, "stop": "D", "arrival": [-2, 4]}]`, "2/forward must reach D at -2 to 4, but it arrives at 5",
		},
		{
			plan.ConnectionFault, `"connections": [{"stop": "D", "from": ` + out + `, "to": ` + back + `, "wait": 7}]`,
			`"connections": [{"stop": "D", "from": ` + out + `, "to": ` + back + `, "wait": [8, 66]}]`, "the wait is 7",
		},
		{
			plan.ActivityFault, `"activities": [{"from": {"trips": ` + out + `, "call": 2, "arrival": true}, "to": {"trips": ` + back + `, "call": 2, "arrival": true}, "time": 27}]`,
			`"activities": [{"name": "lock", "to": {"trips": ` + back + `, "call": 1}, "time": 11}]`, "lock: the departure of 2/backward/1 at D must be at 11, but it is at 12",
		},
		{
			plan.TurnFault, `"turns": [{"from": ` + out + `, "only": [` + back + `]}]`,
			`"turns": [{"from": ` + out + `, "never": ["2/backward"]}]`, "2/forward/1 turns into 2/backward/1",
		},
		{plan.MaxTurnFault, `"stops": [{"id": "A", "max_turn": 13}]`, `"stops": [{"id": "A", "max_turn": 12}]`, "2/backward/1 stands for 13"},
		{plan.PlatformFault, `"stops": [{"id": "A", "platforms": 1}]`, `"stops": [{"id": "A", "platforms": 1, "turnaround": 14}]`, "2 stand there at 32"},
		{plan.PlatformFault, `"stops": [{"id": "A", "platforms": 1}]`, `"stops": [{"id": "A", "platforms": 1, "clearance": 60}]`, "stand there at"},
		{plan.SymmetryFault, `"lines": [{"symmetry": 8.5}]`, `"lines": [{"symmetry": 8}]`, "no backward trip mirrors 2/forward/1"},
	} {
		for _, fields := range []string{c.met, c.broken} {
			l, p := shuttle(t)
			if err := json.Unmarshal([]byte("{"+fields+"}"), l); err != nil {
				t.Fatal(err)
			}
			faults := plan.Verify(l, p)
			named := slices.ContainsFunc(faults, func(f plan.Fault) bool { return f.Kind == c.kind && strings.Contains(f.Message, c.want) })
			if fields == c.met && len(faults) > 0 || fields == c.broken && !named || !c.kind.Timetable() {
				t.Errorf("%s: got %q", fields, faults)
			}
		}
	}
}

func TestVerifyNearMeasuresRoundTheClock(t *testing.T) {
	l, p := shuttle(t)
	_, today := shuttle(t)
	*today.Trips[0].Calls[0].Departure, *today.Trips[0].Calls[1].Arrival = 2, 22 // 17 later
	for want, near := range map[string]plan.Near{
		"":                          {MaxShift: new(17), MaxChanged: new(1)},
		"2/forward/1 moves by 17":   {MaxShift: new(16)},
		"there are 1: 2":            {MaxChanged: new(0)},
		"line 2 is frozen":          {Frozen: []string{"2"}},
		`frozen line "3" is not in`: {Frozen: []string{"3"}},
	} {
		faults := plan.VerifyNear(l, today.Trips, p, near)
		if len(faults) != min(len(want), 1) || want != "" && !strings.Contains(faults[0].Message, want) {
			t.Errorf("got %q, want %q", faults, want)
		}
	}
	if faults := plan.VerifyNear(l, today.Trips[:1], p, plan.Near{MaxShift: new(30)}); len(faults) != 1 || faults[0].Kind != plan.StructureFault {
		t.Errorf("with a trip missing today: got %q", faults)
	}
	l.Lines[0].Empty = true
	if faults := plan.VerifyNear(l, nil, p, plan.Near{MaxShift: new(0)}); len(faults) > 0 {
		t.Errorf("an empty line is compared: %q", faults)
	}
}

// requireAtRandom adds one requirement of each of the seven kinds, where the line plan allows it.
func requireAtRandom(rng *rand.Rand, l *lineplan.LinePlan, p *plan.Plan) {
	name := func(trip plan.Trip) string {
		return []string{trip.ID, trip.Line + "/" + string(trip.Direction)}[rng.IntN(2)]
	}
	anyTrip := func() plan.Trip { return p.Trips[rng.IntN(len(p.Trips))] }
	trip := anyTrip()
	stop := trip.Calls[rng.IntN(len(trip.Calls))].Stop
	var arriving, leaving []string
	for _, trip := range p.Trips {
		for _, call := range trip.Calls {
			if call.Stop == stop && call.Arrival != nil {
				arriving = append(arriving, name(trip))
			}
			if call.Stop == stop && call.Departure != nil {
				leaving = append(leaving, name(trip))
			}
		}
	}
	pick := func(names []string) string { return names[rng.IntN(len(names))] }
	low := rng.IntN(3*l.Period) - l.Period
	window := lineplan.Duration{Min: low, Max: low + rng.IntN(l.Period)}
	l.FixedTimes = [][]lineplan.FixedTime{
		{{Trips: pick(leaving), Stop: stop, Departure: &window}}, {{Trips: pick(arriving), Stop: stop, Arrival: &window}},
	}[rng.IntN(2)]
	l.Connections = []lineplan.Connection{{Stop: stop, From: pick(arriving), To: pick(leaving), Wait: window}}
	l.Intervals = []lineplan.Interval{{Stop: stop, Trips: []string{pick(leaving), pick(leaving)}, AtLeast: rng.IntN(l.Period)}}
	next := []string{name(anyTrip()), name(anyTrip())}
	l.Turns = [][]lineplan.Turn{{{From: name(trip), Only: next}}, {{From: name(trip), Never: next}}}[rng.IntN(2)]
	l.Stops = append(slices.DeleteFunc(l.Stops, func(s lineplan.Stop) bool { return s.ID == stop }),
		lineplan.Stop{ID: stop, MaxTurn: new(rng.IntN(2 * l.Period)), Platforms: new(rng.IntN(4)), Turnaround: new(rng.IntN(l.Period + 2))})
	if line := &l.Lines[0]; !line.OneWay && (len(line.Backward) == 0 || len(line.Backward) == len(line.Forward)) {
		back := p.Trips[max(line.Frequency, 1)].Calls
		line.Symmetry = new(float64(*p.Trips[0].Calls[0].Departure+*back[len(back)-1].Arrival) / 2)
	}
}

// brokenKinds prints, for each pair on standard input, the kinds of requirement that the outside checker finds broken.
const brokenKinds = `
import json, sys
sys.path.insert(0, sys.argv[1])
from check_plan import LinePlan, turns, time_faults, turn_faults
words = {"mirror": "symmetry", " has no ": "fixed_time", "connect": "connection", "apart": "interval", "may not": "turn", " stands ": "max_turn", "vehicles": "platforms"}
kinds = []
for doc, plan in json.load(sys.stdin):
    by_id = {t["id"]: t for t in plan["trips"]}
    made = [t for c in plan["circulations"] for t in turns(LinePlan(doc), c, by_id)]
    found = [*time_faults(doc, plan["trips"]), *turn_faults(doc, plan["trips"], made)]
    kinds.append(sorted({next(words[w] for w in words if w in f) for f in found}))
print(json.dumps(kinds))`

func TestAssessAgreesWithTheOutsideChecker(t *testing.T) {
	tools := testplan.Shared(t, "tools")
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("needs python3")
	}
	rng := rand.New(rand.NewPCG(3, 3))
	var pairs []string
	var ours [][]plan.FaultKind
	met, broken := map[plan.FaultKind]int{}, map[plan.FaultKind]int{}
	for i := range 1500 {
		l := testplan.Random(rng, testplan.Shape{Lines: 1 + i%3, Period: 5 + i%11, MaxFrequency: 3, MaxLegs: 3})
		p := randomPlan(rng, l)
		requireAtRandom(rng, l, p)
		findings, err := plan.Assess(l, p)
		var text strings.Builder
		if err != nil || lineplan.Write(&text, l) != nil {
			t.Fatal(err)
		}
		var kinds []plan.FaultKind
		for _, finding := range findings {
			if finding.Met {
				met[finding.Kind]++
			} else {
				broken[finding.Kind]++
				kinds = append(kinds, finding.Kind)
			}
		}
		slices.Sort(kinds)
		pairs, ours = append(pairs, "["+text.String()+","+written(t, p)+"]"), append(ours, kinds)
	}
	checker := exec.CommandContext(t.Context(), "python3", "-B", "-c", brokenKinds, tools)
	checker.Stdin = strings.NewReader("[" + strings.Join(pairs, ",") + "]")
	out, err := checker.CombinedOutput()
	var theirs [][]plan.FaultKind
	if err != nil || json.Unmarshal(out, &theirs) != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for i := range ours {
		if !slices.Equal(ours[i], theirs[i]) {
			t.Fatalf("the checker finds %q broken, and Assess %q, for\n%s", theirs[i], ours[i], pairs[i])
		}
	}
	for kind := range broken {
		if len(broken) != 7 || min(met[kind], broken[kind]) < 30 {
			t.Errorf("too few of %s: %v are met and %v broken", kind, met, broken)
		}
	}
}
