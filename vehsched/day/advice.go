package day

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Obstacle is a kind of thing that may stand in the way of a saving.
type Obstacle string

// The obstacles.
const (
	SeparateGroups  Obstacle = "groups"
	Turnarounds     Obstacle = "turnarounds"
	HeldConnections Obstacle = "connections"
	HeldIntervals   Obstacle = "intervals"
	ShiftLimit      Obstacle = "max_shift"
	ChangeLimit     Obstacle = "max_changed"
	FrozenRoutes    Obstacle = "frozen"
)

// Concession is a step that keeps everything but what it names of one obstacle.
type Concession struct {
	Obstacle Obstacle
	Text     string
	Step

	Group       []int        // the routes of two groups that share vehicles
	Layovers    []Layover    // with the Seconds that they would have
	Connections []Connection // that are given up
	Routes      []int        // that move though they are frozen
	// Settings take the concession where no table does, or as well.
	Settings []notice.Setting
	// Rows is for the caller, to hold the tables of package assume that take the concession. [WriteSavings] writes them.
	Rows json.RawMessage
}

// adviser tries the last step under other limits, each for a moment.
type adviser struct {
	*ways
	stairs *Staircase
	best   shift.Step
	fleet  int // the last
}

// advise leaves out what it has no time for.
func (w *ways) advise(ctx context.Context, stairs *Staircase, best shift.Step) error {
	if w.HasDepotTables() {
		return nil
	}
	a := adviser{w, stairs, best, len(stairs.Last().Blocks)}
	for _, try := range []func(context.Context) error{
		a.shareGroups, a.shortenLayovers, a.findReserve, a.changeMore, a.unfreeze, a.shiftFurther, a.giveUpConnections, a.giveUpIntervals,
	} {
		err := try(ctx)
		if ctx.Err() != nil {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// variant returns a copy under other limits, after a change to it.
func (a adviser) variant(change func(v *ways)) *ways {
	v := *a.ways
	change(&v)
	frozen, _ := v.routesNamed(v.options.Frozen) // the names were found before
	v.setLimits(frozen)
	return &v
}

// under returns a copy for a changed service.
func (a adviser) under(change func(*Service)) (*ways, error) {
	v := *a.ways
	var err error
	v.rules, err = a.with(a.practice, change)
	return &v, err
}

// atBestTimes returns the step that the best shifts make under a changed service.
func (a adviser) atBestTimes(ctx context.Context, change func(*Service)) (v *ways, step shift.Step, err error) {
	v, err = a.under(change)
	if err != nil {
		return nil, step, err
	}
	r, err := v.shifted(a.best.Shifts)
	if err != nil {
		return nil, step, err
	}
	step = a.best
	step.Proven = false
	step.Vehicles, err = r.fewest(ctx)
	return v, step, err
}

// reach searches for a moment, from some shifts, for those with at most so many vehicles.
func (w *ways) reach(ctx context.Context, vehicles int, start []int) (step shift.Step, found bool, err error) {
	const moment = 12_000_000
	limits := w.options.limits()
	limits.Work = moment
	limits.Wanted = vehicles
	limits.Start = start
	result, err := shift.Search(ctx, w.problem(), limits)
	at := slices.IndexFunc(result.Steps, func(s shift.Step) bool { return s.Vehicles <= vehicles })
	if at < 0 {
		return step, false, err
	}
	step = result.Steps[at]
	step.Proven = false
	return step, true, err
}

// below is reach for a fleet below the last.
func (a adviser) below(ctx context.Context, v *ways) (shift.Step, bool, error) {
	if a.fleet == 1 {
		return shift.Step{}, false, nil
	}
	return v.reach(ctx, a.fleet-1, a.best.Shifts)
}

func (a adviser) add(ctx context.Context, v *ways, step shift.Step, c Concession) (err error) {
	c.Step, err = v.realise(ctx, step)
	if err == nil {
		a.stairs.Concessions = append(a.stairs.Concessions, c)
	}
	return err
}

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
		places = append(places, fmt.Sprintf("%s at %s (%s)", labels[l.Route], a.Stops[l.Terminal].Name, words.Minutes(l.Seconds)))
	}
	return fmt.Sprintf("take up to %s from the turnaround of %s", words.Minutes(cut), words.And(places, named))
}

func (a adviser) changeMore(ctx context.Context) error {
	if a.options.MaxChanged == nil || *a.options.MaxChanged >= len(a.Routes) {
		return nil
	}
	v := a.variant(func(v *ways) { v.options.MaxChanged = nil })
	step, found, err := a.below(ctx, v)
	if !found || step.Changed <= *a.options.MaxChanged {
		return err
	}
	return a.add(ctx, v, step, Concession{
		Obstacle: ChangeLimit, Text: "change " + words.Count(step.Changed, "route"),
		Settings: []notice.Setting{notice.Set("max-changed", strconv.Itoa(step.Changed))},
	})
}

func (a adviser) unfreeze(ctx context.Context) error {
	frozen, _ := a.routesNamed(a.options.Frozen) // the names were found before
	if !slices.Contains(frozen, true) {
		return nil
	}
	v := *a.ways
	v.setLimits(make([]bool, len(frozen)))
	step, found, err := a.below(ctx, &v)
	var routes []int
	for way, minutes := range step.Shifts {
		if route := a.list[way].Route; minutes != 0 && frozen[route] && !slices.Contains(routes, route) {
			routes = append(routes, route)
		}
	}
	if !found || routes == nil {
		return err
	}
	return a.add(ctx, &v, step, Concession{Obstacle: FrozenRoutes, Text: "let " + a.routeList(routes) + " move", Routes: routes})
}

func (a adviser) shiftFurther(ctx context.Context) error {
	const mostMore = 2
	for most := a.options.MaxShift + 1; most <= min(a.options.MaxShift+mostMore, LongestShift); most++ {
		v := a.variant(func(v *ways) { v.options.MaxShift = most })
		step, found, err := a.below(ctx, v)
		if err != nil {
			return err
		}
		if found {
			return a.add(ctx, v, step, Concession{
				Obstacle: ShiftLimit, Text: fmt.Sprintf("allow shifts of %d min", most),
				Settings: []notice.Setting{notice.Set("max-shift", fmt.Sprintf("%dm", most))},
			})
		}
	}
	return nil
}

// giveUpConnections searches without any, and then tries to win back those that were broken.
func (a adviser) giveUpConnections(ctx context.Context) error {
	const trials = 4
	if len(a.connections) == 0 || a.widest == 0 {
		return nil
	}
	without := func(dropped []*connection) *ways {
		return a.variant(func(v *ways) {
			v.connections = slices.DeleteFunc(slices.Clone(a.connections), func(c *connection) bool { return slices.Contains(dropped, c) })
		})
	}
	step, found, err := a.below(ctx, a.variant(func(v *ways) { v.connections = nil }))
	if !found {
		return err
	}
	fewestNeeded(a.broken(step.Shifts), trials, func(dropped []*connection) bool {
		other, found, _ := a.below(ctx, without(dropped)) // it fails only when the time is up
		if found {
			step = other
		}
		return found
	})
	broken := a.broken(step.Shifts)
	if broken == nil {
		return nil
	}
	c := Concession{Obstacle: HeldConnections}
	labels := a.RouteLabels()
	var list []string
	for _, lost := range broken {
		c.Connections = append(c.Connections, Connection{Stop: lost.stop, FromRoute: lost.fromRoute, ToRoute: lost.toRoute, GivenUp: true})
		list = append(list, fmt.Sprintf("%s to %s at %s", labels[lost.fromRoute], labels[lost.toRoute], a.Stops[lost.stop].Name))
	}
	const named = 2
	c.Text = fmt.Sprintf("give up the %s from %s", words.Plural(len(list), "connection"), words.And(list, named))
	return a.add(ctx, without(broken), step, c)
}

// broken returns the connections that some shifts do not keep.
func (a adviser) broken(shifts []int) (broken []*connection) {
	for _, c := range a.connections {
		breaks := func(m meet) bool {
			from, to := a.wayOf[m.from], a.wayOf[m.to]
			moved := clock.Minute * (a.list[to].Minutes - a.list[from].Minutes)
			grown := moved + clock.Minute*(shifts[to]-shifts[from])
			shrink, grow := c.slack(m)
			return grown < min(-shrink, moved) || grown > max(grow, moved)
		}
		if slices.ContainsFunc(c.meets, breaks) {
			broken = append(broken, c)
		}
	}
	return broken
}

func (a adviser) giveUpIntervals(ctx context.Context) error {
	if a.kept.Corridors == 0 || a.widest == 0 {
		return nil
	}
	v := a.variant(func(v *ways) { v.options.KeepIntervals = false })
	step, found, err := a.below(ctx, v)
	if !found {
		return err
	}
	return a.add(ctx, v, step, Concession{
		Obstacle: HeldIntervals, Text: "let routes that share a corridor come closer",
		Settings: []notice.Setting{notice.Set("keep", a.keptButIntervals().String())},
	})
}

// findReserve raises the reserve minute by minute while the last step's fleet can be reached.
func (a adviser) findReserve(ctx context.Context) error {
	const most = 10 * clock.Minute
	if len(a.stairs.Steps) == 0 {
		return nil
	}
	var reached *ways
	for reserve := (a.Reserve/clock.Minute + 1) * clock.Minute; reserve <= a.Reserve+most; reserve += clock.Minute {
		v, err := a.under(func(s *Service) { s.Reserve = reserve })
		if err != nil {
			return err
		}
		// A fixed turn asks more under a reserve, so the limits change too.
		v = adviser{ways: v}.variant(func(*ways) {})
		step, found, err := v.reach(ctx, a.fleet, a.best.Shifts)
		if err != nil || !found {
			break
		}
		reached = v
		a.best = step
	}
	if reached == nil {
		return nil
	}
	step, err := reached.realise(context.WithoutCancel(ctx), a.best)
	if err == nil {
		a.stairs.MostReserve = &step
	}
	return err
}
