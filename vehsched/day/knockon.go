package day

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// DefaultDelay is the Service.Delay that holds where none is given, in seconds.
const DefaultDelay = 5 * clock.Minute

// KnockOn is what the tight turns of a plan cost. One trip leaves late, and so arrives late.
// Each turn takes back the time that it has beyond its turnaround and empty run.
type KnockOn struct {
	// Minutes is how late all other trips end, summed, as the mean over the trip that is late.
	Minutes float64
	// Worst are the few turns that spread the most, the worst first.
	Worst []Spreader
}

// Spreader is a turn with the delay that passes through it.
type Spreader struct {
	From, To int // trips
	Spare    int // seconds beyond its turnaround and empty run
	// Minutes is the part of KnockOn.Minutes that would go if it passed nothing on.
	Minutes float64
	Text    string
}

// KnockOn returns the plan's knock-on delay, for the delay of its service.
func (p *Plan) KnockOn() KnockOn {
	const listed = 5
	r := p.ruleSet()
	if r == nil {
		return KnockOn{}
	}
	var all KnockOn
	perTrip := float64(clock.Minute * len(r.Trips))
	for _, block := range p.Blocks {
		spare := r.spareTimes(block)
		total, through := r.spreadDelay(block.Trips, spare)
		all.Minutes += float64(total) / perTrip
		for i, seconds := range through {
			if seconds > 0 {
				all.Worst = append(all.Worst, Spreader{From: block.Trips[i], To: block.Trips[i+1], Spare: spare[i], Minutes: float64(seconds) / perTrip})
			}
		}
	}
	slices.SortStableFunc(all.Worst, func(a, b Spreader) int { return cmp.Compare(b.Minutes, a.Minutes) })
	all.Worst = slices.Clone(all.Worst[:min(listed, len(all.Worst))])
	say := r.wording()
	for i, turn := range all.Worst {
		all.Worst[i].Text = fmt.Sprintf("%s goes on as %s, with %s to spare", say.arrival(turn.From), say.departure(turn.To, turn.From), words.Minutes(turn.Spare))
	}
	return all
}

// spareTimes returns the time that each turn of a block can take back. A published turn that is too short for the rules has none.
func (r *rules) spareTimes(block Block) (spare []int) {
	for i := 1; i < len(block.Trips); i++ {
		a, b := block.Trips[i-1], block.Trips[i]
		needed := r.turnarounds[a] + r.emptyBetween(a, b)
		switch {
		case r.linkedTo[a] == b && r.staysSeated[a]:
			needed = 0
		case block.Depot != nil && slices.Contains(block.DepotVisits, a):
			fleet, depot := r.fleetOf(a), block.Depot.Stop
			needed = r.turnarounds[a] + r.empty(fleet, r.Trips[a].Destination(), depot) + r.empty(fleet, depot, r.Trips[b].Origin())
		}
		spare = append(spare, max(r.gap(a, b)-needed, 0))
	}
	return spare
}

// spreadDelay lets each trip of a block be late in turn. It returns the seconds
// by which the others are then late, in all and by the turn that they pass.
func (r *rules) spreadDelay(trips, spare []int) (total int, through []int) {
	through = make([]int, len(spare))
	var lates []int
	for first := range spare {
		lates = lates[:0]
		late, horizon := cmp.Or(r.Delay, DefaultDelay), r.Trips[trips[first]].Departure+clock.Day
		for turn := first; turn < len(spare) && late > spare[turn] && r.Trips[trips[turn+1]].Arrival() <= horizon; turn++ {
			late -= spare[turn]
			lates = append(lates, late)
		}
		behind := 0
		for i, seconds := range slices.Backward(lates) {
			behind += seconds
			through[first+i] += behind
		}
		total += behind
	}
	return total, through
}

// Hours is how long blocks are out, from their first departure to their last arrival, in seconds.
type Hours struct{ Longest, Total int }

// Hours returns those of the plan's blocks.
func (p *Plan) Hours() (h Hours) {
	if p.ruleSet() == nil {
		return h
	}
	for _, block := range p.Blocks {
		out := -p.Service.gap(block.Trips[len(block.Trips)-1], block.Trips[0])
		h.Longest = max(h.Longest, out)
		h.Total += out
	}
	return h
}
