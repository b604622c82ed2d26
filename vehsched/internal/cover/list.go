package cover

import (
	"context"
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The limits of Model, about 500 MB and 20 s.
const (
	maxModelTerms = 10_000_000
	maxModelWork  = 2_000_000_000
)

// eachCirculation visits the circulations within a rule until visit returns false
// or the work is done. It reports whether it came to the end.
func eachCirculation(ctx context.Context, m *model.Model, rule plan.Rule, work int64, visit func(*listing.Lister) bool) bool {
	counter, leaving := effort.NewMeter(ctx), tripgraph.Leaving(m)
	for _, routes := range tripgraph.Components(m) {
		l := listing.New(listing.NewGraph(m, rule, routes, leaving, &counter), nil, &counter)
		l.Deadline = work
		l.Visit = func(float64) { l.Stopped = !visit(l) }
		if !l.ListAll() {
			return false
		}
	}
	return true
}

// Count returns how many multisets of routes are circulations within the rule.
// If it gives up, at most of them or after work in proportion, the count is capped.
func Count(ctx context.Context, m *model.Model, rule plan.Rule, most int) (count int, capped bool) {
	const workPerCirculation = 100
	complete := eachCirculation(ctx, m, rule, 1e6+workPerCirculation*int64(most), func(*listing.Lister) bool {
		count++
		return count <= most
	})
	return min(count, most), !complete
}

// Model returns the paper's set-partitioning model, with a row for each route and
// a column for each of the circulations returned. It fails if they are too many.
func Model(ctx context.Context, m *model.Model, rule plan.Rule) (*lp.Problem, []Circulation, error) {
	var columns [][]int
	terms := 0
	complete := eachCirculation(ctx, m, rule, maxModelWork, func(l *listing.Lister) bool {
		columns = append(columns, l.Routes())
		terms += 8 + len(columns[len(columns)-1])
		return terms <= maxModelTerms
	})
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if !complete {
		return nil, nil, fmt.Errorf("too many circulations to list (more than %d): limit their lines or trips", len(columns)-1)
	}
	p := partition.New(m, tripgraph.AllRoutes(m))
	for column, routes := range columns {
		p.Add(Circulation{Routes: routes, Vehicles: model.CeilDiv(tripgraph.TimeOf(m, routes), m.Period)})
		p.Problem.Columns[column].Name = "circulation" + strconv.Itoa(column)
	}
	if route := p.Unserved(); route != model.None {
		return nil, nil, fitsNone(ctx, m, rule, route)
	}
	return p.Problem, p.Columns, nil
}
