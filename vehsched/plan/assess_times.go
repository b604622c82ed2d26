package plan

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sort"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// noEvent is the outcome where a plan has given its trips other IDs than a requirement uses.
const noEvent = "the plan has no trip with that id"

var timeZero = []event{{}}

// nearestGap returns, of the times from an event of from to an event of to, one
// that lies in the range, or else the one that misses it by least.
func (a *assessor) nearestGap(from, to []event, bounds lineplan.Duration) (gap int, met bool) {
	miss := a.period
	for _, start := range from {
		opens := a.onClock(start.time + bounds.Min)
		next := sort.Search(len(to), func(i int) bool { return to[i].time >= opens })
		after := bounds.Min + a.onClock(to[next%len(to)].time-opens)
		if after <= bounds.Max {
			return after, true
		}
		if after-bounds.Max < miss {
			gap, miss = after, after-bounds.Max
		}
		if early := a.onClock(opens - to[(next+len(to)-1)%len(to)].time); early < miss {
			gap, miss = bounds.Min-early, early
		}
	}
	return a.onClock(gap), false
}

// reportGap reports on a range between two sets of events. The outcome has a verb for the time found.
func (a *assessor) reportGap(kind FaultKind, from, to []event, bounds lineplan.Duration, requirement, outcome string) {
	if len(from) == 0 || len(to) == 0 {
		a.report(kind, false, requirement, noEvent)
		return
	}
	gap, met := a.nearestGap(from, to, bounds)
	a.report(kind, met, requirement, fmt.Sprintf(outcome, gap))
}

func (a *assessor) fixedTime(fixed lineplan.FixedTime) {
	bounds, must, does := fixed.Departure, "leave", "it leaves at %d"
	if fixed.Arrival != nil {
		bounds, must, does = fixed.Arrival, "reach", "it arrives at %d"
	}
	a.reportGap(FixedTimeFault, timeZero, a.events(fixed.Stop, fixed.Arrival != nil, fixed.Trips), *bounds,
		fmt.Sprintf("%s must %s %s at %s", fixed.Trips, must, a.stopWords(fixed.Stop), rangeWords(*bounds)), does)
}

func (a *assessor) connection(c lineplan.Connection) {
	a.reportGap(ConnectionFault, a.events(c.Stop, true, c.From), a.events(c.Stop, false, c.To), c.Wait,
		fmt.Sprintf("%s must connect to %s at %s with a wait of %s", c.From, c.To, a.stopWords(c.Stop), rangeWords(c.Wait)), "the wait is %d")
}

func (a *assessor) activity(activity lineplan.Activity) {
	from, outcome := timeZero, "it is at %d"
	requirement := fmt.Sprintf("%s must be at %s", a.eventWords(activity.To), rangeWords(activity.Time))
	if activity.From != nil {
		from, outcome = a.eventsAtCall(*activity.From), "it is %d after"
		requirement = fmt.Sprintf("%s must be %s after %s", a.eventWords(activity.To), rangeWords(activity.Time), a.eventWords(*activity.From))
	}
	if activity.Name != "" {
		requirement = activity.Name + ": " + requirement
	}
	a.reportGap(ActivityFault, from, a.eventsAtCall(activity.To), activity.Time, requirement, outcome)
}

func (a *assessor) eventWords(e lineplan.Event) string {
	kind, place := "departure", fmt.Sprintf("call %d", e.Call)
	if e.Arrival {
		kind = "arrival"
	}
	if trips := a.named[e.Trips]; len(trips) > 0 && e.Call <= len(trips[0].Calls) {
		stop := trips[0].Calls[e.Call-1].Stop
		if len(a.callsAt(trips[0], stop)) == 1 {
			place = a.stopWords(stop)
		} else {
			place = a.stopWords(stop) + ", " + place + ","
		}
	}
	return fmt.Sprintf("the %s of %s at %s", kind, e.Trips, place)
}

// interval needs to look only at neighbours on the clock: no other pair is closer.
func (a *assessor) interval(interval lineplan.Interval) {
	requirement := fmt.Sprintf("%s must leave %s at least %d apart", someOf(interval.Trips), a.stopWords(interval.Stop), interval.AtLeast)
	events := a.events(interval.Stop, false, interval.Trips...)
	if len(events) < 2 {
		a.report(IntervalFault, true, requirement, "no two trips leave there")
		return
	}
	first, second := events[len(events)-1], events[0]
	least := second.time + a.period - first.time
	for i, next := range events[1:] {
		if gap := next.time - events[i].time; gap < least {
			first, second, least = events[i], next, gap
		}
	}
	a.report(IntervalFault, least >= interval.AtLeast, requirement, fmt.Sprintf("%s and %s leave %d apart", first.trip.ID, second.trip.ID, least))
}

func (a *assessor) symmetry(line string, axis float64) {
	mirrors := map[string]bool{}
	for _, trip := range a.byName[routeName{line, Backward}].trips {
		times := trip.times()
		slices.Reverse(times)
		for i, time := range times {
			times[i] = int(2*axis) - time
		}
		mirrors[a.clockKey(times)] = true
	}
	var lonely []string
	for _, trip := range a.byName[routeName{line, Forward}].trips {
		if !mirrors[a.clockKey(trip.times())] {
			lonely = append(lonely, trip.ID)
		}
	}
	outcome := "each forward trip has its mirror image"
	if len(lonely) > 0 {
		outcome = "no backward trip mirrors " + someOf(lonely)
	}
	a.report(SymmetryFault, len(lonely) == 0, fmt.Sprintf("line %s must be symmetric about %g", line, axis), outcome)
}

// clockKey is the same for two lists of times that differ only by whole periods.
func (a *assessor) clockKey(times []int) string {
	var key []byte
	for _, time := range times {
		key = binary.AppendVarint(key, int64(a.onClock(time)))
	}
	return string(key)
}

// times lists a trip's departures and arrivals in order.
func (t *timedTrip) times() []int {
	times := make([]int, 0, 2*len(t.route.legs))
	for leg := range t.route.legs {
		times = append(times, t.departure(leg), t.arrival(leg))
	}
	return times
}
