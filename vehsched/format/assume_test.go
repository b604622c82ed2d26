package format_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// randomRows fills a few tables as a planner might who picks from the drop-down lists without a thought.
func randomRows(rng *rand.Rand, names map[assume.List][]string) *assume.Set {
	choices := map[assume.Kind][]string{
		assume.Text: {"N", "M"}, assume.Minutes: {"0", "1", "2.5", "7", "30"}, assume.MinutesRange: {"4", "3..9"}, assume.Number: {"10"},
		assume.Count: {"1", "2", "4"}, assume.YesNo: {"yes", "no"},
	}
	var grids []assume.Grid
	for range 1 + rng.IntN(3) {
		table := assume.Tables()[rng.IntN(9)]
		grid := assume.Grid{Table: table.Name}
		for range 1 + rng.IntN(3) {
			cells := make([]string, len(table.Columns))
			for i, column := range table.Columns {
				from := choices[column.Kind]
				if column.List != "" {
					from = names[column.List]
				}
				rare := column.Kind == assume.Text && column.List == "" || table.Name == "new_lines" && column.Name != "run"
				if len(from) > 0 && (column.Required || !rare && rng.IntN(3) > 0) {
					cells[i] = from[rng.IntN(len(from))]
				}
			}
			if table.Name == "new_lines" {
				cells[0] = "N"
			}
			grid.Rows = append(grid.Rows, cells)
		}
		grids = append(grids, grid)
	}
	set, _ := assume.FromCells("", grids) // applying gives its faults again
	return set
}

func problemOf(p *assume.Applied) string {
	m := model.New(p.LinePlan)
	return fmt.Sprint(m.Stops, m.Tracks, m.Terminals, m.Routes, m.Requirements, p.Near.Frozen, p.Near.LineShifts)
}

func TestAnyRowsOverAnyFormatCanBeCountedAndGivenBack(t *testing.T) {
	for _, name := range []string{"netzgrafik-small.json", "gtfs-town", "timpasslib-small"} {
		in := formattest.Read(t, testplan.Testdata(t, name), format.Options{})
		_, plain, err := in.Assume(t.Context(), nil, assume.Period{})
		if err != nil {
			t.Fatal(err)
		}
		applicable := 0
		for seed := range uint64(200) {
			rows := randomRows(rand.New(rand.NewPCG(seed, 5)), plain.Names())
			run := assume.Period{Keep: keep.All()[:10*(seed%2)]}
			under, applied, err := in.Assume(t.Context(), rows, run)
			if err != nil {
				continue
			}
			applicable++
			if _, err := vehsched.Keep(t.Context(), under.LinePlan, applied.Today); err != nil && len(under.Timetable) > 0 {
				t.Fatalf("%s, seed %d: %v\n%v", name, seed, err, rows.Words())
			}
			if _, err := vehsched.Count(t.Context(), under.LinePlan, under.Timetable); err != nil && len(under.Timetable) > 0 {
				t.Fatalf("%s, seed %d: %v\n%v", name, seed, err, rows.Words())
			}
			_, again, err := in.Assume(t.Context(), applied.Assumptions(), run)
			if err != nil || problemOf(again) != problemOf(applied) {
				t.Errorf("%s, seed %d: %v\n%v\nis written as\n%v", name, seed, err, rows.Words(), applied.Assumptions().Words())
			}
		}
		if applicable < 30 || !reflect.DeepEqual(in, formattest.Read(t, testplan.Testdata(t, name), format.Options{})) {
			t.Errorf("%s: %d sets could be applied, or the input has changed", name, applicable)
		}
	}
}
