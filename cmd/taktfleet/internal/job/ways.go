package job

import (
	"bytes"
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

const wayPrefix = "way-"

// WayName names the file of assumptions that takes a way to one more vehicle, counted from 1.
func WayName(number int) string { return fmt.Sprintf("%s%d.json", wayPrefix, number) }

// WayAssumptions returns the job's own rows with those that take a way, counted from 0. It is nil if the way has no rows.
func (s *PeriodSavings) WayAssumptions(way int) *assume.Set {
	if s.Found.Ways[way].Rows == nil {
		return nil
	}
	return s.Period.Assumed.With(s.Found.Ways[way].Rows)
}

// WayAssumptions returns the job's own rows with those that take a way, counted from 0. It is nil if the way has no rows.
func (s *DaySavings) WayAssumptions(way int) *assume.Set {
	rows := s.job.assumedDay.Concede(s.Savings.Concessions[way])
	if rows == nil {
		return nil
	}
	return s.job.assumedDay.With(rows)
}

// spellWays has the rows of the ways name stops as the planner's own do.
func (s *PeriodSavings) spellWays() {
	for i, way := range s.Found.Ways {
		s.Found.Ways[i].Rows = s.Period.Assumed.Spelled(way.Rows)
	}
}

// spellWays gives the ways their rows.
func (s *DaySavings) spellWays() {
	for i, way := range s.Savings.Concessions {
		if rows := s.job.assumedDay.Concede(way); rows != nil {
			var text bytes.Buffer
			_ = assume.Write(&text, rows) // plain values cannot fail
			s.Savings.Concessions[i].Rows = text.Bytes()
		}
	}
}

func wayFiles(ways int, assumptions func(way int) *assume.Set) ([]format.File, error) {
	var list fileList
	for way := range ways {
		if set := assumptions(way); set != nil {
			list.add(renderAssumptions(WayName(way+1), set))
		}
	}
	return list.result()
}

// Files adds a file of assumptions for each way.
func (s *DaySavings) Files(ctx context.Context) ([]format.File, error) {
	files, err := s.DayResult.Files(ctx)
	list := fileList{files: files, errs: []error{err}}
	list.addAll(wayFiles(len(s.Savings.Concessions), s.WayAssumptions))
	return list.result()
}
