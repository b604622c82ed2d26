package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// A text names so many lines and turns, and counts the rest.
const namedLines, namedTurns = 3, 2

// describe words a part of a schedule.
func (a *adviser) describe(p part, s *model.Schedule) Change {
	c := Change{Saves: p.saves, Lines: []string{}, Moves: []Move{}}
	var phrases, emptyRuns []string
	for _, line := range p.lines {
		moves, phrase := a.movesOf(line, s.Times)
		c.Moves = append(c.Moves, moves...)
		if a.m.Source.Lines[line].Empty {
			emptyRuns = append(emptyRuns, phrase)
		} else if a.m.Source.Lines[line].New {
			phrases = append(phrases, phrase)
		} else {
			c.Lines = append(c.Lines, a.m.Source.Lines[line].ID)
			phrases = append(phrases, phrase)
		}
	}
	newTurns := a.newTurnWords(p, c.Lines, s)
	if len(phrases) > namedLines || len(newTurns) > namedTurns {
		c.Details = slices.Concat(phrases, newTurns)
	}
	phrases = abridged(phrases, namedLines, "%d more lines move")
	if emptyRuns != nil {
		phrases = append(phrases, "other times for "+words.Count(len(emptyRuns), "empty run"))
	}
	c.Text = strings.Join(slices.Concat(phrases, abridged(newTurns, namedTurns, "%d more new turns"), []string{a.savingWords(p)}), "; ")
	return c
}

// abridged returns at most so many phrases, of which the last may count those that are left out.
func abridged(phrases []string, most int, rest string) []string {
	if len(phrases) <= most {
		return phrases
	}
	return append(slices.Clone(phrases[:most-1]), fmt.Sprintf(rest, len(phrases)-most+1))
}

// movesOf returns a line's moves, and the same in words.
func (a *adviser) movesOf(line int, times model.Times) (moves []Move, phrase string) {
	var phrases []string
	for index, route := range a.m.Routes {
		if route.Line != line {
			continue
		}
		var own []Move
		var firstTrips []int
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			shifts := a.shifts(times, trip)
			if i := slices.IndexFunc(own, func(m Move) bool { return slices.Equal(m.Shifts, shifts) }); i >= 0 {
				own[i].Trips = append(own[i].Trips, a.m.TripID(trip))
			} else if shifts != nil {
				own = append(own, Move{a.m.LineID(index), route.Direction, []string{a.m.TripID(trip)}, shifts})
				firstTrips = append(firstTrips, trip)
			}
		}
		for i, move := range own {
			if len(moves) == 1 && len(own) == 1 && len(move.Trips) == route.Frequency && mirrors(moves[0], move) {
				phrases = append(phrases, "mirrored on the way back")
			} else {
				phrases = append(phrases, a.moveWords(move, firstTrips[i], i == 0 && len(moves) > 0))
			}
		}
		moves = append(moves, own...)
	}
	return moves, a.lineName(line) + ": " + strings.Join(phrases, ", ")
}

// mirrors reports whether an uneven move is undone, time by time, on the way back.
func mirrors(there, back Move) bool {
	reversed := slices.Clone(back.Shifts)
	slices.Reverse(reversed)
	return len(there.Trips) == len(back.Trips) && slices.Min(reversed) != slices.Max(reversed) &&
		slices.EqualFunc(there.Shifts, reversed, func(x, y int) bool { return x == -y })
}

// moveWords says what happens at the two ends. Back says that the other direction has just been named.
func (a *adviser) moveWords(move Move, first int, back bool) string {
	route := a.m.RouteOf(first)
	from := a.now.StopName(route.Legs[0].From)
	to := a.now.StopName(a.endOf(route))
	leaves := move.Shifts[0]
	arrives := move.Shifts[len(move.Shifts)-1]
	least := slices.Min(move.Shifts)
	most := slices.Max(move.Shifts)
	var text string
	switch {
	case least == most && back:
		text = a.shiftWords(leaves) + " back"
	case least == most:
		text = a.shiftWords(leaves) + " from " + from
	case leaves != 0 && arrives != 0:
		text = fmt.Sprintf("leaves %s %s and reaches %s %s", from, a.shiftWords(leaves), to, a.shiftWords(arrives))
	case leaves != 0:
		text = fmt.Sprintf("leaves %s %s", from, a.shiftWords(leaves))
	case arrives != 0:
		text = fmt.Sprintf("reaches %s %s", to, a.shiftWords(arrives))
	case -least > most:
		text = fmt.Sprintf("runs up to %s between %s and %s", a.shiftWords(least), from, to)
	default:
		text = fmt.Sprintf("runs up to %s between %s and %s", a.shiftWords(most), from, to)
	}
	if back && least != most {
		text = "and on the way back " + text
	}
	switch {
	case len(move.Trips) == route.Frequency:
		return text
	case len(move.Trips) == 1:
		return fmt.Sprintf("%s (only the trip at minute %s)", text, strings.TrimSuffix(a.minutes(model.Mod(a.today.Times[first][0], a.m.Period)), " min"))
	}
	return fmt.Sprintf("%s (%d of %d trips)", text, len(move.Trips), route.Frequency)
}

// newTurnWords names the turns that a part makes possible, once for each two lines at a stop.
func (a *adviser) newTurnWords(p part, named []string, s *model.Schedule) (phrases []string) {
	seen := map[[3]int]bool{}
	for trip, next := range s.Next {
		route := a.m.RouteOf(trip)
		from := route.Line
		to := a.m.RouteOf(next).Line
		earlier := slices.Contains(p.lines, from) && a.m.Shift(a.m.Ready(a.today.Times, trip), a.m.Ready(s.Times, trip)) < 0
		later := slices.Contains(p.lines, to) && a.m.Shift(a.today.Times[next][0], s.Times[next][0]) > 0
		if !earlier && !later {
			continue
		}
		// On symmetric lines each such turn has its mirror image.
		turn := a.turnAfter(s, trip)
		key := [3]int{route.To, min(from, to), max(from, to)}
		if !turn.New || seen[key] {
			continue
		}
		seen[key] = true
		subject := ", " + a.lineName(from)
		action := "forms " + a.lineName(to) + " after"
		if len(named) == 1 && named[0] == a.m.Source.Lines[from].ID {
			subject = " it"
		}
		if from == to {
			action = "turns in"
		}
		phrase := fmt.Sprintf("at %s%s then %s %s", a.now.StopName(a.endOf(route)), subject, action, a.minutes(turn.After))
		if turn.Tight {
			phrase += " (tight)"
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}

// savingWords names the fleet too, if there are several and the part moves lines of only one.
func (a *adviser) savingWords(p part) string {
	switch {
	case p.saves == 0:
		return "saves nothing by itself"
	case p.saves < 0:
		return "costs " + words.Count(-p.saves, "vehicle")
	}
	text := "saves " + words.Count(p.saves, "vehicle")
	lines := a.m.Source.Lines
	if len(p.lines) == 0 {
		return text
	}
	fleet := lines[p.lines[0]].Fleet
	if fleet == "" || slices.ContainsFunc(p.lines, func(line int) bool { return lines[line].Fleet != fleet }) ||
		!slices.ContainsFunc(a.m.Terminals, func(t model.Terminal) bool { return t.Fleet != fleet }) {
		return text
	}
	return text + " (" + fleet + ")"
}

func (a *adviser) lineName(line int) string {
	return a.now.LineName(line)
}

func (a *adviser) shiftWords(shift int) string {
	if shift < 0 {
		return a.minutes(-shift) + " earlier"
	}
	return a.minutes(shift) + " later"
}

func (a *adviser) minutes(units int) string {
	return a.now.Length(units)
}

// listed joins a few names, and counts the rest.
func listed(names []string) string {
	const most = 3
	return words.And(names, most)
}
