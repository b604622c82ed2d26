package milp

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// The limits keep a model, with its search, under about a gigabyte.
const (
	maxPairs = 300_000 // of trips that share a track, a stop with a headway, a requirement or a terminal
	maxSets  = 200_000
	maxTerms = 3_000_000
)

// ErrTooLarge says that a model was not built.
var ErrTooLarge = errors.New("the model is too large to write down")

// turn is a pair of trips that one vehicle may run in a row.
type turn struct{ trip, next int }

// formulation is a model with the meaning of its columns. They start with the
// nodes' times, and go on with the windows' offsets.
type formulation struct {
	problem lp.Problem
	model   *model.Model
	network *network.Network
	tree    *tree
	turns   []turn // turn i is window i

	// fillers complete, in order, the solution that stands for a schedule.
	fillers []func(s *model.Schedule, x []float64)
	// next reads the turns off a solution.
	next func(x []float64) []int
}

// newFormulation writes the constraints on times: runs, dwells, headways and
// requirements, and a wait of less than a period for each turn.
func newFormulation(ctx context.Context, m *model.Model, name string, turns []turn) (*formulation, error) {
	if network.Pairs(m) > maxPairs {
		return nil, ErrTooLarge
	}
	n, stands := network.New(m), 0
	for _, station := range n.Stations {
		count := len(station.Dwells) + len(station.Turning)
		if stands += count * count; stands > maxPairs {
			return nil, ErrTooLarge
		}
	}
	f := &formulation{problem: lp.Problem{Name: name}, model: m, network: n, turns: turns}
	windows := make([]network.Window, 0, len(turns)+len(n.Windows))
	for _, t := range turns {
		ready, start := n.Ready(t.trip), n.Start(t.next)
		windows = append(windows, network.Window{
			A: n.ChainOf[t.trip], B: n.ChainOf[t.next], Period: m.Period,
			Ahead:  []network.Gap{{From: ready.Node, To: start.Node, Min: ready.Offset - start.Offset}},
			Behind: []network.Gap{{From: start.Node, To: ready.Node, Min: start.Offset - ready.Offset - m.Period + 1}},
		})
	}
	var anchored []network.Window
	for _, w := range n.Windows {
		if w.A == network.Origin || w.Mirrored {
			anchored = append(anchored, w)
		} else {
			windows = append(windows, w)
		}
	}
	f.tree = newTree(n, windows, len(turns))
	f.addNodes()
	for index := range f.tree.windows {
		if index%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		f.addWindow(index)
	}
	f.requireAll(anchored, always)
	f.addChoices()
	f.addChanges()
	return f, nil
}

func (f *formulation) addColumn(name string, index int, bounds interval, integer bool) int {
	f.problem.Columns = append(f.problem.Columns, lp.Column{
		Name: name + strconv.Itoa(index), Lower: float64(bounds.low), Upper: float64(bounds.high), Integer: integer,
	})
	return len(f.problem.Columns) - 1
}

func (f *formulation) addRow(name string, lower, upper float64, terms ...lp.Term) {
	f.problem.Rows = append(f.problem.Rows, lp.Row{Name: name + strconv.Itoa(len(f.problem.Rows)), Lower: lower, Upper: upper, Terms: terms})
}

// addVehicles adds a part of the objective: a whole number of periods, at least
// the trips' shortest time. It is at least the sum of the terms and the constant,
// divided by the period.
func (f *formulation) addVehicles(index int, trips []int, constant int, terms []lp.Term) {
	period := float64(f.model.Period)
	column := f.addColumn("vehicles", index, interval{low: f.model.LeastVehicles(trips)}, true)
	f.problem.Columns[column].Cost, f.problem.Columns[column].Upper = 1, math.Inf(1)
	f.addRow("fleet", math.Inf(-1), float64(-constant), append([]lp.Term{term(column, -f.model.Period)}, terms...)...)
	f.fillers = append(f.fillers, func(_ *model.Schedule, x []float64) {
		total := float64(constant)
		for _, t := range terms {
			total += t.Value * x[t.Column]
		}
		x[column] = math.Ceil(total / period)
	})
}

func term(column, value int) lp.Term {
	return lp.Term{Column: column, Value: float64(value)}
}

// difference returns the terms of the time from one node to another.
func difference(from, to int) []lp.Term {
	if from == to {
		return nil
	}
	return []lp.Term{term(from, -1), term(to, 1)}
}

func (f *formulation) addNodes() {
	for node, bounds := range f.tree.time {
		f.addColumn("time", node, bounds, f.tree.absolute)
	}
	for _, chain := range f.network.Chains {
		for i, step := range chain.Steps {
			f.addRow("step", float64(step.Min), float64(step.Max), difference(chain.First+i, chain.First+i+1)...)
		}
	}
}

func (f *formulation) offsetColumn(window int) int {
	return f.network.Nodes + window
}

// addWindow writes a window's gaps. Two between the same nodes share a row.
func (f *formulation) addWindow(index int) {
	w := &f.tree.windows[index]
	offset := f.addColumn("offset", index, f.tree.offsets(index), true)
	behind := append([]network.Gap{}, w.Behind...)
	for _, gap := range w.Ahead {
		upper := math.Inf(1)
		for k, back := range behind {
			if back.From == gap.To && back.To == gap.From && gap.Min <= -back.Min {
				upper, behind = float64(-back.Min), append(behind[:k], behind[k+1:]...)
				break
			}
		}
		f.addRow("cycle", float64(gap.Min), upper, append(difference(gap.From, gap.To), term(offset, -w.Period))...)
	}
	for _, gap := range behind {
		f.addRow("cycle", float64(gap.Min), math.Inf(1), append(difference(gap.From, gap.To), term(offset, w.Period))...)
	}
}

// values returns the solution that stands for a schedule.
func (f *formulation) values(s *model.Schedule) []float64 {
	x, nodes := make([]float64, len(f.problem.Columns)), f.network.NodeTimes(s.Times)
	f.tree.normalise(nodes)
	for node, time := range nodes {
		x[node] = float64(time)
	}
	for index := range f.tree.windows {
		_, offset := f.tree.windows[index].Range(nodes)
		x[f.offsetColumn(index)] = float64(offset)
	}
	for _, fill := range f.fillers {
		fill(s, x)
	}
	return x
}

// schedule reads a solution. Rounding all times alike keeps every whole-numbered
// bound on their differences, and so the number of vehicles.
func (f *formulation) schedule(x []float64) (*model.Schedule, error) {
	s := &model.Schedule{Times: f.network.Times(f.nodes(x)), Next: f.next(x)}
	if !f.network.Holds(s) {
		return nil, errors.New("the model's solution breaks a constraint when rounded")
	}
	return s, nil
}

func (f *formulation) nodes(x []float64) []int {
	nodes := make([]int, f.network.Nodes)
	for node := range nodes {
		nodes[node] = int(math.Floor(x[node] + 0.01))
	}
	return nodes
}
