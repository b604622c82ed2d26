package plan

import (
	"cmp"
	"fmt"
	"slices"
)

// maxPairFaults bounds a list that can grow with the square of the trips.
const maxPairFaults = 100_000

// passage is a trip's use of a leg.
type passage struct {
	trip           string
	leg            *leg
	departure, run int // the departure is on the clock face
}

// resource is what passages compete for: a single track, one direction of
// another track, or (with no track) a stop.
type resource struct {
	track *track
	from  string
}

func (v *verifier) checkHeadways() {
	var resources []resource
	users := map[resource][]passage{}
	use := func(r resource, p passage) {
		if users[r] == nil {
			resources = append(resources, r)
		}
		users[r] = append(users[r], p)
	}
	for _, trip := range v.trips {
		for i := range trip.route.legs {
			leg := &trip.route.legs[i]
			p := passage{trip.ID, leg, v.onClock(trip.departure(i)), trip.arrival(i) - trip.departure(i)}
			if leg.track.single {
				use(resource{track: leg.track}, p)
			} else if leg.track.headway > 0 || !leg.track.overtaking {
				use(resource{leg.track, leg.from}, p)
			}
			if v.stops[leg.from].Headway > 0 {
				use(resource{from: leg.from}, p)
			}
		}
	}
	for _, r := range resources {
		switch {
		case r.track == nil:
			v.checkStop(r.from, users[r])
		case r.track.single:
			v.checkSingleTrack(r.track.headway, users[r])
		default:
			v.checkDirection(r.track, users[r])
		}
	}
	if v.pairFaults >= maxPairFaults {
		v.add(HeadwayFault, fmt.Sprintf("only the first %d pairs of trips that are too close are listed", maxPairFaults))
	}
}

func (v *verifier) checkStop(stop string, users []passage) {
	headway := v.stops[stop].Headway
	v.checkPairs(users, func(passage) int { return headway }, func(a, b passage, gap int) string {
		if headway <= gap && gap <= v.period-headway {
			return ""
		}
		return fmt.Sprintf("trips %s and %s break the headway at stop %s: they depart %d apart, and need %d",
			a.trip, b.trip, stop, min(gap, v.period-gap), headway)
	})
}

func (v *verifier) checkSingleTrack(headway int, users []passage) {
	for _, p := range users {
		if p.run+headway > v.period {
			v.add(HeadwayFault, fmt.Sprintf("trip %s holds single track %s–%s for %d, longer than the period",
				p.trip, p.leg.from, p.leg.to, p.run+headway))
		}
	}
	v.checkPairs(users, func(p passage) int { return p.run + headway }, func(a, b passage, gap int) string {
		if v.gapFits(gap, a.run+headway, v.period-b.run-headway) {
			return ""
		}
		return fmt.Sprintf("trips %s and %s meet on single track %s–%s: they enter at %d and %d, take %d and %d, and the headway is %d",
			a.trip, b.trip, a.leg.from, a.leg.to, a.departure, b.departure, a.run, b.run, headway)
	})
}

func (v *verifier) checkDirection(t *track, users []passage) {
	fastest := slices.MinFunc(users, func(a, b passage) int { return cmp.Compare(a.run, b.run) }).run
	reach := func(p passage) int {
		if t.overtaking {
			return t.headway
		}
		return t.headway + p.run - fastest
	}
	v.checkPairs(users, reach, func(a, b passage, gap int) string {
		if gap < t.headway || gap > v.period-t.headway {
			return fmt.Sprintf("trips %s and %s break the headway on track %s–%s: they depart %d apart, and need %d",
				a.trip, b.trip, a.leg.from, a.leg.to, min(gap, v.period-gap), t.headway)
		}
		if gain := a.run - b.run; !t.overtaking && !v.gapFits(gap, t.headway+gain, v.period-t.headway+gain) {
			return fmt.Sprintf("trips %s and %s overtake or arrive too close on track %s–%s: they depart at %d and %d, take %d and %d, and the headway is %d",
				a.trip, b.trip, a.leg.from, a.leg.to, a.departure, b.departure, a.run, b.run, t.headway)
		}
		return ""
	})
}

// gapFits lets either of two trips that depart together count as the first.
func (v *verifier) gapFits(gap, low, high int) bool {
	return low <= gap && gap <= high || gap == 0 && low <= v.period && v.period <= high
}

// checkPairs judges, once each, the pairs in which one passage departs within
// the reach of the other. No other pair can conflict, and there are few of them.
func (v *verifier) checkPairs(users []passage, reach func(passage) int, judge func(a, b passage, gap int) string) {
	slices.SortStableFunc(users, func(a, b passage) int { return a.departure - b.departure })
	for i, a := range users {
		for j := i + 1; j < i+len(users) && v.pairFaults < maxPairFaults; j++ {
			b, wrapped := users[j%len(users)], j >= len(users)
			gap := b.departure - a.departure
			if wrapped {
				gap += v.period
			}
			if gap > reach(a) {
				break
			}
			if wrapped && v.period-gap <= reach(b) {
				continue // judged from b
			}
			if message := judge(a, b, gap%v.period); message != "" {
				v.add(HeadwayFault, message)
				v.pairFaults++
			}
		}
	}
}
