package day

import (
	"context"
	"slices"
)

// longestTurn caps what is learnt from today: a longer wait is a break, not a need.
const longestTurn = 10 * 60

func (r *rules) todaysTurn(fleet, stop int) int {
	if seconds, turns := r.turns[fleetStop{fleet, r.Stops[stop].Terminal}]; turns {
		return seconds
	}
	return longestTurn
}

// learnTurns takes today's shortest turn at each terminal, so that today's blocks
// keep the rules. Where the published ones are no vehicles, today's are the fewest
// that the timetable needs with no turnaround.
func (r *rules) learnTurns(ctx context.Context) error {
	blocks := slices.Clone(r.published.Blocks)
	known := make([]bool, len(r.Fleets))
	for _, block := range blocks {
		known[r.fleetOf(block[0])] = true
	}
	if r.published.Vehicles == 0 {
		found, _, err := r.solve(ctx)
		if err != nil {
			return err
		}
		blocks = append(blocks, slices.DeleteFunc(found, func(block []int) bool { return known[r.fleetOf(block[0])] })...)
	}
	r.turns, r.todaysRuns = map[fleetStop]int{}, map[fleetRun]int{}
	var moves [][2]int
	for _, block := range blocks {
		for i, b := range block[1:] {
			a := block[i]
			if r.linkedTo[a] != none || r.linkedFrom[b] != none || r.fleetOf(a) != r.fleetOf(b) {
				continue
			}
			run, gap := r.between(a, b)
			r.turns[fleetStop{run.fleet, run.from}] = min(r.todaysTurn(run.fleet, run.from), gap)
			if run.from != run.to {
				moves = append(moves, [2]int{a, b})
			}
		}
	}
	// An empty run that is made today is as quick as it must be, whatever the estimate says.
	for _, move := range moves {
		run, gap := r.between(move[0], move[1])
		seconds := gap - r.todaysTurn(run.fleet, run.from)
		if r.published.Vehicles == 0 && !known[run.fleet] {
			spare := gap - r.emptyBetween(move[0], move[1])
			r.turns[fleetStop{run.fleet, run.from}] = min(r.todaysTurn(run.fleet, run.from), spare)
		} else if before, made := r.todaysRuns[run]; !made || seconds < before {
			r.todaysRuns[run] = seconds
		}
	}
	return nil
}

// between returns the terminals and the seconds from one trip's end to another's start.
func (r *rules) between(a, b int) (run fleetRun, gap int) {
	from, to := r.Trips[a], r.Trips[b]
	return fleetRun{r.fleetOf(a), r.Stops[from.Destination()].Terminal, r.Stops[to.Origin()].Terminal}, to.Departure - from.Arrival()
}
