package ean

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// stretch is two stops in sorted order.
type stretch [2]string

// spot is a track or stop, with the headway activities that belong to it.
type spot struct {
	drives   []*Activity // all that run on the track, or leave the stop
	asked    []*Activity
	pairs    map[[2]int]bool // the departures that they keep apart
	headway  int             // the least that any of them asks for
	arrivals bool            // some keep arrivals apart
}

// headwayMap sorts headway activities by track and by stop.
type headwayMap struct {
	*Network
	driveOf []*Activity
	tracks  map[stretch]*spot
	stops   map[string]*spot
}

// AddHeadways turns the headway activities into the headways of tracks and
// stops, as far as today's timetable keeps those, and says what was lost.
func (n *Network) AddHeadways(in *source.Input) {
	h, total := newHeadwayMap(n), 0
	for i := range n.Activities {
		if a := &n.Activities[i]; a.Type == Headway && a.Upper-a.Lower < n.Period-1 {
			total++
			h.file(a)
		}
	}
	if total == 0 {
		return
	}
	trackSpots, stopSpots := h.addTracks(in.LinePlan), h.addStops(in.LinePlan)
	kept, extra := 0, 0
	for _, s := range slices.Concat(trackSpots, stopSpots) {
		kept += s.implied(n)
	}
	for _, s := range trackSpots {
		extra += h.openPairs(s, true)
	}
	in.Notef("Headways apply: %d of %d headway activities became the headways of %s and %s.",
		kept, total, words.Count(len(trackSpots), "track"), words.Count(len(stopSpots), "stop"))
	if extra > 0 {
		in.Notef("A track's headway holds for all its trips, so also for %s of trips that had no headway activity.", words.Count(extra, "pair"))
	}
	if kept < total {
		in.Warnf("%d headway activities are no headway of a track or stop, or a longer one than others there; a new plan may break them", total-kept)
	}
}

func newHeadwayMap(n *Network) *headwayMap {
	h := &headwayMap{Network: n, driveOf: make([]*Activity, len(n.Events)), tracks: map[stretch]*spot{}, stops: map[string]*spot{}}
	for i := range n.Activities {
		if a := &n.Activities[i]; a.Type == Drive {
			h.driveOf[a.From], h.driveOf[a.To] = a, a
			addDrive(h.tracks, h.stretchOf(a), a)
			addDrive(h.stops, h.origin(a), a)
		}
	}
	return h
}

func addDrive[K comparable](spots map[K]*spot, key K, drive *Activity) {
	if spots[key] == nil {
		spots[key] = &spot{pairs: map[[2]int]bool{}}
	}
	spots[key].drives = append(spots[key].drives, drive)
}

func (h *headwayMap) origin(drive *Activity) string { return h.Events[drive.From].Stop }

func (h *headwayMap) stretchOf(drive *Activity) stretch {
	from, to := h.origin(drive), h.Events[drive.To].Stop
	return stretch{min(from, to), max(from, to)}
}

// gaps returns the least times that an activity leaves after and before its first event.
func gaps(a *Activity, period int) (after, before int) {
	after = model.Mod(a.Lower, period)
	return after, period - after - (a.Upper - a.Lower)
}

func (h *headwayMap) file(a *Activity) {
	first, second := h.driveOf[a.From], h.driveOf[a.To]
	kind, headway := h.Events[a.From].Type, min(gaps(a, h.Period))
	if first == nil || second == nil || kind != h.Events[a.To].Type || h.origin(first) != h.origin(second) || headway <= 0 {
		return
	}
	pair := [2]int{min(first.From, second.From), max(first.From, second.From)}
	s := h.stops[h.origin(first)]
	if kind == Departure {
		s.pairs[pair] = true
	}
	if h.stretchOf(first) == h.stretchOf(second) {
		s = h.tracks[h.stretchOf(first)]
		s.pairs[pair], s.arrivals = true, s.arrivals || kind == Arrival
	} else if kind != Departure {
		return
	}
	s.asked, s.headway = append(s.asked, a), min(headway, cmp.Or(s.headway, headway))
}

func (h *headwayMap) addTracks(linePlan *lineplan.LinePlan) (added []*spot) {
	for _, key := range slices.SortedFunc(maps.Keys(h.tracks), func(a, b stretch) int { return slices.Compare(a[:], b[:]) }) {
		s := h.tracks[key]
		if len(s.asked) == 0 || !h.allows(s, false) {
			continue
		}
		track := lineplan.Track{From: key[0], To: key[1], Headway: &s.headway}
		if s.arrivals = s.arrivals && h.allows(s, true); s.arrivals {
			track.Overtaking = new(false)
		}
		linePlan.Tracks, added = append(linePlan.Tracks, track), append(added, s)
	}
	return added
}

func (h *headwayMap) addStops(linePlan *lineplan.LinePlan) (added []*spot) {
	headways := map[string]int{}
	for id, s := range h.stops {
		if len(s.asked) > 0 && h.allows(s, false) && h.openPairs(s, false) == 0 {
			headways[id], added = s.headway, append(added, s)
		}
	}
	setOnStops(linePlan, headways, func(stop *lineplan.Stop, headway int) { stop.Headway = headway })
	return added
}

// allows reports whether there is room for the headway between all trips that
// leave one stop, and whether today's timetable keeps it, at the arrivals too.
func (h *headwayMap) allows(s *spot, arrivals bool) bool {
	byOrigin := map[string][]*Activity{}
	for _, drive := range s.drives {
		byOrigin[h.origin(drive)] = append(byOrigin[h.origin(drive)], drive)
	}
	for _, drives := range byOrigin {
		if len(drives)*s.headway > h.Period {
			return false
		}
		if h.Times == nil || len(drives) == 1 {
			continue
		}
		slices.SortFunc(drives, func(a, b *Activity) int { return cmp.Compare(h.Times[a.From], h.Times[b.From]) })
		for i, a := range drives {
			b := drives[(i+1)%len(drives)]
			gap := model.Mod(h.Times[b.From]-h.Times[a.From], h.Period)
			if gap < s.headway || arrivals && gap+h.likelyDuration(b)-h.likelyDuration(a) < s.headway {
				return false
			}
		}
	}
	return true
}

// openPairs counts the pairs of departures of different lines from one stop that
// no activity keeps apart. Unless all are wanted, it stops at the first.
func (h *headwayMap) openPairs(s *spot, all bool) int {
	const mostCompared = 2000 // the count only goes into a note
	open := 0
	for i, a := range s.drives[:min(len(s.drives), mostCompared)] {
		for _, b := range s.drives[:i] {
			if h.origin(a) == h.origin(b) && h.Events[a.From].Line != h.Events[b.From].Line && !s.pairs[[2]int{min(a.From, b.From), max(a.From, b.From)}] {
				if open++; !all {
					return open
				}
			}
		}
	}
	return open
}

// implied counts the activities that hold whenever the spot's headway does.
func (s *spot) implied(n *Network) int {
	count := 0
	for _, a := range s.asked {
		if max(gaps(a, n.Period)) <= s.headway && (s.arrivals || n.Events[a.From].Type == Departure) {
			count++
		}
	}
	return count
}
