package lineplan

import "cmp"

// trackKey is an ID, or else two stops in sorted order.
type trackKey struct{ id, low, high string }

func keyOf(id, a, b string) trackKey {
	if id != "" {
		return trackKey{id: id}
	}
	return trackKey{low: min(a, b), high: max(a, b)}
}

func (t *Track) label() string {
	return cmp.Or(t.ID, t.From+"–"+t.To)
}

// ways returns the calls of each direction, with Forward standing in for its mirror image.
func (l *Line) ways() [][]Call {
	switch {
	case l.OneWay:
		return [][]Call{l.Forward}
	case len(l.Backward) == 0:
		return [][]Call{l.Forward, l.Forward}
	}
	return [][]Call{l.Forward, l.Backward}
}

// usage is what the lines call at and run on.
type usage struct {
	stops    []string // in order of first use
	hasStop  map[string]bool
	hasTrack map[trackKey]bool
}

func (l *LinePlan) usage() *usage {
	u := &usage{hasStop: map[string]bool{}, hasTrack: map[trackKey]bool{}}
	for _, line := range l.Lines {
		for _, calls := range line.ways() {
			for i, call := range calls {
				u.addStop(call.Stop)
				if i > 0 {
					u.hasTrack[keyOf(call.Track, calls[i-1].Stop, call.Stop)] = true
				}
			}
		}
	}
	return u
}

func (u *usage) addStop(id string) {
	if !u.hasStop[id] {
		u.hasStop[id] = true
		u.stops = append(u.stops, id)
	}
}
