package day

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// These concessions allow more turns, and are tried at the times of the last step.

// mostTrials limits the fleets that one obstacle may count.
func (a adviser) mostTrials() int {
	const trips = 150_000
	return max(trips/len(a.Trips), 4)
}

// shareGroups lets two groups of a fleet share their vehicles, and lists the best few pairs.
func (a adviser) shareGroups(ctx context.Context) error {
	const listed = 2
	groups := a.groupsBySize()
	if len(groups) < 2 {
		return nil
	}
	_, all, err := a.atBestTimes(ctx, sharing(slices.Concat(groups...)))
	if err != nil || all.Vehicles >= a.fleet {
		return err
	}
	type trial struct {
		v             *ways
		step          shift.Step
		first, second []int
	}
	var saving []trial
	for i, trials := 1, 0; i < len(groups) && trials < a.mostTrials(); i++ {
		for _, larger := range groups[:i] {
			if a.Routes[larger[0]].Fleet != a.Routes[groups[i][0]].Fleet {
				continue
			}
			trials++
			v, step, err := a.atBestTimes(ctx, sharing(slices.Concat(larger, groups[i])))
			if err != nil {
				return err
			}
			if step.Vehicles < a.fleet {
				saving = append(saving, trial{v, step, groups[i], larger})
			}
		}
	}
	slices.SortStableFunc(saving, func(x, y trial) int { return x.step.Vehicles - y.step.Vehicles })
	for _, t := range saving[:min(listed, len(saving))] {
		text := fmt.Sprintf("let %s share vehicles with %s", a.routeList(t.first), a.routeList(t.second))
		if err := a.add(ctx, t.v, t.step, Concession{Obstacle: SeparateGroups, Text: text, Group: slices.Concat(t.first, t.second)}); err != nil {
			return err
		}
	}
	return nil
}

// groupsBySize returns the routes of each pool whose fleet has another, the most trips first.
func (a adviser) groupsBySize() [][]int {
	groups, trips := make([][]int, slices.Max(a.pools)+1), make([]int, len(a.Routes))
	poolsOfFleet := make([]int, len(a.Fleets))
	for route, pool := range a.pools {
		if groups[pool] == nil {
			poolsOfFleet[a.Routes[route].Fleet]++
		}
		groups[pool] = append(groups[pool], route)
	}
	for trip := range a.Trips {
		trips[a.poolOf(trip)]++
	}
	slices.SortStableFunc(groups, func(x, y []int) int { return trips[a.pools[y[0]]] - trips[a.pools[x[0]]] })
	return slices.DeleteFunc(groups, func(routes []int) bool { return poolsOfFleet[a.Routes[routes[0]].Fleet] < 2 })
}

// sharing puts some routes into a group of their own.
func sharing(routes []int) func(*Service) {
	return func(s *Service) {
		s.Routes = slices.Clone(s.Routes)
		for _, route := range routes {
			s.Routes[route].Group = "\x00shared"
		}
	}
}

func (a adviser) routeList(routes []int) string {
	const named = 3
	labels := a.RouteLabels()
	var list []string
	for _, route := range routes {
		list = append(list, labels[route])
	}
	return words.Plural(len(routes), "route") + " " + words.And(list, named)
}

// shortenLayovers finds the smallest cut, of up to a few minutes, that saves a vehicle, and then the few turnarounds that must take it.
func (a adviser) shortenLayovers(ctx context.Context) error {
	const deepestCut = 3 * clock.Minute
	for cut := clock.Minute; cut <= deepestCut; cut += clock.Minute {
		layovers := a.layoversLess(cut)
		_, step, err := a.atBestTimes(ctx, turningIn(layovers))
		if err != nil {
			return err
		}
		if step.Vehicles >= a.fleet {
			continue
		}
		layovers = fewestNeeded(layovers, a.mostTrials(), func(some []Layover) bool {
			_, step, err := a.atBestTimes(ctx, turningIn(some))
			return err == nil && step.Vehicles < a.fleet
		})
		v, step, err := a.atBestTimes(ctx, turningIn(layovers))
		if err != nil {
			return err
		}
		return a.add(ctx, v, step, Concession{Obstacle: Turnarounds, Text: a.layoverWords(layovers, cut), Layovers: layovers})
	}
	return nil
}

// fewestNeeded drops items while the rest are enough: first by halves, and then one by one, within so many trials.
func fewestNeeded[T comparable](items []T, trials int, enough func([]T) bool) []T {
	try := func(some []T) ([]T, bool) {
		trials--
		return some, trials >= 0 && enough(some)
	}
	for size := len(items) / 2; size > 1; size /= 2 {
		for at := 0; at < len(items) && size < len(items); {
			if rest, will := try(slices.Concat(items[:at], items[min(at+size, len(items)):])); will {
				items = rest
			} else {
				at += size
			}
		}
	}
	return sat.Shrink(items, try)
}

// layoversLess returns the shortest turnaround of each route at each terminal that has one, less a cut.
func (a adviser) layoversLess(cut int) (layovers []Layover) {
	index := map[routeStop]int{}
	for trip, t := range a.Trips {
		at := routeStop{t.Route, a.Stops[t.Destination()].Terminal}
		if _, known := index[at]; !known {
			index[at] = len(layovers)
			layovers = append(layovers, Layover{Route: at.route, Terminal: at.terminal, Seconds: latest})
		}
		layovers[index[at]].Seconds = min(layovers[index[at]].Seconds, a.turnarounds[trip])
	}
	layovers = slices.DeleteFunc(layovers, func(l Layover) bool { return l.Seconds == 0 })
	for i := range layovers {
		layovers[i].Seconds = max(layovers[i].Seconds-cut, 0)
	}
	return layovers
}

// turningIn gives the trips of some routes another turnaround at some terminals.
func turningIn(layovers []Layover) func(*Service) {
	seconds := map[routeStop]*int{}
	for _, l := range layovers {
		seconds[routeStop{l.Route, l.Terminal}] = &l.Seconds
	}
	return func(s *Service) {
		s.Trips = slices.Clone(s.Trips)
		for trip, t := range s.Trips {
			if own := seconds[routeStop{t.Route, s.Stops[t.Destination()].Terminal}]; own != nil {
				s.Trips[trip].Turnaround = own
			}
		}
	}
}

func (a adviser) layoverWords(layovers []Layover, cut int) string {
	const named = 3
	labels := a.RouteLabels()
	var places []string
	for _, l := range layovers {
		places = append(places, fmt.Sprintf("route %s at %s (to %s)", labels[l.Route], a.Stops[l.Terminal].Name, words.Minutes(l.Seconds)))
	}
	return fmt.Sprintf("take up to %s from the turnaround of %s", words.Minutes(cut), words.And(places, named))
}
