package search

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// fixed is LinVehToTim by implicit hitting sets. Every conflict among the
// cycles asks for a vehicle more on one of them; the cheapest way to meet all
// conflicts so far is a bound, and the next numbers to try.
type fixed struct {
	Result
	options    Options
	model      *model.Model
	timetabler *timetable.Timetabler
	trial      *timetable.Cycles
	least      []int // by cycle: the vehicles that its least time needs
	vehicles   []int
	// conflicts is the hitting-set problem. A column says that a cycle has more than some number of vehicles.
	conflicts lp.Problem
	columns   map[excess]int
	owners    []int // by column: its cycle
	extraWork int64
}

type excess struct{ cycle, vehicles int }

// First finds any timetable for cycles of trips, which is also the quickest way
// to learn that there is none. The result's bound holds for these cycles only.
func First(ctx context.Context, m *model.Model, cycles [][]int, options Options) Result {
	return newFixed(ctx, m, cycles, options).Result
}

func newFixed(ctx context.Context, m *model.Model, cycles [][]int, options Options) *fixed {
	f := &fixed{options: options, model: m, timetabler: timetable.New(network.New(m)), columns: map[excess]int{}}
	for _, cycle := range cycles {
		f.least = append(f.least, m.LeastVehicles(cycle))
		f.Bound += f.least[len(f.least)-1]
	}
	f.conflicts.Offset, f.vehicles = float64(f.Bound), slices.Clone(f.least)
	opening := f.timetabler.Any(options.hint(f.timetabler.Net, cycles))
	times, status := opening.Search(ctx, options.WorkLimit)
	f.Infeasible, f.extraWork = status == exact.Infeasible, opening.Work()
	switch {
	case status != exact.Feasible:
	case f.timetabler.Net.Conditional():
		f.openWithTurns(ctx, cycles, times)
	default:
		f.offer(&model.Schedule{Times: times, Next: model.NextOf(cycles, len(m.Trips))})
	}
	return f
}

// openWithTurns looks for times at which the cycles' own turns keep the terminals' conditions.
func (f *fixed) openWithTurns(ctx context.Context, cycles [][]int, times model.Times) {
	trial := f.timetabler.Cycles(ctx, cycles, false, f.timetabler.Net.NodeTimes(times))
	if trial == nil {
		return
	}
	_, status := trial.Try(ctx, f.options.WorkLimit, slices.Repeat([]int{timetable.Unlimited}, len(cycles)))
	if status == exact.Feasible {
		f.offer(trial.Schedule())
	}
	f.Unfit, f.extraWork = status == exact.Infeasible, f.extraWork+trial.Work()
}

// Fixed is First, and then goes on to the timetable with the fewest vehicles.
func Fixed(ctx context.Context, m *model.Model, cycles [][]int, options Options) Result {
	f := newFixed(ctx, m, cycles, options)
	if f.Schedule == nil {
		return f.Result
	}
	f.trial = f.timetabler.Cycles(ctx, cycles, false, f.timetabler.Net.NodeTimes(f.Schedule.Times))
	if f.trial == nil {
		return f.Result
	}
	for patience := int64(5 * firstRound); f.Vehicles > f.Bound && f.running(ctx); patience += patience / 8 {
		f.relaxUntilFeasible(ctx, patience)
		f.hit(ctx, patience)
		f.tighten(ctx, cycles, patience)
	}
	return f.Result
}

func (f *fixed) running(ctx context.Context) bool {
	return ctx.Err() == nil && (f.options.WorkLimit == 0 || f.trial.Work()+f.extraWork < f.options.WorkLimit)
}

func (f *fixed) offer(s *model.Schedule) {
	if vehicles := f.model.Vehicles(s); f.Schedule == nil || vehicles < f.Vehicles {
		f.Schedule, f.Vehicles = s, vehicles
		f.options.report(f.Result)
	}
}

// relaxUntilFeasible adds a vehicle for each conflict, and ever more for trials
// that take too long, until there is a timetable or it would be no better.
func (f *fixed) relaxUntilFeasible(ctx context.Context, patience int64) {
	for stride := 1; sum(f.vehicles) < f.Vehicles && f.running(ctx); {
		core, status := f.trial.Try(ctx, patience, f.vehicles)
		more := 1
		switch status {
		case exact.Feasible:
			f.offer(f.trial.Schedule())
			return
		case exact.Infeasible:
			core = f.trial.Shrink(ctx, patience/8, f.vehicles, core)
			f.addConflict(core)
		default:
			core, more, stride = f.trial.Suspects(f.vehicles), 1+stride/4, stride+1+stride/4
		}
		if len(core) == 0 {
			return
		}
		f.vehicles[slices.MaxFunc(core, func(a, b int) int { return f.blame(a) - f.blame(b) })] += more
	}
}

// tighten takes vehicles from the best schedule's cycles, one cycle at a time.
// It is what improves the plan where the conflicts are too hard to find.
func (f *fixed) tighten(ctx context.Context, cycles [][]int, patience int64) {
	used := make([]int, len(cycles))
	for index := range cycles {
		for stride := 1; f.Vehicles > f.Bound && f.running(ctx); stride *= 2 {
			for i, cycle := range cycles {
				used[i] = f.model.CycleVehicles(f.Schedule.Times, cycle)
			}
			if f.extraWork += int64(len(f.model.Trips)); used[index] == f.least[index] {
				break
			}
			used[index] = max(f.least[index], used[index]-stride)
			if _, status := f.trial.Try(ctx, patience, used); status != exact.Feasible {
				break
			}
			f.offer(f.trial.Schedule())
		}
	}
}

// blame counts the conflicts that a vehicle more on a cycle would meet.
func (f *fixed) blame(cycle int) int {
	column, known := f.columns[excess{cycle, f.vehicles[cycle]}]
	count := 0
	for _, row := range f.conflicts.Rows {
		if known && slices.Contains(row.Terms, lp.Term{Column: column, Value: 1}) {
			count++
		}
	}
	return count
}

func (f *fixed) addConflict(core []int) {
	row := lp.Row{Lower: 1, Upper: math.Inf(1)}
	for _, cycle := range core {
		row.Terms = append(row.Terms, lp.Term{Column: f.column(cycle, f.vehicles[cycle]), Value: 1})
	}
	f.conflicts.Rows = append(f.conflicts.Rows, row)
}

func (f *fixed) column(cycle, vehicles int) int {
	column, known := f.columns[excess{cycle, vehicles}]
	if known {
		return column
	}
	column = len(f.owners)
	f.columns[excess{cycle, vehicles}], f.owners = column, append(f.owners, cycle)
	f.conflicts.Columns = append(f.conflicts.Columns, lp.Column{Cost: 1, Upper: 1, Integer: true})
	if vehicles > f.least[cycle] {
		implies := []lp.Term{{Column: f.column(cycle, vehicles-1), Value: 1}, {Column: column, Value: -1}}
		f.conflicts.Rows = append(f.conflicts.Rows, lp.Row{Upper: math.Inf(1), Terms: implies})
	}
	return column
}

// hit sets the vehicles to the fewest that meet all conflicts.
func (f *fixed) hit(ctx context.Context, work int64) {
	copy(f.vehicles, f.least)
	if len(f.owners) == 0 {
		return
	}
	result, err := bnb.Solve(ctx, &f.conflicts, bnb.Options{Engine: lp.Sparse, WorkLimit: work})
	if f.extraWork += result.Work; err != nil {
		return
	}
	for column, value := range result.X {
		f.vehicles[f.owners[column]] += int(value)
	}
	if bound := math.Ceil(result.Bound - 1e-6); bound > float64(f.Bound) && result.Status != bnb.Infeasible {
		f.Bound = int(bound)
		f.options.report(f.Result)
	}
}
