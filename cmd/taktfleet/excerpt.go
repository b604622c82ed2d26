package main

import (
	"context"
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// dayFleets are the fleets of the whole day of a feed. Each is 0 where it is not known.
type dayFleets struct {
	fewest, published int
}

// countDay spends at most half of a time limit that is not zero, and leaves the rest to the search.
func (a *app) countDay(ctx context.Context, input *format.Input, limit time.Duration) dayFleets {
	excerpt := input.Excerpt()
	if excerpt == nil {
		return dayFleets{}
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit/2)
		defer cancel()
	}
	fewest, err := day.Fewest(ctx, excerpt.Day)
	if err != nil && ctx.Err() != nil {
		a.tell(nil, []string{"there was no time to count the fleet of the whole day; 'taktfleet blocks' does that"})
	} else if err != nil {
		a.tell(nil, []string{"the fleet of the whole day could not be counted: " + err.Error()})
	}
	return dayFleets{fewest, excerpt.Day.Published().Vehicles}
}

func (d dayFleets) addTo(p *plan.Plan) {
	p.DayVehicles, p.PublishedVehicles = d.fewest, d.published
}

// windowWords ends the headline of a plan for a feed with its window and the day's fleets.
func windowWords(input *format.Input, p *plan.Plan) (words string) {
	if input == nil || input.Excerpt() == nil || !p.Found() {
		return ""
	}
	if window := input.Excerpt().Window; window != "" {
		words = ", from " + window
	}
	if p.DayVehicles > 0 {
		words += fmt.Sprintf("; the feed's whole day needs %d", p.DayVehicles)
	}
	if p.PublishedVehicles > 0 {
		words += fmt.Sprintf(" (published blocks: %d)", p.PublishedVehicles)
	}
	return words
}

// measureSaving has a plan measured against what the operator runs, and returns what must be said with it.
func (a *app) measureSaving(ctx context.Context, input *format.Input, p *plan.Plan) (remarks []string) {
	fewest := p.TodayVehicles
	switch p.TodayVehicles = input.TodaysFleet(fewest); {
	case p.TodayVehicles < fewest:
		remarks = []string{fmt.Sprintf("today's fleet is that of the published blocks; with these turnarounds and empty runs, today's times would need %d", fewest)}
	case p.TodayVehicles > fewest:
		remarks = []string{fmt.Sprintf("today's fleet is that of the published blocks; with shorter layovers, today's times would need only %d", fewest)}
	}
	remarks = append(remarks, input.Caveats(context.WithoutCancel(ctx), p)...)
	input.Notes = append(input.Notes, remarks...) // for the report
	return remarks
}

// sayRemarks follows the answer, or goes with the notes if that is JSON.
func (a *app) sayRemarks(remarks []string) {
	for _, remark := range remarks {
		if a.json {
			a.note(remark)
		} else {
			a.say("  " + remark)
		}
	}
}
