package vehsched

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const (
	maxSweepRows = 1000
	// defaultSweepLines is the most rows of a default range; for trips, twice that.
	defaultSweepLines = 12
	// rowsPastEuler is how far a default range goes on once a cover meets the Euler
	// bound, as a timetable for it may need larger circulations.
	rowsPastEuler = 2
	// maxCounted is where the count of circulations is capped.
	maxCounted = 1_000_000
	// coverParts gives a row's count and its cover each one in so many parts of the limits.
	coverParts = 30
)

// complete checks the options and fills in all defaults but To.
func (o *SweepOptions) complete() error {
	o.Family = cmp.Or(o.Family, LinkedLines)
	first := 1
	if o.Family == Trips && o.To != 1 {
		first = 2
	}
	o.From = cmp.Or(o.From, first)
	switch {
	case o.Family != LinkedLines && o.Family != Lines && o.Family != Trips:
		return fmt.Errorf("unknown family %q: use linked, lines or trips", o.Family)
	case o.From < 0 || o.To < 0 || max(o.From, o.To) > lineplan.MaxTrips:
		return fmt.Errorf("the limits of a sweep must lie between 1 and %d", lineplan.MaxTrips)
	case o.To != 0 && o.To < o.From:
		return fmt.Errorf("the sweep's last limit %d is below its first, %d", o.To, o.From)
	case o.To-o.From >= maxSweepRows:
		return fmt.Errorf("a sweep from %d to %d has more than %d rows", o.From, o.To, maxSweepRows)
	}
	return nil
}

func (s *sweeper) ruleAt(limit int) plan.Rule {
	rule := s.options.Rule
	if s.Family == Trips {
		rule.MaxTrips = limit
	} else {
		rule.MaxLines = limit
		rule.Linked = rule.Linked || s.Family == LinkedLines
	}
	return rule
}

// largestLimit returns the limit from which on a larger one allows nothing more.
func (s *sweeper) largestLimit() int {
	largest := 1
	for _, routes := range tripgraph.Components(s.model) {
		lines := map[int]bool{}
		trips := 0
		for _, route := range routes {
			lines[s.model.Routes[route].Line] = true
			trips += s.model.Routes[route].Frequency
		}
		if s.Family != Trips {
			trips = min(len(lines), cmp.Or(s.options.Rule.MaxTrips, trips))
		}
		largest = max(largest, trips)
	}
	return largest
}

// findCovers makes the rows, with all that needs no timetable.
func (s *sweeper) findCovers(ctx context.Context) error {
	largest := s.largestLimit()
	step := 1
	if s.Family == Trips {
		step = 2
	}
	last := cmp.Or(s.To, min(s.From+step*defaultSweepLines-1, max(largest, s.From)))
	for limit := s.From; limit <= last; limit++ {
		row := SweepRow{
			Limit: limit, Rule: s.ruleAt(limit), Status: plan.Unknown, Capped: true, CoverSizes: []SizeCount{}, Sizes: []SizeCount{},
		}
		if err := s.addRow(ctx, row, limit > largest); err != nil {
			return err
		}
		if added := s.result.Rows[len(s.result.Rows)-1]; s.To == 0 && len(added.CoverSizes) > 0 && added.CoverVehicles == s.result.EulerBound {
			last = min(last, limit+step*rowsPastEuler)
		}
	}
	return nil
}

func (s *sweeper) addRow(ctx context.Context, row SweepRow, beyondLargest bool) error {
	var before SweepRow
	if rows := s.result.Rows; len(rows) > 0 {
		before = rows[len(rows)-1]
	}
	if !before.Capped && ctx.Err() == nil {
		counting, cancel := effort.PartOf(ctx, coverParts)
		row.Circulations, row.Capped = cover.Count(counting, s.model, row.Rule, maxCounted)
		cancel()
	}
	row.Circulations = max(row.Circulations, before.Circulations)
	// The families are nested, so equal counts mean equal circulations.
	repeats := len(before.CoverSizes) > 0 && (beyondLargest || !row.Capped && row.Circulations == before.Circulations)
	if repeats {
		row.CoverBound = before.CoverBound
	} else if err := s.findRowCover(ctx, &row); err != nil {
		return err
	}
	if len(before.CoverSizes) > 0 && (len(row.CoverSizes) == 0 || before.CoverVehicles < row.CoverVehicles) {
		row.CoverVehicles = before.CoverVehicles
		row.CoverSizes = before.CoverSizes
	}
	s.result.Rows = append(s.result.Rows, row)
	s.repeats = append(s.repeats, repeats)
	return nil
}

func (s *sweeper) findRowCover(ctx context.Context, row *SweepRow) error {
	if ctx.Err() != nil {
		return nil
	}
	ctx, cancel := effort.PartOf(ctx, coverParts)
	defer cancel()
	c, err := findCover(ctx, s.model, s.rowOptions(row, coverParts))
	if err != nil {
		return noteNoCover(row, err)
	}
	row.CoverVehicles = c.Vehicles
	row.CoverBound = c.LowerBound
	row.CoverSizes = sizesOf(c.Circulations)
	return nil
}

// noteNoCover puts a proof that there is no cover in the row, and returns other errors.
func noteNoCover(row *SweepRow, err error) error {
	if !errors.As(err, new(*cover.NoCoverError)) && !errors.Is(err, errNoTurns) {
		return err
	}
	row.Status = plan.Infeasible
	row.NoCover = err.Error()
	row.CoverBound = 0
	row.LowerBound = 0
	return nil
}
