package lintim

import (
	"context"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// unheld names the requirements that addRequirement may fail to write.
var unheld = map[model.Kind]string{
	model.FixedTime:  "fixed times that any of several trips may keep",
	model.Connection: "connections that any of several trips may keep",
	model.Activity:   "activities that any of several trips may keep",
	model.Symmetry:   "symmetry", model.OnlyTurn: "turns", model.NeverTurn: "turns",
	model.MaxTurn: "longest turns", model.Platforms: "platforms",
}

// addRequirements writes those that activities and fixed times say exactly, and names the others.
func (e *export) addRequirements(ctx context.Context) error {
	var lost []string
	for _, r := range e.Requirements {
		if name := unheld[r.Kind]; !e.addRequirement(r) && name != "" && !slices.Contains(lost, name) {
			lost = append(lost, name)
		}
		if err := e.check(ctx); err != nil {
			return err
		}
	}
	if len(lost) > 0 {
		e.warnf("LinTim cannot hold these requirements, which stand only in %s: %s", originalFile, strings.Join(lost, ", "))
	}
	return nil
}

func (e *export) addRequirement(r model.Requirement) (held bool) {
	from, to := e.eventsOf(r.From), e.eventsOf(r.To)
	switch {
	case r.Kind == model.Interval:
		for i, a := range from {
			for _, b := range from[:i] {
				e.addHeadway(b, a, r.Range.Min, r.Range.Min)
			}
		}
		return true
	case r.Kind != model.FixedTime && r.Kind != model.Connection && r.Kind != model.Activity || len(to) == 0:
		return false
	case len(r.From) == 0:
		if _, twice := e.fixed[to[0]]; twice || len(to) > 1 {
			return false
		}
		lower := model.Mod(r.Range.Min, e.Period)
		e.fixed[to[0]] = lineplan.Duration{Min: lower, Max: lower + r.Range.Max - r.Range.Min}
		return true
	}
	step := model.GCD(e.stepOf(r.From), e.stepOf(r.To))
	if len(from) == 0 || e.stepOf(r.From) == 0 || e.stepOf(r.To) == 0 {
		return false
	}
	kind := ean.Sync
	if r.Kind == model.Connection && step == e.Period {
		kind = ean.Change
	}
	// Some pair of repetitions is in range exactly if the first pair avoids the gap after each step.
	for shift, span := 0, r.Range.Max-r.Range.Min; shift < e.Period && span < step-1; shift += step {
		lower := model.Mod(r.Range.Min+shift, e.Period)
		e.add(kind, from[0], to[0], lower, lower+e.Period-step+span)
	}
	return true
}

// eventsOf returns the selected events that the network has, each once and in order.
func (e *export) eventsOf(selections []model.Selection) (events []int) {
	for _, s := range selections {
		first, end := e.TripsOf(s)
		for trip := first; trip < min(end, len(e.firstEvent)); trip++ {
			events = append(events, e.firstEvent[trip]+s.Event)
		}
	}
	slices.Sort(events)
	return slices.Compact(events)
}

// stepOf returns the fixed time between the selected events, or 0 if there is none.
func (e *export) stepOf(selections []model.Selection) int {
	if len(selections) != 1 {
		return 0
	}
	switch route := e.Routes[selections[0].Route]; {
	case selections[0].Repetition != model.All:
		return e.Period
	case route.Even && e.Period%route.Frequency == 0:
		return e.Period / route.Frequency
	}
	return 0
}
