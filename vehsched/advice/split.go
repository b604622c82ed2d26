package advice

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// part is some of a step's lines, empty ones included, and what they save if they alone move.
type part struct {
	lines []int
	times model.Times // the step's
	saves int
}

// split shares out a step's lines, as finely as it can, among parts whose savings add up
// to the step's. Lines stay together if one would break a constraint without the
// other, or if together they save more or less than apart.
func (a *adviser) split(s *model.Schedule) []part {
	whole := part{a.movedLines(s.Times), s.Times, a.TodayVehicles - a.m.Vehicles(s)}
	var parts []part
	for _, lines := range a.tiedLines(whole) {
		parts = append(parts, a.partOf(lines, s.Times))
	}
	parts = a.joinAtTerminals(parts)
	// Three lines may save a vehicle where no two do.
	var idle []int
	parts = slices.DeleteFunc(parts, func(p part) bool {
		if p.saves <= 0 {
			idle = append(idle, p.lines...)
		}
		return p.saves <= 0
	})
	if idle != nil {
		parts = a.joinAtTerminals(append(parts, a.partOf(idle, s.Times)))
	}
	saved := 0
	for _, p := range parts {
		saved += p.saves
	}
	if saved != whole.saves || slices.ContainsFunc(parts, func(p part) bool { return p.saves < 0 }) {
		return []part{whole}
	}
	slices.SortStableFunc(parts, cheaperFirst)
	return parts
}

// cheaperFirst orders parts by the lines that they move for each vehicle.
func cheaperFirst(p, q part) int {
	return len(p.lines)*q.saves - len(q.lines)*p.saves
}

// partOf counts with the best turns under no rule and no limits on turns, which is quick.
func (a *adviser) partOf(lines []int, times model.Times) part {
	slices.Sort(lines)
	return part{lines, times, a.freeFleet(a.today.Times) - a.freeFleet(a.mixed(a.today.Times, times, lines))}
}

// freeFleet counts the vehicles as the period begins: those that are out, and those that must stand ready.
func (a *adviser) freeFleet(times model.Times) (vehicles int) {
	m := a.m
	visits := make([][]stock.Visit, len(a.m.Terminals))
	for trip, events := range times {
		route := m.RouteOf(trip)
		ready := m.Ready(times, trip)
		vehicles += model.FloorDiv(ready, m.Period) - model.FloorDiv(events[0], m.Period)
		visits[route.To] = append(visits[route.To], stock.In(model.Mod(ready, m.Period), trip))
		visits[route.From] = append(visits[route.From], stock.Out(model.Mod(events[0], m.Period), trip))
	}
	for _, here := range visits {
		vehicles -= stock.Sweep(here, 0, m.Period).Least
	}
	return vehicles
}

// tiedLines groups lines of which one breaks a window if it moves and another does not.
func (a *adviser) tiedLines(whole part) [][]int {
	group := map[int]int{}
	for _, line := range whole.lines {
		group[line] = line
	}
	before := a.net.NodeTimes(a.m.Trim(a.today.Times))
	after := a.net.NodeTimes(whole.times)
	nodes := slices.Clone(before)
	for _, w := range a.net.Kept(after) {
		a.tie(group, w, nodes, before, after)
	}
	for _, w := range a.net.Windows {
		a.tie(group, w, nodes, before, after)
	}
	var groups [][]int
	for _, leader := range whole.lines {
		if group[leader] == leader {
			groups = append(groups, slices.DeleteFunc(slices.Clone(whole.lines), func(line int) bool { return group[line] != leader }))
		}
	}
	return groups
}

// tie joins the groups of a window's lines if it needs both to move. Nodes equal before on entry and on return.
func (a *adviser) tie(group map[int]int, w network.Window, nodes, before, after []int) {
	if w.A == network.Origin || w.B == network.Origin {
		return
	}
	first, moves := group[a.m.Routes[a.net.Chains[w.A].Route].Line]
	second, alsoMoves := group[a.m.Routes[a.net.Chains[w.B].Route].Line]
	if !moves || !alsoMoves || first == second {
		return
	}
	holdsMoving := func(chain *network.Chain) bool {
		copy(nodes[chain.First:chain.Last+1], after[chain.First:])
		defer copy(nodes[chain.First:chain.Last+1], before[chain.First:])
		low, high := w.Range(nodes)
		return low <= high
	}
	if holdsMoving(&a.net.Chains[w.A]) && holdsMoving(&a.net.Chains[w.B]) {
		return
	}
	for line, leader := range group {
		if leader == second {
			group[line] = first
		}
	}
}

// joinAtTerminals joins parts that meet at a terminal, until no two save more or less together than apart.
func (a *adviser) joinAtTerminals(parts []part) []part {
	for i := 1; i < len(parts); i++ {
		for j := range i {
			if !a.meet(parts[i], parts[j]) {
				continue
			}
			if both := a.partOf(slices.Concat(parts[i].lines, parts[j].lines), parts[i].times); both.saves != parts[i].saves+parts[j].saves {
				// All before it have been compared with each other, and it is compared with them next.
				parts[i] = both
				parts = slices.Delete(parts, j, j+1)
				i -= 2
				break
			}
		}
	}
	return parts
}

func (a *adviser) meet(p, q part) bool {
	used := map[int]bool{}
	for _, route := range a.m.Routes {
		if slices.Contains(p.lines, route.Line) {
			used[route.From] = true
			used[route.To] = true
		}
	}
	return slices.ContainsFunc(a.m.Routes, func(route model.Route) bool {
		return (used[route.From] || used[route.To]) && slices.Contains(q.lines, route.Line)
	})
}
