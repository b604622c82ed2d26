package vehsched

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// summarise passes bounds down to smaller limits and plans up to larger ones.
func (s *sweeper) summarise() {
	s.shareBounds()
	r := s.result
	r.Best = nil
	for i := range r.Rows {
		row := &r.Rows[i]
		own := s.plans[i]
		if s.repeats[i] {
			row.Status = r.Rows[i-1].Status
			row.SequentialVehicles = r.Rows[i-1].SequentialVehicles
		}
		if own != nil && own.Found() && (r.Best == nil || own.Vehicles < r.BestVehicles) {
			r.Best = own
			r.BestVehicles = own.Vehicles
			r.BestLimit = row.Limit
		}
		if r.Best == nil {
			continue
		}
		if own == nil || !own.Found() || own.Vehicles > r.BestVehicles {
			own = r.Best
		}
		row.Status = plan.Feasible
		row.Vehicles = own.Vehicles
		row.Sizes = sizesOf(own.Circulations)
		row.KnockOn = own.KnockOn
		if row.Vehicles == row.LowerBound {
			row.Status = plan.Optimal
		}
		if row.Limit == r.BestLimit {
			r.Best.Status = row.Status
			r.Best.LowerBound = row.LowerBound
		}
		if s.To == 0 && row.Vehicles == r.EulerBound {
			r.Rows = r.Rows[:i+1]
			return
		}
	}
}

func (s *sweeper) shareBounds() {
	rows := s.result.Rows
	for i := range rows {
		if s.repeats[i] {
			rows[i].LowerBound = max(rows[i].LowerBound, rows[i-1].LowerBound)
		}
	}
	bound := s.result.EulerBound
	coverBound := s.result.EulerBound
	for i := range slices.Backward(rows) {
		if row := &rows[i]; row.NoCover == "" {
			coverBound = max(coverBound, row.CoverBound)
			bound = max(bound, coverBound, row.LowerBound)
			row.CoverBound = coverBound
			row.LowerBound = bound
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
