package cover

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// cut says that its conditions do not all hold.
type cut struct {
	conditions []condition
	proven     bool
}

// condition holds when at least count circulations of these routes run on at most
// these vehicles each.
type condition struct {
	Circulation
	key   setKey
	count int
}

// newCut returns nil if the cut rules nothing out.
func newCut(m *model.Model, circulations []Circulation, proven bool) *cut {
	var named []condition
	for _, c := range circulations {
		c.Routes = slices.Sorted(slices.Values(c.Routes))
		if len(c.Routes) == 0 || c.Vehicles*m.Period < timeOf(m, c.Routes) {
			return nil
		}
		named = append(named, condition{Circulation: c, key: keyOf(c.Routes), count: 1})
	}
	if named == nil {
		return nil
	}
	slices.SortFunc(named, func(a, b condition) int {
		return cmp.Or(slices.Compare(a.Routes, b.Routes), cmp.Compare(a.Vehicles, b.Vehicles))
	})
	// Copies of one set are matched in order of vehicles: the k-th smallest that
	// is named needs k circulations at or below it.
	result := &cut{proven: proven, conditions: named[:1]}
	for _, next := range named[1:] {
		last := &result.conditions[len(result.conditions)-1]
		if last.key == next.key {
			next.count += last.count
		}
		if last.key == next.key && last.Vehicles == next.Vehicles {
			*last = next
		} else {
			result.conditions = append(result.conditions, next)
		}
	}
	return result
}

// rulesOut reports whether all conditions hold among the pieces.
func (c *cut) rulesOut(pieces []*piece) bool {
	for i := range c.conditions {
		if !c.conditions[i].holds(pieces) {
			return false
		}
	}
	return true
}

func (c *condition) holds(pieces []*piece) bool {
	count := 0
	for _, p := range pieces {
		if c.matches(p) {
			count++
		}
	}
	return count >= c.count
}

func (c *condition) matches(p *piece) bool {
	return p.key == c.key && p.Vehicles <= c.Vehicles
}
