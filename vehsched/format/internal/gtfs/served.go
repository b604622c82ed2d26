package gtfs

import (
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

func newOrigin() *source.Feed {
	return &source.Feed{
		Routes: map[string]source.Route{}, Agencies: map[string]string{},
		Visits: map[string][]source.Visit{}, Stops: map[string]source.ServedStop{},
	}
}

// recordVisits keeps, for the writer, the rows of stop_times.txt behind a trip of
// the line plan. planStop gives the ID of the stop that stands for one of the feed.
func (f *feed) recordVisits(id string, t *trip, planStop func(served int32) string) {
	rows := t.unjoined
	if rows == nil {
		rows = t.calls
	}
	visits, at := make([]source.Visit, len(rows)), 0
	for i, c := range rows {
		if i > 0 && planStop(c.served) != planStop(rows[i-1].served) || i == len(rows)-1 {
			at = min(at+1, len(t.calls)-1)
		}
		s, anchor := f.stops[c.served], t.calls[at].arrival
		visits[i] = source.Visit{
			Call: at, Stop: s.id, Pickup: int(c.pickup), DropOff: int(c.dropOff),
			Arrival: int(c.arrival - anchor), Departure: int(c.departure - anchor),
		}
		f.recordStop(s, planStop(c.served))
	}
	f.in.Feed.Visits[id] = visits
}

func (f *feed) recordStop(s stop, planStop string) {
	if _, known := f.in.Feed.Stops[s.id]; known {
		return
	}
	served := source.ServedStop{Stop: s.entry(), PartOf: planStop}
	if parent, known := f.stopIndex[s.parent]; known && s.parent != s.id {
		served.Station = new(f.stops[parent].entry())
	}
	f.in.Feed.Stops[s.id] = served
}
