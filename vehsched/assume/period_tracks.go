package assume

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// section is a track by its stops in sorted order, and its ID if it has one.
type section struct{ low, high, id string }

func sectionOf(from, to, id string) section {
	return section{min(from, to), max(from, to), id}
}

// sectionAt takes a track that only keeps the trips of a route apart for the plain one.
func (a *periodApplier) sectionAt(m *model.Model, index int) section {
	track := m.Tracks[index]
	if a.Reading.Derived {
		track.ID = ""
	}
	return sectionOf(m.Stops[track.From].ID, m.Stops[track.To].ID, track.ID)
}

// sectionsOf returns the tracks that a row names. If there are none, it has said why.
func (a *periodApplier) sectionsOf(m *model.Model, row Track) []section {
	at := place{tracksTable, row.Origin}
	froms := a.find(a.stops, at, "from", row.From)
	tos := a.find(a.stops, at, "to", row.To)
	var direct, all []section
	for _, from := range froms {
		for _, to := range tos {
			ways := slices.Concat(waysBetween(m, a.stopIDs[from], a.stopIDs[to]), waysBetween(m, a.stopIDs[to], a.stopIDs[from]))
			for _, legs := range ways {
				for _, leg := range legs {
					all = append(all, a.sectionAt(m, leg.Track))
				}
				if len(legs) == 1 {
					direct = append(direct, all[len(all)-1])
				}
			}
		}
	}
	plain := without(direct, func(s section) bool { return s.id != "" })
	switch {
	case row.ID != "":
		all = without(all, func(s section) bool { return s.id != row.ID })
	case len(plain) > 0:
		all = plain
	case len(direct) > 0:
		all = direct
	}
	if len(all) == 0 && froms != nil && tos != nil {
		a.warn(at.says("", "the row has no effect: no line runs between %s and %s%s", row.From, row.To, suffixIf(row.ID != "", " on the track "+row.ID)))
	}
	return all
}

// setBeforeKeeping gives what the search for today's qualities must know: the double tracks, and the time that a change takes.
func (a *periodApplier) setBeforeKeeping() {
	a.markDoubleTracks()
	for _, row := range a.rows.Stops {
		if row.MinTransfer == nil {
			continue
		}
		least := a.roundedUp(place{stopsTable, row.Origin}, "min_transfer", *row.MinTransfer)
		for _, stop := range a.stops.lookUp(row.Stop) {
			a.stopEntry(a.stopIDs[stop]).MinTransfer = &least
		}
	}
}

// markDoubleTracks says nothing of its rows, since setTracks comes to them again.
func (a *periodApplier) markDoubleTracks() {
	rows := without(a.rows.Tracks, func(row Track) bool { return row.Single == nil })
	if !slices.ContainsFunc(rows, func(row Track) bool { return !*row.Single }) {
		return
	}
	m, quiet := model.New(a.l), *a
	for _, row := range rows {
		for _, s := range quiet.sectionsOf(m, row) {
			if a.trackIndex(s) < 0 {
				a.l.Tracks = append(a.l.Tracks, lineplan.Track{From: s.low, To: s.high})
			}
			for i, track := range a.l.Tracks {
				if sectionOf(track.From, track.To, suffixIf(!a.Reading.Derived, track.ID)) == s {
					a.l.Tracks[i].Single = track.Single && *row.Single
					a.l.Tracks[i].Double = !*row.Single
				}
			}
		}
	}
}

// setTracks lets a later row overrule an earlier one.
func (a *periodApplier) setTracks() {
	if len(a.rows.Tracks) == 0 || a.l.Validate() != nil {
		return
	}
	m := model.New(a.l)
	for _, row := range a.rows.Tracks {
		var headway *int
		if row.Headway != nil {
			headway = new(a.roundedUp(place{tracksTable, row.Origin}, "headway", *row.Headway))
		}
		for _, s := range a.sectionsOf(m, row) {
			a.written[about(tracksTable, s.low, s.high, s.id)] = true
			before := a.trackOf(s)
			after := before
			after.Single = valueOr(row.Single, after.Single)
			after.Headway = cmp.Or(headway, after.Headway)
			after.Overtaking = cmp.Or(row.Overtaking, after.Overtaking)
			a.overtakes[s] = valueOr(row.Overtaking, a.overtakes[s])
			if row.Single != nil {
				after.Double = !after.Single
			}
			if after.Single != before.Single || after.Double != before.Double || *after.Headway != *before.Headway || *after.Overtaking != *before.Overtaking {
				a.putTrack(s, after)
			}
		}
	}
	for s, allowed := range a.overtakes {
		if allowed {
			a.allowOvertaking(s)
		}
	}
}

func (a *periodApplier) trackIndex(s section) int {
	return slices.IndexFunc(a.l.Tracks, func(track lineplan.Track) bool { return sectionOf(track.From, track.To, track.ID) == s })
}

// trackOf returns a track with the defaults filled in.
func (a *periodApplier) trackOf(s section) lineplan.Track {
	track := lineplan.Track{ID: s.id, From: s.low, To: s.high}
	if index := a.trackIndex(s); index >= 0 {
		track = a.l.Tracks[index]
	}
	track.Headway = cmp.Or(track.Headway, new(a.l.Defaults.Headway))
	track.Overtaking = cmp.Or(track.Overtaking, a.l.Defaults.Overtaking, new(true))
	return track
}

func (a *periodApplier) putTrack(s section, track lineplan.Track) {
	if index := a.trackIndex(s); index >= 0 {
		a.l.Tracks[index] = track
	} else {
		a.l.Tracks = append(a.l.Tracks, track)
	}
	if a.Reading.Derived {
		a.joinTracks(s)
	}
}

// joinTracks brings the trips that were given tracks of their own back onto the plain one. An interval then keeps them apart.
func (a *periodApplier) joinTracks(s section) {
	for _, own := range slices.Clone(a.l.Tracks) {
		if own.ID == "" || a.added[own.ID] || sectionOf(own.From, own.To, "") != s {
			continue
		}
		interval := lineplan.Interval{Stop: own.From, AtLeast: valueOr(own.Headway, 0)}
		for i := range a.l.Lines {
			line := &a.l.Lines[i]
			for d, calls := range []*[]lineplan.Call{&line.Forward, &line.Backward} {
				call := slices.IndexFunc(*calls, func(call lineplan.Call) bool { return call.Track == own.ID })
				if call >= 0 {
					*calls = slices.Clone(*calls)
					(*calls)[call].Track = ""
					interval.Trips = append(interval.Trips, trips{line: line.ID, direction: directionsOf(line)[d]}.String())
				}
			}
		}
		if interval.Trips != nil {
			a.l.Intervals = append(a.l.Intervals, interval)
		}
		a.l.Tracks = without(a.l.Tracks, func(track lineplan.Track) bool { return track.ID == own.ID })
	}
}

// allowOvertaking gives up the order that is kept between the pairs of trips on a track.
func (a *periodApplier) allowOvertaking(s section) {
	onTrack := func(e lineplan.Event) bool {
		calls := a.callsOf(parseTrips(e.Trips))
		other := e.Call
		if e.Arrival {
			other = e.Call - 2
		}
		return sectionOf(calls[e.Call-1].Stop, calls[other].Stop, s.id) == s
	}
	a.l.Activities = without(a.l.Activities, func(activity lineplan.Activity) bool {
		return activity.Name == today.OrderName && activity.From != nil && onTrack(*activity.From) && onTrack(activity.To)
	})
}

func (a *periodApplier) setStops() {
	if len(a.rows.Stops) == 0 {
		return
	}
	ends := map[string]bool{}
	for i := range a.l.Lines {
		for _, direction := range directionsOf(&a.l.Lines[i]) {
			calls := callsOf(&a.l.Lines[i], direction)
			ends[calls[len(calls)-1].Stop] = true
		}
	}
	for _, row := range a.rows.Stops {
		at := place{stopsTable, row.Origin}
		for _, stop := range a.find(a.stops, at, "stop", row.Stop) {
			id := a.stopIDs[stop]
			a.written[about(stopsTable, id)] = true
			entry := a.stopEntry(id)
			entry.Platforms = cmp.Or(row.Platforms, entry.Platforms)
			if row.MaxTurn == nil {
				continue
			}
			if !ends[id] && entry.MaxTurn == nil {
				a.warn(at.says("max_turn", "it has no effect: no trip turns at %s", row.Stop))
			}
			entry.MaxTurn = new(a.roundedDown(at, "max_turn", *row.MaxTurn))
		}
	}
}
