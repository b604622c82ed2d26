package vehsched

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Sweep finds the fleet at each limit of a family of rules, as the paper's Figures
// 5 to 8 and Table 4 do. Each row starts from the plan of the row before, so final
// fleets never rise. Demand and Options.Method are left aside.
//
// The time limit and the effort are for the whole sweep, but each search gets at
// least one unit of effort. Rows that the time did not reach keep the plan before.
func Sweep(ctx context.Context, linePlan *lineplan.LinePlan, sweep SweepOptions, options Options) (*SweepResult, error) {
	ctx, cancel := options.limit(ctx)
	defer cancel()
	if _, err := prepare(linePlan, options); err != nil {
		return nil, err
	}
	if err := sweep.complete(); err != nil {
		return nil, err
	}
	bare := *linePlan
	bare.Demand, options.TimeLimit, options.SpareVehicles = nil, 0, 0
	s := sweeper{SweepOptions: sweep, model: model.New(&bare), options: options}
	s.result = &SweepResult{Family: sweep.Family, EulerBound: cover.EulerBound(s.model, cover.AllRoutes(s.model))}
	if err := s.findCovers(ctx); err != nil {
		return nil, err
	}
	if err := s.findPlans(ctx); err != nil {
		return nil, err
	}
	s.shareBounds()
	return s.result, nil
}

type sweeper struct {
	SweepOptions
	model   *model.Model
	options Options
	result  *SweepResult
	// repeats says, for each row, that it allows no more than the row before.
	repeats []bool
}

// rowOptions returns the options of a search that gets one in so many parts of the effort.
func (s *sweeper) rowOptions(row *SweepRow, parts int) Options {
	options := s.options
	options.Rule = row.Rule
	if options.Effort > 0 {
		options.Effort = max(options.Effort/parts, 1)
	}
	if report := options.Progress; report != nil {
		options.Progress = func(p Progress) {
			p.Stage = "limit " + strconv.Itoa(row.Limit)
			report(p)
		}
	}
	return options
}

// findPlans timetables the rows, each in its share of the time that is left.
func (s *sweeper) findPlans(ctx context.Context) error {
	rows := s.result.Rows
	var last *SweepRow
	for i := range rows {
		row := &rows[i]
		switch {
		case row.NoCover != "":
			continue
		case last != nil && (s.repeats[i] || last.Status == plan.Infeasible):
			row.Status, row.SequentialVehicles = last.Status, last.SequentialVehicles
			row.LowerBound = last.LowerBound
		case ctx.Err() == nil:
			if err := s.findPlan(ctx, i); err != nil {
				return err
			}
		}
		if best := s.result.Best; best != nil && row.Vehicles == 0 {
			row.Vehicles, row.Sizes = best.Vehicles, sizesOf(best.Circulations)
		}
		if last = row; s.To == 0 && s.result.Best != nil && row.Vehicles == s.result.EulerBound {
			s.result.Rows = rows[:i+1]
			break
		}
	}
	return nil
}

func (s *sweeper) findPlan(ctx context.Context, i int) error {
	row, searches := &s.result.Rows[i], max(s.searchesFrom(0), 1)
	ctx, cancel := partOf(ctx, time.Duration(max(s.searchesFrom(i), 1)))
	defer cancel()

	// The paper's method gets a third, and no help from a start.
	options := s.rowOptions(row, 3*searches)
	options.Method, options.Start, options.Today = Sequential, nil, nil
	third, cancelThird := partOf(ctx, 3)
	defer cancelThird()
	sequential, err := Solve(third, s.model.Source, options)
	if err != nil {
		return noteNoCover(row, err)
	}
	row.SequentialVehicles = sequential.Vehicles

	options = s.rowOptions(row, 2*searches)
	options.Method = Auto
	options.Start = s.bestStart(row.Rule, s.result.Best, sequential, s.options.Start)
	final, err := Solve(ctx, s.model.Source, options)
	if err != nil {
		return noteNoCover(row, err)
	}
	row.Status, row.LowerBound = final.Status, max(row.LowerBound, sequential.LowerBound, final.LowerBound)
	if !final.Found() {
		return nil
	}
	row.Vehicles, row.Sizes = final.Vehicles, sizesOf(final.Circulations)
	if s.result.Best == nil || final.Vehicles < s.result.BestVehicles {
		s.result.Best, s.result.BestVehicles, s.result.BestLimit = final, final.Vehicles, row.Limit
	}
	return nil
}

// searchesFrom counts the rows from one on that need a search of their own.
func (s *sweeper) searchesFrom(first int) int {
	searches := 0
	for i := first; i < len(s.repeats); i++ {
		if !s.repeats[i] && s.result.Rows[i].NoCover == "" {
			searches++
		}
	}
	return searches
}

// bestStart returns the first of the smallest plans that hold under a rule, or nil.
func (s *sweeper) bestStart(rule plan.Rule, candidates ...*plan.Plan) *plan.Plan {
	var best *plan.Plan
	for _, candidate := range candidates {
		if candidate == nil || !candidate.Found() || best != nil && best.Vehicles <= candidate.Vehicles {
			continue
		}
		ruled := *candidate
		if ruled.Rule = rule; len(plan.Verify(s.model.Source, &ruled)) == 0 {
			best = candidate
		}
	}
	return best
}

// shareBounds passes bounds down to smaller limits, and sets the statuses.
func (s *sweeper) shareBounds() {
	bound, coverBound := s.result.EulerBound, s.result.EulerBound
	for i := range slices.Backward(s.result.Rows) {
		row := &s.result.Rows[i]
		if row.NoCover != "" {
			continue
		}
		coverBound = max(coverBound, row.CoverBound)
		bound = max(bound, coverBound, row.LowerBound)
		row.CoverBound, row.LowerBound = coverBound, bound
		if len(row.Sizes) == 0 {
			continue
		}
		if row.Status = plan.Feasible; row.Vehicles == bound {
			row.Status = plan.Optimal
		}
		if row.Limit == s.result.BestLimit {
			s.result.Best.Status, s.result.Best.LowerBound = row.Status, bound
		}
	}
}

func sizesOf(circulations []plan.Circulation) []SizeCount {
	sizes := []SizeCount{}
	for _, c := range circulations {
		i, found := slices.BinarySearchFunc(sizes, len(c.Trips), func(s SizeCount, trips int) int { return s.Trips - trips })
		if !found {
			sizes = slices.Insert(sizes, i, SizeCount{Trips: len(c.Trips)})
		}
		sizes[i].Count++
	}
	return sizes
}
