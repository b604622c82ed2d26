package day

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/audit"
	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Benchmark is an instance of the multi-depot problem of Pepin, Desaulniers, Hertz and
// Huisman: cover each trip once, by blocks that end at the depot where they start, at the least cost.
type Benchmark struct {
	capacities []int
	costs      [][]int // the depots first; -1 forbids a move
}

// ReadBenchmark reads an .inp file. It is whole numbers: m and n, the most vehicles of
// each of m depots, and a square matrix of m + n rows with the cost of going from a row to a column.
func ReadBenchmark(r io.Reader) (*Benchmark, error) {
	const mostRows, most = 20_000, 100_000_000
	fields := bufio.NewScanner(r)
	fields.Split(bufio.ScanWords)
	// read takes so many numbers within limits. It makes no room for more than it has seen.
	read := func(count, least, most int, place func(i int) string) (numbers []int, err error) {
		for i := range count {
			if !fields.Scan() {
				return nil, errors.Join(fields.Err(), fmt.Errorf("the file ends before %s", place(i)))
			}
			number, err := strconv.Atoi(fields.Text())
			if err != nil || number < least || number > most {
				return nil, fmt.Errorf("%s must be a whole number from %d to %d, and is %.20q", place(i), least, most, fields.Text())
			}
			numbers = append(numbers, number)
		}
		return numbers, nil
	}
	sizes, err := read(2, 1, mostRows, func(i int) string { return []string{"the number of depots", "the number of trips"}[i] })
	if err != nil {
		return nil, err
	}
	b, rows := &Benchmark{}, sizes[0]+sizes[1]
	b.capacities, err = read(sizes[0], 0, most, func(i int) string { return fmt.Sprintf("the vehicles of depot %d", i+1) })
	if err != nil {
		return nil, err
	}
	for row := range rows {
		costs, err := read(rows, -1, most, func(i int) string { return fmt.Sprintf("row %d, column %d of the matrix", row+1, i+1) })
		if err != nil {
			return nil, err
		}
		b.costs = append(b.costs, costs)
	}
	if fields.Scan() {
		return nil, fmt.Errorf("the file goes on after its matrix of %d rows, with %.20q", rows, fields.Text())
	}
	return b, fields.Err()
}

// BenchmarkPlan is the blocks for a benchmark. Its status speaks of the cost.
type BenchmarkPlan struct {
	Status    plan.Status      `json:"status"`
	Vehicles  int              `json:"vehicles"`
	Cost      int              `json:"cost"`
	CostBound int              `json:"cost_bound"`
	Blocks    []BenchmarkBlock `json:"blocks"`
}

// BenchmarkBlock has its depot and its trips, both counted from 1.
type BenchmarkBlock struct {
	Depot int   `json:"depot"`
	Trips []int `json:"trips"`
}

// Benchmark searches for the cheapest blocks. In its Progress, EmptySeconds is the cost.
// The end of ctx gives the best blocks so far, and where there are none the error is a [NoPlanError].
func (o Search) Benchmark(ctx context.Context, b *Benchmark) (*BenchmarkPlan, error) {
	if b == nil || b.costs == nil {
		return nil, errors.New("the benchmark has no trip")
	}
	if err := o.validate(); err != nil {
		return nil, err
	}
	started := time.Now()
	problem, trips, err := depot.FromMatrix(b.capacities, b.costs)
	if err != nil {
		return nil, err
	}
	const stopping = 50 * time.Millisecond
	result := o.after(time.Since(started)).run(ctx, problem, depot.Options{}, stopping)
	if !result.Score.Valid() {
		return nil, noPlan(problem, result, benchmarkNames(trips))
	}
	p := &BenchmarkPlan{Status: plan.Feasible, Vehicles: len(result.Blocks), CostBound: result.SecondsBound}
	var tours []audit.Tour
	for _, block := range result.Blocks {
		tour, own := audit.Tour{Depot: block.Kind}, BenchmarkBlock{Depot: block.Kind + 1}
		for _, job := range block.Jobs {
			tour.Trips = append(tour.Trips, int(trips[job]))
			own.Trips = append(own.Trips, int(trips[job])+1)
		}
		tours = append(tours, tour)
		p.Blocks = append(p.Blocks, own)
	}
	p.Cost, err = audit.Tours(b.capacities, b.costs, tours)
	if err != nil {
		return nil, internal(err)
	}
	if p.Cost != result.Score.Seconds {
		return nil, internal(fmt.Errorf("the blocks cost %d, not %d", p.Cost, result.Score.Seconds))
	}
	if p.Cost == p.CostBound {
		p.Status = plan.Optimal
	}
	return p, nil
}

func benchmarkNames(trips []int32) naming {
	return naming{
		tripOf:   func(job int32) int { return int(trips[job]) },
		trip:     func(trip int) string { return fmt.Sprintf("trip %d", trip+1) },
		capacity: func(depot int) string { return fmt.Sprintf("depot %d", depot+1) },
		why:      func(int) string { return "no moves lead from a depot to it and back" },
	}
}

// String says how large the benchmark is.
func (b *Benchmark) String() string {
	return words.Count(len(b.costs)-len(b.capacities), "trip") + " and " + words.Count(len(b.capacities), "depot")
}
