package gtfs

import (
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// The flaws of trips that have no timetable to read, unlike those whose times make no sense.
const (
	flawOnDemand = "it runs on demand, with fewer than two timed stops"
	flawNoCalls  = "it has fewer than two stop times"
)

// doubt records what looks wrong with a trip that is used nonetheless.
func (f *feed) doubt(t *trip, what string) {
	if ids := f.doubts[what]; ids == nil || ids[len(ids)-1] != t.id {
		f.doubts[what] = append(ids, t.id)
	}
}

// doubtSpeed finds the trips whose times are likely to be placeholders.
func (f *feed) doubtSpeed(t *trip) {
	const fastest, airTypes = 400 / 3.6, 11 // metres a second, and hundreds of route types
	from, to := f.stops[t.first().stop], f.stops[t.last().stop]
	if t.duration() == 0 {
		f.doubt(t, "no time passes from the first stop to the last, so the fleet may be too small")
	} else if from.placed && to.placed && t.route.Type/100 != airTypes && from.point.Metres(to.point) > fastest*float64(t.duration()+minute) {
		f.doubt(t, "the times and positions of its ends mean over 400 km/h, so the fleet may be too small")
	}
}

// refuseLosses lets a stray bad trip pass, since most large feeds have one. A
// service that cannot be read, or a file that was cut short, would change the fleet.
func (f *feed) refuseLosses() error {
	var bare []string
	unreadable := map[*route]*trip{}
	for _, t := range f.trips {
		switch first := unreadable[t.route]; {
		case t.flaw == "" || t.flaw == flawOnDemand:
		case t.flaw == flawNoCalls:
			bare = append(bare, t.id)
		case first == nil:
			unreadable[t.route] = t
		default:
			return notice.Errorf("%s: the vehicles of route %s cannot be counted: in trip %s %s, and in trip %s %s; mend them, or choose other routes with %s",
				callLayout.file, t.route.label(), first.id, first.flaw, t.id, t.flaw, notice.Set("route"))
		}
	}
	const mostBare = 0.1
	if len(bare) > 1 && float64(len(bare)) > mostBare*float64(len(f.trips)) {
		return fmt.Errorf("%s: %d of the %d trips that were read have fewer than two stop times (%s); is the file complete?",
			callLayout.file, len(bare), len(f.trips), words.List(bare, mostExamples))
	}
	return nil
}

func (f *feed) dropFlawed() {
	flawed := map[string][]string{}
	f.trips = slices.DeleteFunc(f.trips, func(t *trip) bool {
		if t.flaw != "" {
			flawed[t.flaw] = append(flawed[t.flaw], t.id)
		}
		return t.flaw != ""
	})
	f.warnOfTrips("left out %s (%s): %s; no vehicle is counted for that", flawed)
}

// warnOfTrips fills the format with a count, some IDs, and the reason that they share.
func (f *feed) warnOfTrips(format string, byReason map[string][]string) {
	for i, reason := range slices.Sorted(maps.Keys(byReason)) {
		if i == mostReasons {
			f.in.Warnf("and more trips, for %s of this kind", words.Count(len(byReason)-i, "other reason"))
			break
		}
		f.in.Warnf(format, words.Count(len(byReason[reason]), "trip"), words.List(byReason[reason], mostExamples), reason)
	}
}
