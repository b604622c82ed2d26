package pesp

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// exactModel is a network in the clause-learning solver. Event i is its time i.
type exactModel struct {
	*exact.Solver
	period, events int
}

// newExactModel states the activities and their weighted slack. If switches is
// not nil, it gets a literal for each activity, whose upper bound holds only
// when that is true.
//
// The tightest activities form a spanning forest along which the times are
// unrolled, so only the others have a number of periods to choose.
func newExactModel(period, events int, activities []reduced.Activity, switches []exact.Lit) exactModel {
	m := exactModel{exact.New(), period, events}
	for range events {
		m.NewTime(0)
	}
	order := make([]int, len(activities))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(activities[i].Span-activities[j].Span, cmp.Compare(activities[j].Weight, activities[i].Weight))
	})
	sets := reduced.NewSets(events)
	for _, i := range order {
		a, when := activities[i], exact.Always
		if switches != nil {
			when = m.NewLit()
			switches[i] = when
		}
		if a.Weight == 0 && a.Span == period-1 {
			continue
		}
		from, to := sets.Find(int32(a.From)), sets.Find(int32(a.To))
		sets[from] = to
		m.add(a, when, from != to)
	}
	return m
}

func (m exactModel) add(a reduced.Activity, when exact.Lit, inForest bool) {
	from, to := exact.Time(a.From), exact.Time(a.To)
	if !inForest && a.Weight == 0 {
		m.Window(when, m.period, []exact.Gap{{From: from, To: to, Min: a.Lower}}, []exact.Gap{{From: to, To: from, Min: -a.Lower - a.Span}})
		return
	}
	end := to
	if !inForest { // the activity ends a whole number of periods from its event
		end = m.NewTime(a.Lower)
		m.Window(exact.Always, m.period, []exact.Gap{{From: end, To: to}}, []exact.Gap{{From: to, To: end}})
	}
	m.Charge(exact.Gap{From: from, To: end, Min: a.Lower}, int(a.Weight))
	m.Require(when, exact.Gap{From: end, To: from, Min: -a.Lower - a.Span})
	if when != exact.Always {
		m.Require(exact.Always, exact.Gap{From: end, To: from, Min: 1 - a.Lower - m.period})
	}
}

// times returns the timetable after a Solve that found one.
func (m exactModel) times() []int {
	times := make([]int, m.events)
	for event := range times {
		times[event] = m.Value(exact.Time(event))
	}
	return times
}

func withoutWeights(activities []reduced.Activity) []reduced.Activity {
	plain := slices.Clone(activities)
	for i := range plain {
		plain[i].Weight = 0
	}
	return plain
}
