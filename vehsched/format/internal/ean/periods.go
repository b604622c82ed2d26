package ean

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// An event with a period of its own stands for all its repetitions, and an
// activity between two such events counts time modulo the greatest common divisor
// of their periods (van Lieshout and Lindner, arXiv:2507.17566).

// modulus returns the period in which an activity counts time.
func (n *Network) modulus(a *Activity) int {
	return cmp.Or(a.Modulus, model.GCD(n.periodOf(a.From), n.periodOf(a.To)))
}

func (n *Network) periodOf(event int) int { return cmp.Or(n.Events[event].Period, n.Period) }

func (n *Network) hasPeriods() bool {
	return slices.ContainsFunc(n.Events, func(e Event) bool { return e.Period != 0 })
}

// lift chooses for each event of a trip the repetition that follows from the one
// before, so that the drives and waits it returns hold in the whole period.
func (n *Network) lift() map[*Activity]bool {
	touching, lifted := make([][]*Activity, len(n.Events)), map[*Activity]bool{}
	for i := range n.Activities {
		if a := &n.Activities[i]; a.onTrip() && n.periodOf(a.From) == n.periodOf(a.To) {
			touching[a.From], touching[a.To] = append(touching[a.From], a), append(touching[a.To], a)
		}
	}
	spanForest(touching, func(a *Activity, known, reached int) {
		if lifted[a] = true; n.Times == nil {
			return
		}
		duration := a.Lower + model.Mod(n.Times[a.To]-n.Times[a.From]-a.Lower, n.modulus(a))
		if reached == a.From {
			duration = -duration
		}
		n.Times[reached] = model.Mod(n.Times[known]+duration, n.Period)
	})
	return lifted
}

// unfolded returns activities in the whole period that together say what one
// does in its own: each forbids one repetition of its gap. Their weighted slacks
// add up to its own and the given excess.
func (n *Network) unfolded(a Activity) (parts []Activity, excess float64) {
	modulus := n.modulus(&a)
	span := n.Period - modulus + min(a.Upper-a.Lower, modulus-1)
	if modulus == n.Period {
		return []Activity{a}, 0
	}
	for shift := 0; shift < n.Period; shift += modulus {
		part := a
		part.Lower, part.Upper, part.Modulus = a.Lower+shift, a.Lower+shift+span, n.Period
		part.Weight = a.Weight * float64(modulus) / float64(n.Period)
		if parts = append(parts, part); a.Weight == 0 && !n.binds(&part) {
			break
		}
	}
	return parts, a.Weight * float64(n.Period-modulus) / 2
}

// Unfold makes all activities count time in the whole period. It returns how
// much that adds to the weighted slack of every timetable.
func (n *Network) Unfold() (excess float64, err error) {
	if !n.hasPeriods() && !slices.ContainsFunc(n.Activities, func(a Activity) bool { return a.Modulus != 0 }) {
		return 0, nil
	}
	var activities []Activity
	lifted := n.lift()
	for i, a := range n.Activities {
		if lifted[&n.Activities[i]] {
			activities = append(activities, a)
			continue
		}
		parts, more := n.unfolded(a)
		if activities, excess = append(activities, parts...), excess+more; len(activities) > MaxActivities {
			return 0, fmt.Errorf("in the whole period there are more activities than the limit of %d", MaxActivities)
		}
	}
	n.Activities = activities
	return excess, nil
}

// RepeatByPeriods is Repeat for events that have periods of their own.
func (n *Network) RepeatByPeriods() error {
	for _, a := range n.Activities {
		if a.onTrip() && n.periodOf(a.From) != n.periodOf(a.To) {
			return fmt.Errorf("%s joins events with the periods %d and %d, and a trip has one", n.nameOf(&a), n.periodOf(a.From), n.periodOf(a.To))
		}
	}
	return n.Repeat(func(e Event) int { return n.Period / cmp.Or(e.Period, n.Period) })
}

// Repeat unfolds the network, and adds evenly spaced copies of its trips until
// each runs as often as its events say.
func (n *Network) Repeat(frequency func(Event) int) error {
	if _, err := n.Unfold(); err != nil {
		return err
	}
	given, firstCopy := n.Activities, make([]int, len(n.Events))
	for i, event := range n.Events {
		firstCopy[i] = len(n.Events)
		for k, count := 1, frequency(event); k < count; k++ {
			offset := k * n.Period / count
			tie := pesp.Activity{From: i, To: len(n.Events), Lower: offset, Upper: offset}
			repeated := event
			repeated.Repetition, repeated.Copy = event.Repetition+k, true
			n.Events, n.Activities = append(n.Events, repeated), append(n.Activities, Activity{Type: Sync, Activity: tie})
			if n.Times != nil {
				n.Times = append(n.Times, model.Mod(n.Times[i]+offset, n.Period))
			}
		}
		if len(n.Events) > lineplan.MaxEvents {
			return fmt.Errorf("with all repetitions there are more events than the limit of %d", lineplan.MaxEvents)
		}
	}
	for _, a := range given {
		for k := 0; a.onTrip() && k < min(frequency(n.Events[a.From]), frequency(n.Events[a.To]))-1; k++ {
			repeated := a
			repeated.From, repeated.To = firstCopy[a.From]+k, firstCopy[a.To]+k
			n.Activities = append(n.Activities, repeated)
		}
	}
	return nil
}
