package assume

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func textOf(t *testing.T, l *lineplan.LinePlan) string {
	t.Helper()
	var text bytes.Buffer
	if err := lineplan.Write(&text, l); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func linePlanOf(t *testing.T, text string) *lineplan.LinePlan {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// trial is a random line plan, on which rows are set against an edit by hand.
type trial struct {
	*rand.Rand
	m    *model.Model // as given
	rows Set
	l    *lineplan.LinePlan // the edited copy
}

func (c *trial) route() (int, model.Route) {
	index := c.IntN(len(c.m.Routes))
	return index, c.m.Routes[index]
}

// minutes draws a time, as a row has it and as the line plan does.
func (c *trial) minutes(below int) (*float64, int) {
	units := c.IntN(below)
	return new(float64(units) * c.l.Unit().Minutes()), units
}

func (c *trial) stop(id string) *lineplan.Stop {
	return (&periodApplier{l: c.l}).stopEntry(id)
}

// byHand has a way to draw rows for each table, with the edit of the line plan that they stand for.
var byHand = map[string]func(*trial){
	"default turnaround": func(c *trial) {
		minutes, units := c.minutes(c.l.Period)
		c.rows.Turnarounds = []Turnaround{{Minutes: minutes}}
		c.l.Defaults.Turnaround = units
	},
	"turnarounds": func(c *trial) {
		index, route := c.route()
		line, stop := c.m.LineID(index), endOf(c.m, route)
		atStop, stopUnits := c.minutes(c.l.Period)
		ofBoth, bothUnits := c.minutes(c.l.Period)
		c.rows.Turnarounds = []Turnaround{{Stop: stop, Minutes: atStop}, {Line: line, Stop: stop, Minutes: ofBoth}, {Line: line, Percent: new(30.0)}}
		for other, r := range c.m.Routes {
			own := model.TurnaroundAfter(&c.l.Lines[r.Line], r.Direction)
			switch sameLine, sameStop := c.m.LineID(other) == line, endOf(c.m, r) == stop; {
			case sameLine && sameStop:
				*own = &bothUnits
			case sameStop:
				*own = &stopUnits
			case sameLine:
				*own = new(model.CeilDiv(3*(r.MinTime-r.Turnaround), 10))
			}
		}
	},
	"lines": func(c *trial) {
		for i := range c.l.Lines {
			if !c.l.Lines[i].OneWay && c.IntN(2) == 0 {
				c.l.Lines[i].Fleet = "apart"
				c.rows.Lines = append(c.rows.Lines, Line{Line: c.l.Lines[i].ID, Group: "apart"})
			}
		}
	},
	"empty_runs": func(c *trial) {
		there, back := c.m.Stops[0].ID, c.m.Stops[1].ID
		run := func(id, from, to string, time int) lineplan.Line {
			return lineplan.Line{ID: id, Fleet: "extra", OneWay: true, Spacing: lineplan.Free,
				Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: time, Max: time}}}}
		}
		minutes, units := c.minutes(2 * c.l.Period)
		c.rows.NewLines = []NewLine{{ID: "out", Fleet: "extra", OneWay: new(true), Forward: []Call{{Stop: there}, {Stop: back, Run: &Range{3, 3}}}}}
		c.rows.EmptyRuns = []EmptyRun{{From: there, To: back, Minutes: minutes}}
		out := run("out", there, back, int(3/c.l.Unit().Minutes()))
		home := run("home", back, there, max(units, 1))
		home.Forward[1].Track = "own"
		c.l.Lines = append(c.l.Lines, out, home)
		home.Turnaround = &model.New(c.l).Routes[len(c.m.Routes)].Turnaround
		c.l.Lines[len(c.l.Lines)-1] = home
		c.l.Tracks = append(c.l.Tracks, lineplan.Track{ID: "own", From: back, To: there, Headway: new(0), Overtaking: new(true)})
	},
	"tracks": func(c *trial) {
		_, route := c.route()
		track := c.m.Tracks[route.Legs[0].Track]
		minutes, units := c.minutes(3)
		edited := lineplan.Track{
			ID: track.ID, From: c.m.Stops[track.From].ID, To: c.m.Stops[track.To].ID,
			Single: c.IntN(2) == 0, Headway: &units, Overtaking: new(c.IntN(2) == 0),
		}
		if c.l.Lines[route.Line].Empty {
			return
		}
		c.rows.Tracks = []Track{{From: edited.To, To: edited.From, ID: track.ID, Single: &edited.Single, Headway: minutes, Overtaking: edited.Overtaking}}
		c.l.Tracks = append(slices.DeleteFunc(c.l.Tracks, func(entry lineplan.Track) bool {
			return sectionOf(entry.From, entry.To, entry.ID) == sectionOf(edited.From, edited.To, edited.ID)
		}), edited)
	},
	"stops": func(c *trial) {
		_, route := c.route()
		minutes, units := c.minutes(2 * c.l.Period)
		stop := c.stop(endOf(c.m, route))
		stop.Platforms = new(1 + c.IntN(3))
		stop.MaxTurn = &units
		c.rows.Stops = []Stop{{Stop: stop.ID, Platforms: stop.Platforms, MaxTurn: minutes}}
	},
	"connections": func(c *trial) {
		from, route := c.route()
		to := slices.IndexFunc(c.m.Routes, func(r model.Route) bool { return r.From == route.To })
		minutes, units := c.minutes(c.l.Period)
		wanted := lineplan.Connection{Stop: endOf(c.m, route), From: c.m.RouteName(from), To: c.m.RouteName(to), Wait: lineplan.Duration{Min: units, Max: units}}
		c.rows.Connections = []Connection{{Stop: wanted.Stop, From: wanted.From, To: wanted.To, Least: minutes, Most: minutes}}
		c.l.Connections = append(c.l.Connections, wanted)
	},
	"turns": func(c *trial) {
		from := c.IntN(len(c.m.Trips))
		to := slices.IndexFunc(c.m.Trips, func(trip model.Trip) bool { return c.m.Routes[trip.Route].From == c.m.RouteOf(from).To })
		turn := lineplan.Turn{From: c.m.TripID(from), Only: []string{c.m.TripID(to)}}
		c.rows.Turns = []Turn{{From: turn.From, To: turn.Only[0]}}
		if c.IntN(2) == 0 {
			turn = lineplan.Turn{From: turn.From, Never: turn.Only}
			c.rows.Turns[0].Keep = new(false)
		}
		c.l.Turns = append(c.l.Turns, turn)
	},
	"edits": func(c *trial) {
		index := c.IntN(len(c.l.Lines))
		line := &c.l.Lines[index]
		minutes, units := c.minutes(c.l.Period)
		row := Edit{Line: line.ID}
		switch {
		case c.IntN(3) == 0 && len(c.l.Lines) > 1:
			row.Drop = new(true)
			c.l.Lines = slices.Delete(c.l.Lines, index, index+1)
		case len(line.Forward) == 2 && len(line.Backward) <= 2:
			row.Minutes = minutes
			for _, call := range slices.Concat(line.Forward, line.Backward) {
				if call.Run != nil {
					*call.Run = lineplan.Duration{Min: call.Run.Min + units, Max: call.Run.Max + units}
				}
			}
		default:
			line.Frequency = 1 + c.IntN(2)
			row.Frequency = &line.Frequency
		}
		c.rows.Edits = []Edit{row}
	},
	"new_lines": func(c *trial) {
		from, to := c.m.Stops[0].ID, c.m.Stops[len(c.m.Stops)-1].ID
		minutes, units := c.minutes(c.l.Period)
		unit := c.l.Unit().Minutes()
		fleet := c.l.Lines[0].Fleet
		c.rows.NewLines = []NewLine{{ID: "new", Fleet: fleet, Forward: []Call{{Stop: from}, {Stop: to, Run: &Range{*minutes + unit, *minutes + 2*unit}}}}}
		c.l.Lines = append(c.l.Lines, lineplan.Line{
			ID: "new", Fleet: fleet, Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: units + 1, Max: units + 2}}},
		})
	},
}

// optimum is the fewest vehicles, 0 without a plan, or -1 if that was not settled.
func optimum(t *testing.T, l *lineplan.LinePlan, options vehsched.Options) int {
	t.Helper()
	options.Threads = 1
	options.Effort = 3
	p, err := vehsched.Solve(t.Context(), l, options)
	switch {
	case err != nil || p.Status == plan.Infeasible:
		return 0
	case p.Status == plan.Optimal:
		return p.Vehicles
	}
	return -1
}

func TestEachTableGivesTheOptimumOfTheSameEditByHand(t *testing.T) {
	const rounds = 25
	for name, edit := range byHand {
		t.Run(name, func(t *testing.T) {
			mattered := 0
			for seed := range uint64(rounds) {
				rng := rand.New(rand.NewPCG(seed, 16))
				given := testplan.Random(rng, testplan.Shape{})
				given.UnitSeconds = []int{60, 30}[seed%2]
				before := textOf(t, given)
				c := &trial{Rand: rng, m: model.New(given), l: linePlanOf(t, before)}
				edit(c)
				got := 0
				applied, err := c.rows.Apply(t.Context(), Period{LinePlan: given})
				if err == nil {
					got = optimum(t, applied.LinePlan, vehsched.Options{})
				}
				want := optimum(t, c.l, vehsched.Options{})
				if got != want && min(got, want) >= 0 {
					t.Fatalf("seed %d: %d vehicles (%v), and %d by hand, for\n%s\nover\n%s", seed, got, err, want, written(t, &c.rows), before)
				}
				if textOf(t, given) != before {
					t.Fatalf("seed %d: the input was changed", seed)
				}
				if want >= 0 && want != optimum(t, given, vehsched.Options{}) {
					mattered++
				}
			}
			if mattered == 0 {
				t.Error("the rows never changed the optimum")
			}
		})
	}
}

// problemOf words all that a solver is told, whichever way the line plan says it.
func problemOf(p *Applied) string {
	m := model.New(p.LinePlan)
	return fmt.Sprint(m.Stops, m.Tracks, m.Terminals, m.Routes, m.Requirements, p.Near.Frozen, p.Near.LineShifts, p.RestsOn())
}

func TestWhatIsWrittenChangesNothingWhenItIsGivenBack(t *testing.T) {
	names := slices.Sorted(maps.Keys(byHand))
	checked := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m, today := testplan.Planted(rng, testplan.Shape{}, 3, []model.Kind{model.Connection, model.OnlyTurn, model.NeverTurn, model.MaxTurn})
		run := Period{LinePlan: m.Source, Today: vehsched.Today{Trips: m.Plan(today, plan.Rule{}, 0).Trips}}
		if seed%3 > 0 {
			run.Keep = keep.All()
		}
		c := &trial{Rand: rng, m: m, l: linePlanOf(t, textOf(t, m.Source))}
		for range seed % 4 {
			byHand[names[rng.IntN(len(names))]](c)
			c.l = linePlanOf(t, textOf(t, m.Source))
		}
		first, err := c.rows.Apply(t.Context(), run)
		if err != nil {
			continue
		}
		checked++
		file := written(t, first.Assumptions())
		second, err := mustRead(t, file).Apply(t.Context(), run)
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, file)
		}
		if problemOf(first) != problemOf(second) {
			t.Fatalf("seed %d:\n%s\nbecomes\n%s\nwith\n%s\nfrom\n%s", seed, textOf(t, first.LinePlan), textOf(t, second.LinePlan), file, written(t, &c.rows))
		}
		if warnings := notice.Texts(notice.Warning, second.Notices); c.rows.IsEmpty() && len(warnings) > 0 {
			t.Fatalf("seed %d: %q for\n%s", seed, warnings, file)
		}
	}
	if checked < 200 {
		t.Errorf("only %d were checked", checked)
	}
}

func TestPlainTurnaroundsAreTheSameTurnarounds(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 3))
		m := model.New(testplan.Random(rng, testplan.Shape{}))
		m = model.New(m.WithTurnarounds(map[int]int{rng.IntN(len(m.Routes)): rng.IntN(6)}))
		plain := m.WithPlainTurnarounds()
		if got := model.New(plain); fmt.Sprint(got.Routes) != fmt.Sprint(m.Routes) {
			t.Fatalf("seed %d:\n%s\nbecomes\n%s", seed, textOf(t, m.Source), textOf(t, plain))
		}
	}
}

const junction = `{"period": 60, "defaults": {"dwell": 1},
	"stops": [{"id": "A", "name": "Aston"}, {"id": "B", "name": "Bridge"}, {"id": "C", "name": "Castle"}, {"id": "D", "name": "Dale"}],
	"lines": [
		{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": 10}, {"stop": "C", "run": 15}]},
		{"id": "2", "name": "Dale line", "forward": [{"stop": "B"}, {"stop": "D", "run": 20}]}]}`

// atJunction has line 2 leave Bridge 4 minutes after line 1 arrives there.
func atJunction(t *testing.T, kept ...keep.Quality) Period {
	t.Helper()
	m := model.New(linePlanOf(t, junction))
	times := model.Times{{0, 10, 11, 26}, {30, 45, 46, 56}, {14, 34}, {46, 66}}
	trips := m.Plan(&model.Schedule{Times: times, Next: []int{1, 0, 3, 2}}, plan.Rule{}, 0).Trips
	return Period{LinePlan: m.Source, Today: vehsched.Today{Trips: trips}, Keep: kept}
}

func mustApply(t *testing.T, rows string, p Period) *Applied {
	t.Helper()
	applied, err := mustRead(t, rows).Apply(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return applied
}

func turnaroundsOf(p *Applied) []int {
	return mapped(model.New(p.LinePlan).Routes, func(route model.Route) int { return route.Turnaround })
}

func TestARowOverrulesJustTheLayoverThatItNames(t *testing.T) {
	for rows, want := range map[string][]int{
		`{}`:                                {4, 4, 10, 8},
		`{"turnarounds": [{"minutes": 0}]}`: {4, 4, 10, 8},
		`{"turnarounds": [{"minutes": 2}]}`: {2, 2, 2, 2},
		`{"turnarounds": [{"stop": "dale", "minutes": 1.5}]}`:                         {4, 4, 2, 8},
		`{"turnarounds": [{"minutes": 3, "percent": 15}]}`:                            {4, 4, 3, 3},
		`{"turnarounds": [{"line": "1", "minutes": 9}, {"stop": "A", "minutes": 1}]}`: {9, 9, 10, 8},
	} {
		if got := turnaroundsOf(mustApply(t, rows, atJunction(t, keep.Layovers))); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", rows, got, want)
		}
	}
}

func TestAKeptConnectionIsChangedOrGivenUp(t *testing.T) {
	for rows, want := range map[string]string{
		`{}`: "[{B 1/forward 2/forward {2 10}}]",
		`{"connections": [{"stop": "Bridge", "from": "1", "to": "Dale line", "most": 20}]}`:     "[{B 1/forward 2/forward {2 20}}]",
		`{"connections": [{"stop": "B", "from": "1/forward", "to": "2", "keep": false}]}`:       "[]",
		`{"connections": [{"stop": "B", "from": "2/backward", "to": "1/forward", "least": 3}]}`: "[{B 1/forward 2/forward {2 10}} {B 2/backward 1/forward {3 10}}]",
		`{"edits": [{"line": "2", "frequency": 2}]}`:                                            "[]",
	} {
		run := atJunction(t, keep.Connections)
		run.Today.ShortChange = new(4)
		if got := fmt.Sprint(mustApply(t, rows, run).LinePlan.Connections); got != want {
			t.Errorf("%s gives %s, want %s", rows, got, want)
		}
	}
}

func TestEditedAndNewLinesAreFreeOfToday(t *testing.T) {
	run := atJunction(t, keep.Layovers)
	run.Near.MaxChanged = new(0)
	applied := mustApply(t, `{"edits": [{"line": "2", "frequency": 2, "minutes": -10}], "tracks": [{"from": "A", "to": "C", "headway": 5}],
		"new_lines": [{"id": "3", "forward": [{"stop": "Aston"}, {"stop": "Castle"}]}]}`, run)
	p, err := vehsched.Solve(t.Context(), applied.LinePlan, vehsched.Options{Today: applied.Today.Trips, Near: applied.Near, Threads: 1, Effort: 5})
	if err != nil || p.Status != plan.Optimal || p.Vehicles != 5 {
		t.Fatalf("%+v, %v", p, err)
	}
	if calls := applied.LinePlan.Lines[2].Forward; len(calls) != 3 || !calls[1].Pass || calls[2].Run.Min != 15 {
		t.Errorf("the new line does not follow today's: %s", textOf(t, applied.LinePlan))
	}
	if len(applied.LinePlan.Tracks) != 2 || *p.Trips[1].Calls[0].Departure != 30 {
		t.Errorf("tracks %+v, and line 1 runs %+v", applied.LinePlan.Tracks, p.Trips[1])
	}
}

func TestALineMovesNoFurtherThanItsOwnLimit(t *testing.T) {
	// Line 1 needs one vehicle again only if its return leaves 2 minutes later.
	const longer = `"turnarounds": [{"line": "1", "stop": "C", "minutes": 6}]`
	for rows, want := range map[string]int{
		`[]`: 3, `[{"line": "1", "max_shift": 1}]`: 2, `[{"line": "1", "max_shift": 5, "frozen": true}]`: 3, `[{"line": "2", "max_shift": 5}]`: 3,
	} {
		run := atJunction(t)
		run.Near.MaxShift = new(0)
		applied := mustApply(t, `{`+longer+`, "lines": `+rows+`}`, run)
		if got := optimum(t, applied.LinePlan, vehsched.Options{Today: applied.Today.Trips, Near: applied.Near}); got != want {
			t.Errorf("%s needs %d vehicles, want %d", rows, got, want)
		}
	}
}

func TestUnknownNamesComeWithTheFaultsOfTheFile(t *testing.T) {
	set, _ := Read("a.json", strings.NewReader(`{"turnarounds": [{"stop": "Briddge", "minutes": 1}, {"minutes": "x"}],
		"turns": [{"from": "1/forward/2", "to": "2"}, {"from": "1/forward", "to": "2"}],
		"edits": [{"line": "1", "minutes": -30}],
		"new_lines": [{"id": "1", "forward": [{"stop": "A"}, {"stop": "B"}]}, {"id": "3", "forward": [{"stop": "A"}, {"stop": "D"}, {"stop": "Castel", "run": 1}]}]}`))
	_, err := set.Apply(t.Context(), atJunction(t))
	wantFaults(t, err,
		`a.json: turnarounds, row 1, column stop: no stop has the ID or name "Briddge"; did you mean "Bridge"?`,
		`a.json: turnarounds, row 2, column minutes: expected a number of minutes, found "x"`,
		`a.json: turns, row 1, column from: there is no trip "1/forward/2": the line has frequency 1`,
		`a.json: turns, row 2, column to: 2 does not start where 1/forward ends, or is in another group`,
		`a.json: edits, row 1, column minutes: the line's runs cannot lose more than 23 min`,
		`a.json: new_lines, row 1, column id: the input has a line "1" already`,
		`a.json: new_lines, row 2, column stop: no stop has the ID or name "Castel", and a new one needs a row in stops; did you mean "Castle"?`,
		`a.json: new_lines, row 2, column run: it is missing, and no line runs from A to D today`)
}

func TestRowsWithoutEffectAreNamed(t *testing.T) {
	applied := mustApply(t, `{"turnarounds": [{"line": "1", "stop": "B", "minutes": 1}, {"from": "07:00", "minutes": 1}, {"line": "2", "minutes": 5}, {"stop": "D", "minutes": 1}],
		"tracks": [{"from": "A", "to": "D", "single": true}], "connections": [{"stop": "B", "from": "1", "to": "2", "keep": false}],
		"empty_runs": [{"from": "A", "to": "D", "minutes": 5}], "depots": [{"id": "North"}]}`, atJunction(t))
	want := []string{
		"turnarounds, row 1: the row has no effect: no trip turns there", "turnarounds, row 2: a row with a time of day has no bearing",
		"turnarounds, row 4: the row has no effect: row 3 names as much", "empty_runs, row 1: the row has no effect", "tracks, row 1: the row has no effect",
		"connections, row 1: the row has no effect", "depots: the table has no bearing",
	}
	got := notice.Texts(notice.Warning, applied.Notices)
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestMoreRowsOverruleThoseThatNameTheSameInOtherWords(t *testing.T) {
	applied := mustApply(t, `{"turnarounds": [{"line": "Dale line", "stop": "Dale", "minutes": 9}], "lines": [{"line": "1", "group": "a"}]}`, atJunction(t))
	more := mustRead(t, `{"turnarounds": [{"line": "2", "stop": "D", "minutes": 8}], "lines": [{"line": "1", "frozen": true}]}`)
	merged := applied.With(more)
	got := fmt.Sprint(merged.Words())
	if want := "[Turnarounds, 2 at D: turnaround 8 min Lines, 1: group a, frozen]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	got = fmt.Sprint(Diff(more, merged))
	if want := "[{Lines 1 [frozen group a, frozen]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
