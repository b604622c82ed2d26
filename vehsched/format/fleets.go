package format

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// DayFleets are the fleets of the whole day of a feed. Each is 0 where it is not known.
type DayFleets struct {
	Fewest, Published int
}

// CountDay counts the whole day of the feed that the line plan is a part of.
// For any other input it returns zeros. Published is set even with an error.
func (in *Input) CountDay(ctx context.Context) (DayFleets, error) {
	excerpt := in.Excerpt()
	if excerpt == nil {
		return DayFleets{}, nil
	}
	fewest, err := day.Fewest(ctx, excerpt.Day)
	return DayFleets{Fewest: fewest, Published: excerpt.Day.Published().Vehicles}, err
}

// AddTo sets a plan's DayVehicles and PublishedVehicles.
func (d DayFleets) AddTo(p *plan.Plan) {
	p.DayVehicles = d.Fewest
	p.PublishedVehicles = d.Published
}

// MeasureSaving sets a solver's TodayVehicles to what the operator runs, as
// [Input.TodaysFleet] gives it, and returns what must be said with the saving.
func (in *Input) MeasureSaving(ctx context.Context, p *plan.Plan) []notice.Notice {
	const published = "today's fleet is that of the published blocks; "
	if in.unedited != nil {
		return in.unedited.measureWhatIf(ctx, p)
	}
	fewest := p.TodayVehicles
	p.TodayVehicles = in.TodaysFleet(fewest)
	var remarks []notice.Notice
	switch {
	case p.TodayVehicles < fewest:
		remarks = append(remarks, notice.New(notice.Assumed, published+"with these turnarounds and empty runs, today's times would need %d", fewest))
	case p.TodayVehicles > fewest:
		remarks = append(remarks, notice.New(notice.Assumed, published+"with shorter layovers, today's times would need only %d", fewest))
	}
	return append(remarks, in.CaveatNotices(ctx, p)...)
}
