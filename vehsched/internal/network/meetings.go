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

// use is a chain's departure on one of its legs.
type use struct{ chain, event int }

// meeting is a headway between two uses, where b's trip runs offset later than
// its chain's nodes, relative to a's.
type meeting struct {
	a, b           use
	offset, period int
	headway        int
	kind           separation
}

// place is a stop, or a track in one direction, that keeps its uses apart.
type place struct {
	uses    []use
	kind    separation
	headway int
}

func (n *Network) places(yield func(place) bool) {
	m := n.Model
	onWay, atStop := make([][]use, 2*len(m.Tracks)), make([][]use, len(m.Stops))
	for index, chain := range n.Chains {
		for i, leg := range m.Routes[chain.Route].Legs {
			onWay[m.Way(leg)] = append(onWay[m.Way(leg)], use{index, 2 * i})
			atStop[leg.From] = append(atStop[leg.From], use{index, 2 * i})
		}
	}
	for way, uses := range onWay {
		track, kind := m.Tracks[way/2], departures
		if track.Single {
			kind = oneAtATime
		} else if !track.Overtaking {
			kind = inOrder
		}
		if track.Separates() && !yield(place{uses, kind, track.Headway}) {
			return
		}
	}
	for stop, uses := range atStop {
		if headway := m.Stops[stop].Headway; headway > 0 && !yield(place{uses, departures, headway}) {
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
				chainA, chainB := &n.Chains[a.chain], &n.Chains[b.chain]
				period := model.GCD(chainA.Cycle, chainB.Cycle)
				offsets = n.offsets(offsets[:0], chainA, chainB, period)
				for _, offset := range offsets {
					meetings = append(meetings, meeting{a, b, offset, period, at.headway, at.kind})
				}
			}
		}
	}
	return meetings
}

// offsets appends the different distances between two chains' trips, modulo period.
func (n *Network) offsets(offsets []int, a, b *Chain, period int) []int {
	distinct := func(chain *Chain) int { return chain.Trips * chain.Cycle / n.Model.Period }
	for i := range distinct(a) {
		for j := range distinct(b) {
			offsets = append(offsets, model.Mod(n.shift(b.FirstTrip+j)-n.shift(a.FirstTrip+i), period))
		}
	}
	slices.Sort(offsets)
	return slices.Compact(offsets)
}

// clearance bounds b's departure minus a's by the headway alone.
func (at meeting) clearance() (low, high int) {
	return at.headway - at.offset, at.period - at.headway - at.offset
}
