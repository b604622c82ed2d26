package day

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// These concessions allow more shifts, and each takes a short search.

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
		list = append(list, fmt.Sprintf("route %s to %s at %s", labels[lost.fromRoute], labels[lost.toRoute], a.Stops[lost.stop].Name))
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

// keptButIntervals returns all else that is kept.
func (w *ways) keptButIntervals() keep.Set {
	kept := slices.DeleteFunc(keep.Set{keep.Layovers, keep.Turns, keep.Groups}, func(q keep.Quality) bool { return !w.keeps(q) })
	if w.options.KeepConnections != nil {
		return kept.With(keep.Connections)
	}
	return kept
}
