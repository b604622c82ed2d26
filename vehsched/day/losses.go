package day

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// worsening is the worst case of one kind of loss, with how often it occurs. Times are seconds.
type worsening struct {
	junction
	before, after int
	at, count     int
}

// worsenings gathers losses by a key, in the order in which they are met.
type worsenings struct {
	list  []worsening
	index map[junction]int
}

func (w worsening) size() int { return max(w.after-w.before, w.before-w.after) }

func (ws *worsenings) add(key junction, w worsening) {
	at, known := ws.index[key]
	if !known {
		if ws.index == nil {
			ws.index = map[junction]int{}
		}
		at = len(ws.list)
		ws.index[key] = at
		ws.list = append(ws.list, w)
	}
	w.count = ws.list[at].count + 1
	if w.size() > ws.list[at].size() {
		ws.list[at] = w
	}
	ws.list[at].count = w.count
}

// losses words them, the worst first.
func (ws *worsenings) losses(s *Service, quality keep.Quality, text func(worsening) string) (losses keep.Losses) {
	slices.SortStableFunc(ws.list, func(a, b worsening) int { return b.count*b.size() - a.count*a.size() })
	for _, w := range ws.list {
		losses = append(losses, keep.Loss{
			Quality: quality, Text: text(w), Stops: []string{s.Stops[w.stop].ID},
			Lines:  slices.Compact([]string{s.Routes[w.fromRoute].ID, s.Routes[w.toRoute].ID}),
			Before: float64(w.before) / clock.Minute, After: float64(w.after) / clock.Minute,
		})
	}
	return losses
}

// timetableLosses returns what other times give up of today's, whether or not it is kept.
func (w *ways) timetableLosses(now *rules) keep.Losses {
	if now.shifts == nil {
		return nil
	}
	moved := make([]int, len(w.Trips))
	for trip := range moved {
		moved[trip] = now.Trips[trip].Departure - w.today.Trips[trip].Departure
	}
	say := w.wording()
	return slices.Concat(w.longerWaits(moved, say), w.shorterIntervals(moved, say))
}

// longerWaits finds the changes that take much longer, mostly because the trip that they led to has left.
func (w *ways) longerWaits(moved []int, say wording) keep.Losses {
	const muchLonger = int(keep.MuchLonger / time.Second)
	var found worsenings
	for stop, arrivals := range w.halts().arrivals {
		onward := grouped(w.halts().departures[stop], func(h halt) int { return w.Trips[h.trip].Route*len(w.Stops) + h.next })
		for _, departures := range onward {
			offsets := map[int]bool{}
			for _, to := range departures {
				offsets[moved[to.trip]] = true
			}
			for _, from := range arrivals {
				if len(offsets) == 1 && moved[from.trip] == moved[departures[0].trip] {
					continue
				}
				before, after, changes := w.waits(from, departures, moved)
				if changes && after >= before+muchLonger {
					at := junction{stop, w.Trips[from.trip].Route, w.Trips[departures[0].trip].Route}
					found.add(at, worsening{junction: at, before: before, after: after, at: from.time})
				}
			}
		}
	}
	return found.losses(w.Service, keep.Connections, func(l worsening) string {
		wait := "waits " + words.Minutes(l.after)
		if l.after >= clock.Day {
			wait = "misses the last trip"
		}
		return fmt.Sprintf("At %s, the change from route %s to %s at %s %s, where it takes %s today (%s a day)", w.Stops[l.stop].Name,
			say.labels[l.fromRoute], say.labels[l.toRoute], clock.Format(l.at), wait, words.Minutes(l.before), words.Count(l.count, "time"))
	})
}

// waits returns the wait from an arrival to the first of some departures, today and after the moves,
// or a whole day if none is left. A change needs the least time, or what it has today if that is less.
func (w *ways) waits(from halt, departures []halt, moved []int) (before, after int, changes bool) {
	needed := 0
	for _, to := range since(departures, from.time) {
		if !w.worthChanging(from, to) {
			return 0, 0, false
		}
		stated := w.statedChange(w.transfers, from, to)
		before = to.time - from.time
		if before >= stated {
			changes = true
			needed = max(stated, min(before, w.changes.Least))
			break
		}
	}
	after = before + clock.Day
	reach := 2 * clock.Minute * w.farthest
	for _, to := range since(departures, from.time-reach) {
		if !changes || to.time-from.time-reach > after {
			break
		}
		if wait := to.time + moved[to.trip] - from.time - moved[from.trip]; wait >= needed {
			after = min(after, wait)
		}
	}
	return before, after, changes
}

// shorterIntervals finds the pairs of routes that come closer on a corridor than any trips do there today.
func (w *ways) shorterIntervals(moved []int, say wording) keep.Losses {
	var found worsenings
	for _, c := range w.corridors() {
		w.eachNear(c, c.least+2*clock.Minute*w.farthest, func(a, b halt) {
			if gap := max(b.time+moved[b.trip]-a.time-moved[a.trip], 0); gap < c.least {
				at := junction{w.Stops[a.stop].Terminal, w.Trips[a.trip].Route, w.Trips[b.trip].Route}
				found.add(junction{none, at.fromRoute, at.toRoute}, worsening{junction: at, before: c.least, after: gap, at: a.time})
			}
		})
	}
	return found.losses(w.Service, keep.Intervals, func(l worsening) string {
		return fmt.Sprintf("From %s, route %s follows %s after %s at %s, where today's least interval is %s", w.Stops[l.stop].Name,
			say.labels[l.toRoute], say.labels[l.fromRoute], words.Minutes(l.after), clock.Format(l.at), words.Minutes(l.before))
	})
}

// blockLosses returns what some blocks give up of the published layovers and groups.
func (r *rules) blockLosses(blocks [][]int) keep.Losses {
	if r.published.Blocks == nil {
		return nil
	}
	var turns []Link
	for _, turn := range turnsOf(blocks) {
		if r.publishedTo[turn.From] != turn.To || r.gap(turn.From, turn.To) < r.today.gap(turn.From, turn.To) {
			turns = append(turns, turn)
		}
	}
	say := r.wording()
	return slices.Concat(r.shorterLayovers(turns, say), r.mixedGroups(turns, say))
}

func (r *rules) shorterLayovers(turns []Link, say wording) keep.Losses {
	todays := r.today.learnLayovers(r.published.Blocks)
	var found worsenings
	for _, turn := range turns {
		t := r.Trips[turn.From]
		at := junction{r.Stops[t.Destination()].Terminal, t.Route, t.Route}
		known, made := todays.layovers[routeStop{t.Route, at.stop}]
		before := min(known.Seconds, longestLayover)
		after := max(r.gap(turn.From, turn.To)-r.emptyBetween(turn.From, turn.To), 0)
		if made && after < before {
			found.add(at, worsening{junction: at, before: before, after: after, at: t.Arrival()})
		}
	}
	return found.losses(r.Service, keep.Layovers, func(l worsening) string {
		return fmt.Sprintf("At %s, route %s stands %s at %s, where today it has at least %s (%s)", r.Stops[l.stop].Name,
			say.labels[l.fromRoute], words.Minutes(l.after), clock.Format(l.at), words.Minutes(l.before), words.Count(l.count, "turn"))
	})
}

func (r *rules) mixedGroups(turns []Link, say wording) keep.Losses {
	groups := r.joinedRoutes(r.published.Blocks)
	var found worsenings
	for _, turn := range turns {
		a, b := r.Trips[turn.From], r.Trips[turn.To]
		if x, y := groups.Find(a.Route), groups.Find(b.Route); x != y {
			at := junction{r.Stops[a.Destination()].Terminal, a.Route, b.Route}
			found.add(junction{none, min(x, y), max(x, y)}, worsening{junction: at, at: a.Arrival()})
		}
	}
	slices.SortStableFunc(found.list, func(a, b worsening) int { return cmp.Compare(b.count, a.count) })
	return found.losses(r.Service, keep.Groups, func(l worsening) string {
		return fmt.Sprintf("Routes %s and %s share a vehicle, at %s %s, and no blocks join their groups today (%s)",
			say.labels[l.fromRoute], say.labels[l.toRoute], r.Stops[l.stop].Name, clock.Format(l.at), words.Count(l.count, "turn"))
	})
}
