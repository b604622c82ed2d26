package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// turn is a vehicle's stay between two trips of a circulation.
type turn struct {
	from, to *timedTrip
	took     int
}

func (t turn) stop() string {
	return t.from.Calls[len(t.from.Calls)-1].Stop
}

func (a *assessor) allowedTurns(entries []lineplan.Turn) {
	after := make(map[*timedTrip][]*timedTrip, len(a.turns))
	for _, turn := range a.turns {
		after[turn.from] = append(after[turn.from], turn.to)
	}
	for _, entry := range entries {
		only, names, must := true, entry.Only, "must turn into"
		if len(entry.Only) == 0 {
			only, names, must = false, entry.Never, "must not turn into"
		}
		listed := make(map[string]bool, len(names))
		for _, name := range names {
			listed[name] = true
		}
		var all, wrong []string
		for _, trip := range a.named[entry.From] {
			for _, next := range after[trip] {
				all = append(all, trip.ID+" turns into "+next.ID)
				if (listed[next.ID] || listed[next.route.name()]) != only {
					wrong = append(wrong, all[len(all)-1])
				}
			}
		}
		a.report(TurnFault, len(wrong) == 0, fmt.Sprintf("%s %s %s", entry.From, must, someOf(names)), cmp.Or(someOf(wrong), someOf(all), "it makes no turn"))
	}
}

func (a *assessor) longestTurns(stops []lineplan.Stop) {
	at := map[string][]turn{}
	for _, turn := range a.turns {
		if a.stops[turn.stop()].MaxTurn != nil {
			at[turn.stop()] = append(at[turn.stop()], turn)
		}
	}
	for _, stop := range stops {
		if stop.MaxTurn == nil {
			continue
		}
		longest, outcome := 0, "no vehicle turns there"
		var wrong []string
		for _, turn := range at[stop.ID] {
			if turn.took >= longest {
				longest, outcome = turn.took, fmt.Sprintf("the longest takes %d", turn.took)
			}
			if turn.took > *stop.MaxTurn {
				wrong = append(wrong, fmt.Sprintf("%s stands for %d", turn.from.ID, turn.took))
			}
		}
		a.report(MaxTurnFault, len(wrong) == 0,
			fmt.Sprintf("a turn at %s must take at most %d", a.stopWords(stop.ID), *stop.MaxTurn), cmp.Or(someOf(wrong), outcome))
	}
}

// stand is a vehicle's stay at a stop, up to but not at its end.
type stand struct{ start, took int }

func (a *assessor) platforms(stops []lineplan.Stop) {
	stands := map[string][]stand{}
	add := func(stop string, start, took int) {
		took += a.stops[stop].Clearance
		if took > 0 && a.stops[stop].Platforms != nil {
			stands[stop] = append(stands[stop], stand{a.onClock(start), took})
		}
	}
	for _, trip := range a.trips {
		for i, leg := range trip.route.legs[1:] {
			add(leg.from, trip.arrival(i), trip.departure(i+1)-trip.arrival(i))
		}
	}
	for _, turn := range a.turns {
		add(turn.stop(), turn.from.arrival(len(turn.from.route.legs)-1), turn.took)
	}
	for _, stop := range stops {
		if stop.Platforms == nil {
			continue
		}
		most, when := a.peak(stands[stop.ID])
		outcome := fmt.Sprintf("%d stand there at %d", most, when)
		if most < 2 {
			outcome = [2]string{"none stands there", fmt.Sprintf("1 stands there at %d", when)}[most]
		}
		a.report(PlatformFault, most <= *stop.Platforms,
			fmt.Sprintf("the vehicles standing at %s must number at most %d", a.stopWords(stop.ID), *stop.Platforms), outcome)
	}
}

// peak returns the most vehicles that stand at once, and the first time at which they do.
func (a *assessor) peak(stands []stand) (most, when int) {
	type change struct{ time, by int }
	var changes []change
	standing := 0 // just before time 0
	for _, s := range stands {
		end := s.start + s.took%a.period
		standing += s.took/a.period + end/a.period
		changes = append(changes, change{s.start, 1}, change{end % a.period, -1})
	}
	slices.SortFunc(changes, func(x, y change) int { return cmp.Or(x.time-y.time, x.by-y.by) })
	for _, c := range changes {
		if standing += c.by; c.by > 0 && standing > most {
			most, when = standing, c.time
		}
	}
	return most, when
}
