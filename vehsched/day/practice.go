package day

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

const longestLayover = int(keep.LongestLayover / time.Second)

// practice is what is learnt from today's blocks. What is not kept is nil.
type practice struct {
	layovers map[routeStop]Layover // only where a route turns
	runs     map[fleetRun]int      // those that are made in less time than their estimate
	groups   disjoint.Sets         // of routes
}

type routeStop struct{ route, terminal int }

// Layover is the shortest turn that a route makes at a terminal today, without its empty run.
type Layover struct {
	Route, Terminal int
	// Seconds is at most 10 minutes, and that where the route makes no turn.
	Seconds int
	// Turns counts those that it makes there. At is the arrival before the shortest.
	Turns, At int
}

func (p practice) layover(at routeStop) int {
	if p.layovers == nil {
		return 0
	}
	if known, turns := p.layovers[at]; turns {
		return min(known.Seconds, longestLayover)
	}
	return longestLayover
}

// pools numbers the routes by their fleet and group.
func (p practice) pools(s *Service) []int {
	type pool struct {
		fleet, learnt int
		given         string
	}
	numbers := map[pool]int{}
	pools := make([]int, len(s.Routes))
	for i, route := range s.Routes {
		key := pool{fleet: route.Fleet, given: route.Group}
		if route.Group == "" && p.groups != nil {
			key.learnt = p.groups.Find(i)
		}
		if _, known := numbers[key]; !known {
			numbers[key] = len(numbers)
		}
		pools[i] = numbers[key]
	}
	return pools
}

// learn takes rules that have learnt nothing yet.
func (r *rules) learn(ctx context.Context) (p practice, err error) {
	if r.keeps(keep.Groups) {
		p.groups = r.joinedRoutes(r.published.Blocks)
	}
	needsNoGuess := r.published.Blocks == nil && !r.Turnaround.Today && r.Turnaround != Turnaround{}
	if !r.keeps(keep.Layovers) || needsNoGuess {
		return p, nil
	}
	blocks, err := r.todaysBlocks(ctx)
	if err != nil {
		return p, err
	}
	learnt := r.learnLayovers(blocks)
	learnt.groups = p.groups
	return learnt, nil
}

func (r *rules) learnLayovers(blocks [][]int) practice {
	p := practice{layovers: map[routeStop]Layover{}, runs: map[fleetRun]int{}}
	unlearnt := *r
	unlearnt.practice = practice{}
	for _, turn := range turnsOf(blocks) {
		unlearnt.learnTurn(p, turn.From, turn.To)
	}
	return p
}

// joinedRoutes joins the routes of each block. Nothing is known of those in no block, so they form one more group.
func (s *Service) joinedRoutes(blocks [][]int) disjoint.Sets {
	groups := disjoint.New(len(s.Routes))
	inBlock := make([]bool, len(s.Routes))
	for _, block := range blocks {
		for _, trip := range block {
			route := s.Trips[trip].Route
			inBlock[route] = inBlock[route] || s.Trips[trip].Block != ""
			groups.Join(s.Trips[block[0]].Route, route)
		}
	}
	first := slices.Index(inBlock, false)
	for route, known := range inBlock {
		if !known {
			groups.Join(first, route)
		}
	}
	return groups
}

// todaysBlocks returns the published ones. For a fleet that has none, it guesses: the fewest that the timetable needs.
func (r *rules) todaysBlocks(ctx context.Context) ([][]int, error) {
	if r.published.Vehicles > 0 {
		return r.published.Blocks, nil
	}
	known := make([]bool, len(r.Fleets))
	for _, block := range r.published.Blocks {
		known[r.fleetOf(block[0])] = true
	}
	unhurried, err := r.with(practice{}, func(s *Service) { s.Reserve = 0 })
	if err != nil {
		return nil, err
	}
	guessed, _, err := unhurried.solve(ctx)
	guessed = slices.DeleteFunc(guessed, func(block []int) bool { return known[r.fleetOf(block[0])] })
	return slices.Concat(r.published.Blocks, guessed), err
}

// learnTurn notes how long the vehicle stands in a turn. Where the estimate of its empty
// run does not fit, it may have stood for all but a brisk run, and the run takes at most the whole turn.
func (r *rules) learnTurn(p practice, a, b int) {
	if r.linkedTo[a] == b && (r.staysSeated[a] || r.publishedTo[a] != b) || r.impossible(a, b) {
		return
	}
	from, to := r.Trips[a].Destination(), r.Trips[b].Origin()
	gap := r.gap(a, b)
	run := r.empty(r.fleetOf(a), from, to)
	if run > gap {
		run = r.briskRun(from, to)
		ends := fleetRun{r.fleetOf(a), r.Stops[from].Terminal, r.Stops[to].Terminal}
		if known, made := p.runs[ends]; run <= gap && (!made || gap < known) {
			p.runs[ends] = gap
		}
	}
	p.note(Layover{Route: r.Trips[a].Route, Terminal: r.Stops[from].Terminal, Seconds: max(gap-run, 0), Turns: 1, At: r.Trips[a].Arrival()})
}

func (p practice) note(l Layover) {
	at := routeStop{l.Route, l.Terminal}
	known, turns := p.layovers[at]
	if turns && known.Seconds <= l.Seconds {
		known, l = l, known
	}
	l.Turns += known.Turns
	p.layovers[at] = l
}

// add takes in the layovers and runs of another day.
func (p *practice) add(other practice) {
	if p.layovers == nil {
		*p = other
		return
	}
	for _, layover := range other.layovers {
		p.note(layover)
	}
	for ends, seconds := range other.runs {
		if known, made := p.runs[ends]; !made || seconds < known {
			p.runs[ends] = seconds
		}
	}
}

// impossible reports whether no vehicle gets from one trip to the next, even if the
// stops are placed roughly and the times are rounded to minutes.
func (s *Service) impossible(a, b int) bool {
	const nearMetres, topSpeed = 500, 120
	from, to := &s.Stops[s.Trips[a].Destination()], &s.Stops[s.Trips[b].Origin()]
	seconds := travel(from, to, topSpeed)
	return seconds != never && from.Terminal != to.Terminal && metres(from, to) > nearMetres && seconds > s.gap(a, b)+clock.Minute
}

// Practice is what a service keeps of today's blocks.
type Practice struct {
	// Layovers has each terminal at which a route ends, if layovers are kept.
	Layovers []Layover
	// EmptyRuns are made today in less time than their estimate, or without one. They count if layovers are kept.
	EmptyRuns []EmptyRun
	// Groups are the routes that the published blocks join, if groups are kept and there are several.
	Groups [][]int
	// Guessed says that the blocks are not published, so that the layovers are those of the fewest that the timetable needs.
	Guessed bool
}

// Learn returns what Service.Keep takes from today's blocks.
func Learn(ctx context.Context, s *Service) (*Practice, error) {
	r, err := newRules(ctx, s)
	if err != nil {
		return nil, err
	}
	p := &Practice{Layovers: r.layovers(), Groups: r.groups(), Guessed: r.published.Vehicles == 0}
	for ends, seconds := range r.practice.runs {
		p.EmptyRuns = append(p.EmptyRuns, EmptyRun{From: ends.from, To: ends.to, Seconds: seconds})
	}
	slices.SortFunc(p.EmptyRuns, func(a, b EmptyRun) int { return cmp.Or(a.From-b.From, a.To-b.To, a.Seconds-b.Seconds) })
	return p, nil
}

func (r *rules) layovers() []Layover {
	if r.practice.layovers == nil {
		return nil
	}
	all := map[routeStop]Layover{}
	for _, t := range r.Trips {
		at := routeStop{t.Route, r.Stops[t.Destination()].Terminal}
		known := r.practice.layovers[at]
		all[at] = Layover{Route: at.route, Terminal: at.terminal, Seconds: r.practice.layover(at), Turns: known.Turns, At: known.At}
	}
	return slices.SortedFunc(maps.Values(all), func(a, b Layover) int { return cmp.Or(a.Route-b.Route, a.Terminal-b.Terminal) })
}

func (r *rules) groups() [][]int {
	members := make([][]int, len(r.practice.groups))
	for route := range r.practice.groups {
		leader := r.practice.groups.Find(route)
		members[leader] = append(members[leader], route)
	}
	members = slices.DeleteFunc(members, func(routes []int) bool { return routes == nil })
	if len(members) < 2 {
		return nil
	}
	return members
}
