package advice

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// obstacle is a set of items, each of which can be conceded. Conceding more never forbids a plan.
type obstacle struct {
	kind  Obstacle
	items []int
	// ladder says that the items are ever wider limits, of which a way needs only one.
	ladder bool
	// concede returns the problem without some items.
	concede func(items []int) problem
	// needs returns the items that a schedule does not keep.
	needs    func(s *model.Schedule) []int
	describe func(way *Way, items []int, s *model.Schedule)
}

// problem is a model with the limits on change that it holds. Its Source asks the same, for the verifier.
type problem struct {
	m    *model.Model
	near plan.Near
}

func (a *adviser) problemOf(l *lineplan.LinePlan, near plan.Near) problem {
	return problem{model.New(l).Near(a.today.Times, near), near}
}

// obstacles returns those that there are.
func (a *adviser) obstacles() []obstacle {
	all := []obstacle{a.changedLimit(), a.frozenLines(), a.shiftLimit(), a.crossings(), a.turnarounds(), a.connections()}
	return slices.DeleteFunc(all, func(o obstacle) bool { return len(o.items) == 0 })
}

// limit makes an obstacle of a limit on change, which may grow in strides up to a greatest value.
func (a *adviser) limit(kind Obstacle, of func(*plan.Near) **int, stride, greatest int, used func(model.Distance) int) obstacle {
	o := obstacle{kind: kind, ladder: true}
	given := *of(&a.options.Near)
	if given == nil {
		return o
	}
	for value := *given; value < greatest; value += stride {
		o.items = append(o.items, value+stride)
	}
	o.concede = func(items []int) problem {
		near := a.options.Near
		*of(&near) = new(slices.Max(items))
		return a.problemOf(a.m.Source, near)
	}
	o.needs = func(s *model.Schedule) []int {
		d, _ := a.m.Distance(s.Times)
		return o.items[:max(0, model.CeilDiv(used(d)-*given, stride))]
	}
	return o
}

func (a *adviser) shiftLimit() obstacle {
	o := a.limit(MaxShift, func(n *plan.Near) **int { return &n.MaxShift }, a.minute(), a.m.Period/2, func(d model.Distance) int { return d.Largest })
	o.describe = func(way *Way, _ []int, s *model.Schedule) {
		way.Rows = a.shiftRows(s)
		way.Text = "allow shifts of " + a.minutes(way.LargestShift)
	}
	return o
}

func (a *adviser) changedLimit() obstacle {
	o := a.limit(MaxChanged, func(n *plan.Near) **int { return &n.MaxChanged }, 1, len(a.m.Source.Lines), func(d model.Distance) int { return d.Changed })
	o.describe = func(way *Way, _ []int, _ *model.Schedule) {
		way.Settings = []notice.Setting{notice.Set("max-changed", strconv.Itoa(way.ChangedLines))}
		way.Text = "allow changes to " + words.Count(way.ChangedLines, "line")
	}
	return o
}

func (a *adviser) frozenLines() obstacle {
	o := obstacle{kind: FrozenLines}
	lines := a.m.Source.Lines
	for index, line := range lines {
		if slices.Contains(a.options.Near.Frozen, line.ID) && line.RunsToday() {
			o.items = append(o.items, index)
		}
	}
	o.concede = func(items []int) problem {
		near := a.options.Near
		near.Frozen = slices.DeleteFunc(slices.Clone(near.Frozen), func(id string) bool {
			return slices.ContainsFunc(items, func(line int) bool { return lines[line].ID == id })
		})
		return a.problemOf(a.m.Source, near)
	}
	o.needs = func(s *model.Schedule) []int {
		return slices.DeleteFunc(a.movedLines(s.Times), func(line int) bool { return !slices.Contains(o.items, line) })
	}
	o.describe = func(way *Way, items []int, _ *model.Schedule) {
		var names []string
		for _, line := range items {
			way.Lines = append(way.Lines, lines[line].ID)
			names = append(names, a.lineName(line))
		}
		way.Rows = unfrozenRows(way.Lines)
		way.Text = "let " + listed(names) + " move"
	}
	return o
}

// turnarounds has an item for each stop at which a vehicle needs time to turn.
func (a *adviser) turnarounds() obstacle {
	m := a.m
	stopsWhere := func(holds func(trip int) bool) (stops []int) {
		for trip := range m.Trips {
			if holds(trip) {
				stops = append(stops, m.Terminals[m.RouteOf(trip).To].Stop)
			}
		}
		return slices.Compact(slices.Sorted(slices.Values(stops)))
	}
	o := obstacle{kind: Turnarounds, concede: a.withQuickerTurns}
	o.items = stopsWhere(func(trip int) bool { return m.RouteOf(trip).Turnaround > 0 })
	o.needs = func(s *model.Schedule) []int {
		return stopsWhere(func(trip int) bool {
			return m.Wait(s.Times, trip, s.Next[trip])+min(a.minute(), m.RouteOf(trip).Turnaround) >= m.Period
		})
	}
	o.describe = func(way *Way, items []int, _ *model.Schedule) {
		var names []string
		for _, stop := range items {
			way.Stops = append(way.Stops, m.Stops[stop].ID)
			names = append(names, a.now.StopName(stop))
		}
		way.Rows = a.turnaroundRows(a.withQuickerTurns(items).m)
		way.Text = fmt.Sprintf("turn in %s less at %s", a.minutes(a.minute()), listed(names))
	}
	return o
}

// withQuickerTurns takes a minute from the turnarounds at some stops.
func (a *adviser) withQuickerTurns(stops []int) problem {
	quicker := map[int]int{}
	for index, route := range a.m.Routes {
		if slices.Contains(stops, a.m.Terminals[route.To].Stop) {
			quicker[index] = max(0, route.Turnaround-a.minute())
		}
	}
	return a.problemOf(a.m.WithTurnarounds(quicker), a.options.Near)
}
