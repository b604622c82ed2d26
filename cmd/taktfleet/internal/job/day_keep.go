package job

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// keepDay returns a copy of a day with what the settings keep of it, its reserve and its moves.
func (j *Job) keepDay(shared *format.DayInput) (*format.DayInput, error) {
	in := *shared
	in.Service = in.Service.Keeping(j.qualities(), j.Turnaround != "")
	in.Service.Reserve = j.Reserve.secondsOr(0)
	in.Service.Delay = j.Delay.secondsOr(0)
	if in.Calendar != nil {
		all := *in.Calendar.Service
		all.Keep = in.Service.Keep
		all.Reserve = in.Service.Reserve
		all.Delay = in.Service.Delay
		in.Calendar = &day.Calendar{Service: &all, Days: in.Calendar.Days}
	}
	if in.Calendar != nil && len(j.Move) > 0 {
		return nil, notice.Errorf("%s is for one date, not for %s", notice.Set("move"), notice.Set("all-dates"))
	}
	for _, text := range j.Move {
		moves, err := dayMoves(in.Service, text)
		if err != nil {
			return nil, j.aboutInput(notice.Errorf("%s: %w", notice.Set("move", text), err))
		}
		in.Service.Moves = append(in.Service.Moves, moves...)
	}
	return &in, nil
}

// dayMoves reads an item of the setting Move. It names a route, or its trips from one station to another.
func dayMoves(s *day.Service, text string) (moves []day.Shift, err error) {
	target, minutes, err := parseMove(text, time.Minute)
	if err != nil {
		return nil, err
	}
	if len(minutes) > 1 || max(minutes[0], -minutes[0]) > day.LongestShift {
		return nil, fmt.Errorf("on a whole day, trips move by one number of minutes, up to %d", day.LongestShift)
	}
	byID := slices.ContainsFunc(s.Routes, func(r day.Route) bool { return r.ID == target })
	for _, t := range s.Trips {
		route := s.Routes[t.Route]
		move := day.Shift{Route: t.Route, From: s.Stops[t.Origin()].Station, To: s.Stops[t.Destination()].Station, Minutes: minutes[0]}
		way := strings.Join([]string{route.ID, s.Stops[move.From].ID, s.Stops[move.To].ID}, "/")
		named := target == route.ID || target == way || !byID && strings.EqualFold(target, route.Name)
		if named && !slices.Contains(moves, move) {
			moves = append(moves, move)
		}
	}
	if moves == nil {
		return nil, errors.New("the day has no such route; give its ID or name, or ROUTE/FROM/TO with the IDs of two stations")
	}
	return moves, nil
}

// turnNotes say which turns are allowed.
func (j *Job) turnNotes(s *day.Service, published day.Published) []notice.Notice {
	var notes []notice.Notice
	layovers := s.Keep.Has(keep.Layovers) || s.Turnaround.Today
	given := s.Turnaround.Seconds > 0 || s.Turnaround.Percent > 0
	switch {
	case layovers && published.Blocks != nil:
		text := "a new turn is no shorter than the shortest that its route makes at that terminal today, up to 10 minutes"
		if given {
			text += ", even if the turnaround is shorter"
		}
		notes = append(notes, notice.Notef("%s (%s)", text, notice.Set("keep", "layovers")))
	case layovers && !given:
		notes = append(notes, notice.Notef("today's turns are not published, so a turn takes at least the shortest that the timetable "+
			"needs of its route at that terminal, up to 10 minutes; %s is safer", notice.Set("turnaround", "5m")))
	case j.Turnaround == "" && !given && !slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return t.Turnaround != nil }):
		notes = append(notes, notice.Notef(
			"a vehicle may leave the second it arrives; set a time to turn as in %s, 10%% or today", notice.Set("turnaround", "5m")))
	}
	if published.Blocks != nil && s.Keep.Has(keep.Groups) {
		notes = append(notes, notice.Notef("routes that no published blocks join share no vehicle (%s)", notice.Set("keep", "groups")))
	}
	return notes
}

func (j *Job) dayOptions() day.Options {
	options := day.NewOptions(j.qualities())
	options.MaxShift = j.MaxShift.secondsOr(day.LongestShift*60) / 60
	options.MaxChanged = j.MaxChanged
	options.Frozen = j.Freeze
	options.Effort = j.Effort
	options.Threads = j.Threads
	options.Seed = j.Seed
	if options.KeepConnections != nil {
		options.KeepConnections = new(day.NewChanges(j.LeastChange.seconds(), j.ShortChange.seconds(), j.LongChange.seconds()))
	}
	return options
}

// keptOnDay says what a staircase keeps, and what it does not cover.
func (j *Job) keptOnDay(stairs *day.Staircase) []notice.Notice {
	var notes []notice.Notice
	var parts []string
	kept, qualities := stairs.Kept, j.qualities()
	if turns := stairs.Unshifted.PublishedTurns; turns > 0 && qualities.Has(keep.Turns) {
		parts = append(parts, words.Counted(turns, "published turn"))
	}
	if qualities.Has(keep.Connections) {
		recurring := words.Counted(kept.Recurring, "recurring connection")
		if kept.Pulses > 0 {
			recurring += fmt.Sprintf(" (%d of them pulses)", kept.Pulses)
		}
		parts = append(parts, words.Counted(kept.Timed, "timed connection"), recurring)
	}
	if qualities.Has(keep.Intervals) {
		parts = append(parts, "the intervals on "+words.Counted(kept.Corridors, "shared section"))
	}
	if parts != nil {
		notes = append(notes, notice.Notef("kept from today's timetable (%s): %s", notice.Set("keep"), strings.Join(parts, ", ")))
	}
	if kept.Unmatched > 0 {
		notes = append(notes, notice.Notef("no trips of the day make %s of transfers.txt within %s, so nothing is kept there",
			words.Counted(kept.Unmatched, "timed transfer"), notice.Set("long-change")))
	}
	if kept.Unmet > 0 {
		notes = append(notes, notice.Warnf("no trips make %s of the assumptions today, and shifts only keep connections, so nothing holds there",
			words.Counted(kept.Unmet, "connection")))
	}
	if idle := qualities.Without(qualities.OnDay()...); len(idle) > 0 && len(qualities) < len(keep.All()) {
		notes = append(notes, notice.Notef("%s does not cover these on a whole day: %s", notice.Set("keep"), strings.ReplaceAll(idle.String(), ",", ", ")))
	}
	if stairs.Omitted > 0 {
		notes = append(notes, notice.Notef("left out %s before the last, whose blocks would have taken too long", words.Counted(stairs.Omitted, "step")))
	}
	return notes
}
