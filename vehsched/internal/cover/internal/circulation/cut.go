package circulation

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// Cut says that its conditions do not all hold.
type Cut struct {
	Conditions []Condition
	Proven     bool
}

// Condition holds when at least count circulations of these routes run on at most
// these vehicles each.
type Condition struct {
	Circulation
	Key   Key
	Count int
}

// NewCut returns nil if the cut rules nothing out.
func NewCut(m *model.Model, circulations []Circulation, proven bool) *Cut {
	var named []Condition
	for _, c := range circulations {
		c.Routes = slices.Sorted(slices.Values(c.Routes))
		if len(c.Routes) == 0 || c.Vehicles*m.Period < tripgraph.TimeOf(m, c.Routes) {
			return nil
		}
		named = append(named, Condition{Circulation: c, Key: KeyOf(c.Routes), Count: 1})
	}
	if named == nil {
		return nil
	}
	slices.SortFunc(named, func(a, b Condition) int {
		return cmp.Or(slices.Compare(a.Routes, b.Routes), cmp.Compare(a.Vehicles, b.Vehicles))
	})
	// Copies of one set are matched in order of vehicles: the k-th smallest that
	// is named needs k circulations at or below it.
	result := &Cut{Proven: proven, Conditions: named[:1]}
	for _, next := range named[1:] {
		last := &result.Conditions[len(result.Conditions)-1]
		if last.Key == next.Key {
			next.Count += last.Count
		}
		if last.Key == next.Key && last.Vehicles == next.Vehicles {
			*last = next
		} else {
			result.Conditions = append(result.Conditions, next)
		}
	}
	return result
}

// RulesOut reports whether all conditions hold among the circulations.
func (c *Cut) RulesOut(rated []*Rated) bool {
	for i := range c.Conditions {
		if !c.Conditions[i].Holds(rated) {
			return false
		}
	}
	return true
}

// Holds reports whether the condition holds among the circulations.
func (c *Condition) Holds(rated []*Rated) bool {
	count := 0
	for _, p := range rated {
		if c.Matches(p) {
			count++
		}
	}
	return count >= c.Count
}

// Matches reports whether a circulation counts towards the condition.
func (c *Condition) Matches(p *Rated) bool {
	return p.Key == c.Key && p.Vehicles <= c.Vehicles
}

// LevelsOf returns, for each set, the vehicles at which it escapes some cut.
func LevelsOf(cuts []*Cut) map[Key][]int {
	levels := map[Key][]int{}
	for _, c := range cuts {
		for _, condition := range c.Conditions {
			if !slices.Contains(levels[condition.Key], condition.Vehicles+1) {
				levels[condition.Key] = append(levels[condition.Key], condition.Vehicles+1)
			}
		}
	}
	return levels
}
