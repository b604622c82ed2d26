package vehsched

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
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
	bare.Demand = nil
	options.TimeLimit = 0
	options.SpareVehicles = 0
	if options.Aim == AimTravelTime {
		options.Aim = ""
	}
	s := sweeper{SweepOptions: sweep, model: model.New(&bare), options: options}
	s.result = &SweepResult{Family: sweep.Family, EulerBound: tripgraph.EulerBound(s.model, tripgraph.AllRoutes(s.model))}
	if err := s.findCovers(ctx); err != nil {
		return nil, err
	}
	if err := s.findPlans(ctx); err != nil {
		return nil, err
	}
	return s.result, nil
}

type sweeper struct {
	SweepOptions
	model   *model.Model
	options Options
	result  *SweepResult
	// repeats says, for each row, that it allows no more than the row before.
	repeats []bool
	plans   []*plan.Plan // by row: the result of its own search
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

// findPlans timetables the rows, each in its share of the time that is left. Rows
// that end with a proof leave time over, which a second pass gives to the others.
func (s *sweeper) findPlans(ctx context.Context) error {
	s.plans = make([]*plan.Plan, len(s.result.Rows))
	s.summarise()
	if err := s.pass(ctx, func(*SweepRow) bool { return true }); err != nil {
		return err
	}
	if _, limited := ctx.Deadline(); !limited || s.options.Effort > 0 {
		return nil
	}
	return s.pass(ctx, func(row *SweepRow) bool { return row.Status != plan.Optimal })
}

func (s *sweeper) pass(ctx context.Context, wanted func(*SweepRow) bool) error {
	needsSearch := func(i int) bool {
		row := &s.result.Rows[i]
		return !s.repeats[i] && row.Status != plan.Infeasible && wanted(row)
	}
	for i := 0; i < len(s.result.Rows) && ctx.Err() == nil; i++ {
		if !needsSearch(i) {
			continue
		}
		searches := 0
		for later := i; later < len(s.result.Rows); later++ {
			if needsSearch(later) {
				searches++
			}
		}
		if err := noteNoCover(&s.result.Rows[i], s.findPlan(ctx, i, searches)); err != nil {
			return err
		}
		s.summarise()
	}
	return nil
}

// findPlan searches a row, which is one of so many that share the time left.
func (s *sweeper) findPlan(ctx context.Context, i int, searches int) error {
	row := &s.result.Rows[i]
	rows := len(s.repeats)
	starts := append(slices.Clone(s.plans[:i+1]), s.options.Start)
	if row.SequentialVehicles == 0 {
		// The paper's method gets a third, and no help from a start.
		options := s.rowOptions(row, 3*rows)
		options.Method = Sequential
		options.Start = nil
		options.Aim = ""
		if !options.Near.Limited() {
			options.Today = nil
		}
		third, cancel := effort.PartOf(ctx, 3*searches)
		defer cancel()
		sequential, err := Solve(third, s.model.Source, options)
		if err != nil {
			return err
		}
		row.SequentialVehicles = sequential.Vehicles
		row.LowerBound = max(row.LowerBound, sequential.LowerBound)
		starts = append(starts, sequential)
	}
	options := s.rowOptions(row, (3*rows+1)/2)
	options.Method = Auto
	options.Start = s.bestStart(row.Rule, starts)
	share, cancel := effort.PartOf(ctx, s.timeParts(ctx, row, searches))
	defer cancel()
	final, err := Solve(share, s.model.Source, options)
	if err != nil {
		return err
	}
	row.Status = final.Status
	row.LowerBound = max(row.LowerBound, final.LowerBound)
	s.plans[i] = final
	return nil
}

// timeParts returns one in how many parts of the time left a row's search gets.
// Equal shares of a short limit are too small for any search to get going, so a
// row that is far from its bound takes more. Its plan serves the later rows too.
func (s *sweeper) timeParts(ctx context.Context, row *SweepRow, searches int) int {
	const ample, fewestParts, farOff = time.Second, 2, 1.05
	deadline, limited := ctx.Deadline()
	if !limited || row.Vehicles > 0 && float64(row.Vehicles) <= farOff*float64(row.LowerBound) {
		return searches
	}
	return min(searches, max(fewestParts, int(time.Until(deadline)/ample)))
}

// bestStart returns the first of the smallest plans that hold under a rule, or nil.
func (s *sweeper) bestStart(rule plan.Rule, candidates []*plan.Plan) *plan.Plan {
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
