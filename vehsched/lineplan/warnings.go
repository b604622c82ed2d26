package lineplan

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// maxWarnings is how many warnings of one kind are spelled out.
const maxWarnings = 10

// Warnings names what is allowed but may be a typing slip: entries that no line
// uses, calls at stops that the list of stops lacks, and values without effect.
func (l *LinePlan) Warnings() []string {
	if l == nil {
		return nil
	}
	var w warnings
	used := l.usage()
	l.warnOfUnlistedStops(&w, used)
	w.closeKind("stops without an entry")
	for _, stop := range l.Stops {
		if !used.hasStop[stop.ID] {
			w.add(func() string {
				return fmt.Sprintf("stop %q has an entry, but no line calls there%s", stop.ID, suggest.Hint(stop.ID, used.stops))
			})
		}
	}
	w.closeKind("unused stops")
	for _, track := range l.Tracks {
		if !used.hasTrack[keyOf(track.ID, track.From, track.To)] {
			w.add(func() string { return unusedTrack(track, used) })
		}
	}
	w.closeKind("unused tracks")
	for _, line := range l.Lines {
		line.warn(&w)
	}
	w.closeKind("warnings about lines")
	l.warnOfRequirements(&w)
	w.closeKind("warnings about requirements")
	return w.list
}

// warnings words only the first few of each kind, since suggestions take time.
type warnings struct {
	list   []string
	ofKind int
}

func (w *warnings) add(words func() string) {
	if w.ofKind++; w.ofKind <= maxWarnings {
		w.list = append(w.list, words())
	}
}

func (w *warnings) closeKind(kind string) {
	if w.ofKind > maxWarnings {
		w.list = append(w.list, fmt.Sprintf("and %d more %s", w.ofKind-maxWarnings, kind))
	}
	w.ofKind = 0
}

// warnOfUnlistedStops keeps quiet about a list that only gives constraints to a
// few stops, unless a call looks like a misspelling of one of them.
func (l *LinePlan) warnOfUnlistedStops(w *warnings, used *usage) {
	listed, ids, describes := map[string]bool{}, make([]string, 0, len(l.Stops)), false
	for _, stop := range l.Stops {
		listed[stop.ID], ids = true, append(ids, stop.ID)
		describes = describes || stop.Turnaround == nil && stop.Headway == 0 && stop.MinTransfer == nil &&
			stop.MaxTurn == nil && stop.Platforms == nil
	}
	const shortList = 20
	meantComplete := describes || len(ids) > shortList && 2*len(ids) > len(used.stops)
	if len(ids) == 0 || !meantComplete && len(ids) > shortList {
		return
	}
	for _, line := range l.Lines {
		for _, calls := range line.ways() {
			for _, call := range calls {
				if listed[call.Stop] {
					continue
				}
				listed[call.Stop] = true
				if meantComplete || len(call.Stop) > 3 && suggest.Nearest(call.Stop, ids) != "" {
					w.add(func() string {
						return fmt.Sprintf("line %q calls at unknown stop %q, which is not in the list of stops%s",
							line.ID, call.Stop, suggest.Hint(call.Stop, ids))
					})
				}
			}
		}
	}
}

func unusedTrack(track Track, used *usage) string {
	words := fmt.Sprintf("track %q has an entry, but no line runs on it", track.label())
	for _, end := range []string{track.From, track.To} {
		if !used.hasStop[end] {
			return fmt.Sprintf("%s: unknown stop %q%s", words, end, suggest.Hint(end, used.stops))
		}
	}
	if track.ID != "" {
		return words + ": a track with an id is used only by calls that name it"
	}
	return words
}

func (l *Line) warn(w *warnings) {
	l.warnOfIdleValues(w, "forward", l.Forward)
	l.warnOfIdleValues(w, "backward", l.Backward)
	if len(l.Forward) == 0 || len(l.Backward) == 0 {
		return
	}
	from, to := l.Forward[0].Stop, l.Forward[len(l.Forward)-1].Stop
	backFrom, backTo := l.Backward[0].Stop, l.Backward[len(l.Backward)-1].Stop
	if from != backTo || to != backFrom {
		w.add(func() string {
			return fmt.Sprintf("line %q runs forward from %q to %q, but backward from %q to %q", l.ID, from, to, backFrom, backTo)
		})
	}
}

func (l *Line) warnOfIdleValues(w *warnings, direction string, calls []Call) {
	for i, call := range calls {
		idle := func(cause string) {
			w.add(func() string { return fmt.Sprintf("line %q, %s: %s", l.ID, callWords(direction, i, call), cause) })
		}
		if i == 0 && (call.Run != nil || call.Track != "") {
			idle("run and track describe the way from the previous call, so the first call's are ignored")
		}
		if (i == 0 || i == len(calls)-1) && call.Dwell != nil && call.Dwell.Max > 0 {
			idle("dwell is ignored at the ends of a line, where the turnaround applies")
		}
	}
}
