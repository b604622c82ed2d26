package ean

import (
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// way is the stops that a drive leaves and reaches.
type way [2]string

// headways are those of tracks and stops that follow from a network's activities.
type headways struct {
	*gapMap
	wayOf                map[int]way // by either event of a drive
	departures, arrivals map[way]int
	stops                map[string]int
}

// addHeadways gives a track or stop a headway where the activities keep all
// pairs of its trips that far apart, so that it forbids nothing new.
func (m *gapMap) addHeadways(linePlan *lineplan.LinePlan) *headways {
	h := &headways{m, map[int]way{}, map[way]int{}, map[way]int{}, map[string]int{}}
	onWay, atStop := map[way][]*Activity{}, map[string][]*Activity{}
	for i := range m.Activities {
		if a := &m.Activities[i]; a.Type == Drive {
			w := way{m.Events[a.From].Stop, m.Events[a.To].Stop}
			h.wayOf[a.From], h.wayOf[a.To] = w, w
			onWay[w], atStop[w[0]] = append(onWay[w], a), append(atStop[w[0]], a)
		}
	}
	for _, w := range slices.SortedFunc(maps.Keys(onWay), func(a, b way) int { return slices.Compare(a[:], b[:]) }) {
		if back := (way{w[1], w[0]}); w[0] < w[1] || w[0] > w[1] && onWay[back] == nil {
			h.addTrack(linePlan, w, onWay[w], onWay[back])
		}
	}
	for stop, drives := range atStop {
		forks := slices.ContainsFunc(drives, func(a *Activity) bool { return h.wayOf[a.From] != h.wayOf[drives[0].From] })
		if headway := m.apart(departureOf, drives); forks && headway > 0 {
			h.stops[stop] = headway
		}
	}
	setOnStops(linePlan, h.stops, func(stop *lineplan.Stop, headway int) { stop.Headway = headway })
	return h
}

func departureOf(drive *Activity) int { return drive.From }
func arrivalOf(drive *Activity) int   { return drive.To }

func (h *headways) addTrack(linePlan *lineplan.LinePlan, w way, there, back []*Activity) {
	headway := h.apart(departureOf, there, back)
	if headway == 0 {
		return
	}
	track, reverse := lineplan.Track{From: min(w[0], w[1]), To: max(w[0], w[1]), Headway: &headway}, way{w[1], w[0]}
	h.departures[w], h.departures[reverse] = headway, headway
	// To overtake, a trip would have to gain the headway twice.
	if h.apart(arrivalOf, there, back) >= headway && max(runSpread(there), runSpread(back)) < 2*headway {
		track.Overtaking, h.arrivals[w], h.arrivals[reverse] = new(false), headway, headway
	}
	linePlan.Tracks = append(linePlan.Tracks, track)
}

// runSpread returns the most that one drive can take longer than another.
func runSpread(drives []*Activity) int {
	if len(drives) < 2 {
		return 0
	}
	least, most := drives[0].Lower, drives[0].Upper
	for _, a := range drives {
		least, most = min(least, a.Lower), max(most, a.Upper)
	}
	return most - least
}

// apart returns the least clearance between two events of a group of drives. It
// is 0 where even spacing alone keeps them apart.
func (m *gapMap) apart(eventOf func(*Activity) int, groups ...[]*Activity) int {
	least, asked := m.Period, false
	for _, drives := range groups {
		for i, a := range drives {
			for _, b := range drives[:i] {
				key, _ := m.onPair(eventOf(a), eventOf(b), gap{})
				least, asked = min(least, m.clearance(eventOf(a), eventOf(b))), asked || key[0] != key[1]
				if least == 0 {
					return 0
				}
			}
		}
	}
	if !asked {
		return 0
	}
	return least
}

// imply reports whether an activity holds whenever the headways do.
func (h *headways) imply(a *Activity) bool {
	from, to, headway := h.Events[a.From], h.Events[a.To], 0
	sameWay := h.wayOf[a.From] == h.wayOf[a.To]
	switch {
	case from.Type != to.Type || from.Stop != to.Stop || a.From == a.To:
	case from.Type == Departure && sameWay:
		headway = max(h.departures[h.wayOf[a.From]], h.stops[from.Stop])
	case from.Type == Departure:
		headway = h.stops[from.Stop]
	case sameWay:
		headway = h.arrivals[h.wayOf[a.From]]
	}
	g := h.gapOf(a)
	return headway > 0 && model.Mod(g.start+headway-1, h.commonStep(a.From, a.To))+g.length < 2*headway
}
