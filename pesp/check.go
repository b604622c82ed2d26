package pesp

import (
	"errors"
	"fmt"
	"math"
)

// The limits keep every sum of times and scaled weights inside 64 bits.
const (
	maxPeriod     = 1_000_000
	maxEvents     = 2_000_000
	maxActivities = 4_000_000
	maxBound      = 1_000_000_000
	maxWeight     = 1e15
)

// Validate reports the first thing that makes the network malformed or too
// large. A valid network may still have no timetable.
func (n *Network) Validate() error {
	switch {
	case n == nil:
		return errors.New("there is no network")
	case n.Period < 1 || n.Period > maxPeriod:
		return fmt.Errorf("the period is %d; it must be from 1 to %d", n.Period, maxPeriod)
	case n.Events < 0 || n.Events > maxEvents:
		return fmt.Errorf("the network has %d events; it may have from 0 to %d", n.Events, maxEvents)
	case len(n.Activities) > maxActivities:
		return fmt.Errorf("the network has %d activities; the limit is %d", len(n.Activities), maxActivities)
	}
	for i, a := range n.Activities {
		if err := a.validate(n.Events); err != nil {
			return fmt.Errorf("activity %d: %w", i, err)
		}
	}
	return nil
}

func (a Activity) validate(events int) error {
	switch {
	case !a.joins(events):
		return fmt.Errorf("it goes from event %d to event %d, but the network has %d events, numbered from 0", a.From, a.To, events)
	case a.Lower > a.Upper:
		return fmt.Errorf("the lower bound %d is above the upper bound %d", a.Lower, a.Upper)
	case a.Lower < -maxBound || a.Lower > maxBound:
		return fmt.Errorf("the lower bound %d is beyond ±%d", a.Lower, maxBound)
	case !(a.Weight >= 0 && a.Weight <= maxWeight):
		return fmt.Errorf("the weight is %g; it must be from 0 to %g", a.Weight, maxWeight)
	}
	return nil
}

func (a Activity) joins(events int) bool {
	return a.From >= 0 && a.From < events && a.To >= 0 && a.To < events
}

// slackAt returns the activity's slack under a timetable, in [0, period).
func (a Activity) slackAt(times []int, period int) int {
	slack := (times[a.To]%period - times[a.From]%period - a.Lower%period) % period
	if slack < 0 {
		slack += period
	}
	return slack
}

// maxSlack returns the most slack that the activity can have.
func (a Activity) maxSlack(period int) int {
	if a.Upper >= a.Lower+period {
		return period - 1
	}
	return min(a.Upper-a.Lower, period-1)
}

// Check returns nil if times, one for each event and taken modulo the period,
// keep every activity. Otherwise it names the first broken one and counts them.
func Check(n *Network, times []int) error {
	if err := n.Validate(); err != nil {
		return err
	}
	if len(times) != n.Events {
		return fmt.Errorf("the timetable has %d times for %d events", len(times), n.Events)
	}
	first, broken := 0, 0
	for i, a := range n.Activities {
		if a.slackAt(times, n.Period) > a.maxSlack(n.Period) {
			if broken == 0 {
				first = i
			}
			broken++
		}
	}
	if broken == 0 {
		return nil
	}
	a := n.Activities[first]
	return fmt.Errorf("activity %d from event %d to event %d takes %d, outside [%d, %d] (broken activities: %d)",
		first, a.From, a.To, a.Lower+a.slackAt(times, n.Period), a.Lower, a.Upper, broken)
}

// WeightedSlack returns the sum of weight times slack over all activities,
// whether or not they are kept. It is NaN if times do not fit the network.
func WeightedSlack(n *Network, times []int) float64 {
	if n == nil || n.Period < 1 || len(times) != n.Events {
		return math.NaN()
	}
	sum := 0.0
	for _, a := range n.Activities {
		if !a.joins(n.Events) {
			return math.NaN()
		}
		// The conversion forbids a fused multiply-add, so all machines agree.
		sum += float64(a.Weight * float64(a.slackAt(times, n.Period)))
	}
	return sum
}
