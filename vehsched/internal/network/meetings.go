package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// separation is the way in which two uses of a track or stop keep apart.
type separation int

const (
	departures separation = iota // they depart a headway apart
	inOrder                      // they also arrive in that order, a headway apart
	oneAtATime                   // one enters a headway after the other has left
)

// use is an event of a chain's trips, or of one of them alone.
type use struct {
	chain, event int
	trip         int // or model.All
}

// cycle returns the least shift that maps a use onto itself.
func (n *Network) cycle(u use) int {
	if u.trip == model.All {
		return n.Chains[u.chain].Cycle
	}
	return n.Model.Period
}

// distinctTrips returns the range of a use's trips within one of its cycles.
func (n *Network) distinctTrips(u use) (first, end int) {
	if u.trip != model.All {
		return u.trip, u.trip + 1
	}
	chain := &n.Chains[u.chain]
	return chain.FirstTrip, chain.FirstTrip + chain.Trips*chain.Cycle/n.Model.Period
}

// meeting is a headway between two uses, where b's trip runs offset later than
// its chain's nodes, relative to a's.
type meeting struct {
	a, b           use
	offset, period int
	headway        int
	kind           separation
	required       bool
}

// place is a stop, a track in one direction or an interval, which keeps its uses apart.
type place struct {
	uses    []use
	kind    separation
	headway int
	// One of these is set, and the others are model.None.
	way, stop, requirement int
}

func (n *Network) places(yield func(place) bool) {
	m := n.Model
	onWay, atStop := make([][]use, 2*len(m.Tracks)), make([][]use, len(m.Stops))
	for index, chain := range n.Chains {
		for i, leg := range m.Routes[chain.Route].Legs {
			onWay[m.Way(leg)] = append(onWay[m.Way(leg)], use{index, 2 * i, model.All})
			atStop[leg.From] = append(atStop[leg.From], use{index, 2 * i, model.All})
		}
	}
	for way, uses := range onWay {
		track, kind := m.Tracks[way/2], departures
		if track.Single {
			kind = oneAtATime
		} else if !track.Overtaking {
			kind = inOrder
		}
		if track.Separates() && !yield(place{uses, kind, track.Headway, way, model.None, model.None}) {
			return
		}
	}
	for stop, uses := range atStop {
		if headway := m.Stops[stop].Headway; headway > 0 && !yield(place{uses, departures, headway, model.None, stop, model.None}) {
			return
		}
	}
	for index, r := range m.Requirements {
		if r.Kind == model.Interval && r.Range.Min > 0 && !yield(place{n.uses(r.From), departures, r.Range.Min, model.None, model.None, index}) {
			return
		}
	}
}

// meetings lists the headways between different uses of each place.
func (n *Network) meetings() []meeting {
	var meetings []meeting
	var offsets []int
	for at := range n.places {
		for i, a := range at.uses {
			for _, b := range at.uses[i+1:] {
				period := model.GCD(n.cycle(a), n.cycle(b))
				offsets = n.offsets(offsets[:0], a, b, period)
				for _, offset := range offsets {
					meetings = append(meetings, meeting{a, b, offset, period, at.headway, at.kind, at.requirement != model.None})
				}
			}
		}
	}
	return meetings
}

// offsets appends the different distances between the trips of two uses, modulo period.
func (n *Network) offsets(offsets []int, a, b use, period int) []int {
	firstA, endA := n.distinctTrips(a)
	firstB, endB := n.distinctTrips(b)
	for i := firstA; i < endA; i++ {
		for j := firstB; j < endB; j++ {
			offsets = append(offsets, model.Mod(n.shift(j)-n.shift(i), period))
		}
	}
	slices.Sort(offsets)
	return slices.Compact(offsets)
}

// clearance bounds b's departure minus a's by the headway alone.
func (at meeting) clearance() (low, high int) {
	return at.headway - at.offset, at.period - at.headway - at.offset
}
