package day

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// addRemarks adds what must be said before the plan's fleet is set against the operator's.
func (r *rules) addRemarks(ctx context.Context, p *Plan) error {
	layovers, err := r.remarkOnLayovers(ctx, len(p.Blocks))
	remarks := []string{layovers, r.remarkOnAgencies(p), r.remarkOnNights(p)}
	p.Remarks = append(p.Remarks, slices.DeleteFunc(remarks, func(s string) bool { return s == "" })...)
	p.GivenUp = r.blockLosses(p.tripsOfBlocks())
	return err
}

func (r *rules) remarkOnLayovers(ctx context.Context, vehicles int) (string, error) {
	published := r.published.Vehicles
	if published == 0 || vehicles == published {
		return "", nil
	}
	if vehicles > published && (r.keeps(keep.Turns) || r.HasDepotTables()) {
		return "", nil
	}
	if vehicles > published {
		return r.today.remarkOnStrictness(), nil
	}
	if r.keeps(keep.Layovers) {
		return "", nil
	}
	learnt := r.today.learnLayovers(r.published.Blocks)
	learnt.groups = r.practice.groups
	withLayovers, err := r.with(learnt, func(s *Service) { s.Turnaround.Today = true })
	if err != nil {
		return "", err
	}
	withTodays, err := withLayovers.fewest(ctx)
	switch {
	case err != nil || withTodays <= vehicles:
		return "", err
	case withTodays >= published:
		return fmt.Sprintf("The saving comes only from shorter layovers than today's: with --turnaround today, these times need %d", withTodays), nil
	}
	return fmt.Sprintf("Of the saving, %s only from shorter layovers than today's: with --turnaround today, these times need %d",
		comes(withTodays-vehicles), withTodays), nil
}

func comes(vehicles int) string {
	if vehicles == 1 {
		return "1 vehicle comes"
	}
	return fmt.Sprintf("%d vehicles come", vehicles)
}

func (r *rules) remarkOnStrictness() string {
	turns, refused, otherFleet := 0, 0, 0
	for _, block := range r.published.Blocks {
		for i, trip := range block[1:] {
			if turns++; !r.follows(block[i], trip) {
				refused++
			}
			if r.fleetOf(block[i]) != r.fleetOf(trip) {
				otherFleet++
			}
		}
	}
	switch {
	case refused == 0:
		return "The published blocks are not all out at once, so they take more vehicles than that, or ones that move unseen between blocks"
	case otherFleet > 0:
		return fmt.Sprintf("The published blocks change fleet in %d of their %s; see --fleets", otherFleet, words.Count(turns, "turn"))
	}
	return fmt.Sprintf("The published blocks break these rules in %d of their %s; --turnaround today allows what they do", refused, words.Count(turns, "turn"))
}

func (r *rules) remarkOnAgencies(p *Plan) string {
	shared := 0
	for _, block := range p.Blocks {
		agency := func(trip int) string { return r.Routes[r.Trips[trip].Route].Agency }
		if slices.ContainsFunc(block.Trips, func(trip int) bool { return agency(trip) != agency(block.Trips[0]) }) {
			shared++
		}
	}
	if shared == 0 {
		return ""
	}
	return fmt.Sprintf("Agencies share the vehicle of %s; --fleets agency keeps them apart", words.Count(shared, "block"))
}

// remarkOnNights says where the next day would start before this one is over.
func (r *rules) remarkOnNights(p *Plan) string {
	const wholeDay = 24 * 60 * 60
	var spans [][2]int
	for _, block := range p.Blocks {
		span := r.span(block.Trips)
		spans = append(spans, span, [2]int{span[0] + wholeDay, span[1] + wholeDay})
	}
	if most := mostOf(levels(spans)); most > len(p.Blocks) {
		return fmt.Sprintf("Blocks are still out when those of a like next day have begun, up to %d at once; one day is planned alone", most)
	}
	return ""
}
