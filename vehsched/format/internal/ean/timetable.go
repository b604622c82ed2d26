package ean

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// errOtherEvents marks a timetable of another network.
var errOtherEvents = errors.New("it is not of this network")

// findTimes reads the timetable of the usual name, or else the only other one
// beside it. One of other events is from an earlier run, and left out.
func (n *Network) findTimes(ctx context.Context, f *Folder, layout Layout) error {
	if f.Given != nil {
		return n.readTimes(ctx, FolderOf([]source.File{{Data: f.Given}}, ""), "")
	}
	name, others := layout.Timetable, f.otherTimetables(layout)
	if !f.Has(name) && len(others) == 1 {
		if err := n.readTimes(ctx, f, others[0]); err != nil {
			f.Warnf("%s was left out: %v", others[0], err)
		} else {
			f.Notef("Today's timetable is %s.", others[0])
		}
		return ctx.Err()
	}
	if len(others) > 0 {
		f.Notef("These timetables were not read, and %s or %s takes one: %s.",
			notice.Set("plan"), notice.Set("today"), words.List(others, mostNamed))
	}
	if !f.Has(name) {
		return nil
	}
	err := n.readTimes(ctx, f, name)
	if errors.Is(err, errOtherEvents) {
		f.Warnf("%s was left out: %v", name, err)
		return nil
	}
	return err
}

func (f *Folder) otherTimetables(layout Layout) (names []string) {
	for _, name := range f.list(path.Dir(layout.Timetable)) {
		base := strings.ToLower(path.Base(name))
		has := func(word string) bool { return strings.Contains(base, word) }
		isText := slices.Contains([]string{".csv", ".txt", ".tim", ".sol"}, path.Ext(base))
		// LinTim keeps other things under such names too.
		if isText && slices.ContainsFunc([]string{"timetable", "solution", ".sol"}, has) &&
			!slices.ContainsFunc([]string{"fixed", "visum", "._"}, has) && name != path.Clean(layout.Timetable) {
			names = append(names, name)
		}
	}
	return names
}

// readTimes reads a timetable, which must have one time for each event.
func (n *Network) readTimes(ctx context.Context, f *Folder, name string) error {
	times, strangers := slices.Repeat([]int{model.None}, len(n.Events)), 0
	err := f.Records(ctx, name, []string{"event-id", "time"}, func(r *Record) {
		event, known := n.index[r.Int(0)]
		switch time := model.Mod(r.Int(1), n.Period); {
		case !known:
			strangers++
		case times[event] != model.None && times[event] != time:
			r.Failf("event %s has two times", r.Cell(0))
		default:
			times[event] = time
		}
	})
	switch untimed := slices.Index(times, model.None); {
	case err != nil:
		return err
	case untimed >= 0:
		return fmt.Errorf("%w, as it has no time for event %d", errOtherEvents, n.Events[untimed].ID)
	case strangers > 0:
		return fmt.Errorf("%w, as it has times for %s that the network lacks", errOtherEvents, words.Count(strangers, "event"))
	}
	n.Times, n.TimesFile = times, name
	return nil
}

// FixedTimeColumns are those of a file of fixed times.
var FixedTimeColumns = []string{"event-id", "lower-bound", "upper-bound"}

// Fix asks that the event in a record's first column lie between the bounds in the next two.
func (n *Network) Fix(r *Record) {
	if last := len(n.Events) - 1; n.Events[last].Type != Clock {
		n.Events = append(n.Events, Event{ID: min(slices.MinFunc(n.Events, func(a, b Event) int { return a.ID - b.ID }).ID-1, 0), Type: Clock, Copy: true})
		if n.Times != nil {
			n.Times = append(n.Times, 0)
		}
		n.clock = len(n.Events) - 1
	}
	a := Activity{Type: Fixed}
	a.From, a.To = n.clock, n.event(r, 0)
	a.Lower, a.Upper = r.Bounds(1)
	n.Add(r, a)
}

// OverruleBounds does what LinTim does with the file of fixed times that Fix reads: two
// events that are fixed at one time each overrule the bounds of an activity between them.
func (f *Folder) OverruleBounds(ctx context.Context, n *Network, name string) {
	pinned := map[int]int{}
	_ = f.Records(ctx, name, FixedTimeColumns, func(r *Record) { // the error recurs when the times are fixed
		event := n.event(r, 0)
		if lower, upper := r.Bounds(1); lower == upper {
			pinned[event] = lower
		}
	})
	var changed []string
	for i := range n.Activities {
		a := &n.Activities[i]
		from, fromPinned := pinned[a.From]
		to, toPinned := pinned[a.To]
		longer := a.Lower + model.Mod(to-from-a.Lower, n.Period)
		if !fromPinned || !toPinned || a.From == a.To || longer <= a.Upper {
			continue
		}
		// The times do not say how many periods pass, so the duration nearest to the bounds is taken.
		time := longer
		if shorter := longer - n.Period; shorter >= 0 && a.Lower-shorter <= longer-a.Upper {
			time = shorter
		}
		changed = append(changed, fmt.Sprintf("%s (%d, not %d to %d)", n.nameOf(a), time, a.Lower, a.Upper))
		a.Lower = time
		a.Upper = time
	}
	if changed != nil {
		const mostNamed = 4
		f.WarnAt(name, "the fixed times replace the bounds of %s, as in LinTim", words.List(changed, mostNamed))
	}
}

// EventTime is a row of a timetable's file.
type EventTime struct{ ID, Time int }

// Rows returns the times of the events that the files have, each within its own
// period, and counted from the clock if there are fixed times.
func (n *Network) Rows(times []int) (rows []EventTime) {
	zero := 0
	if n.Events[n.clock].Type == Clock {
		zero = times[n.clock]
	}
	for i, event := range n.Events {
		if !event.Copy {
			rows = append(rows, EventTime{event.ID, model.Mod(times[i]-zero, n.periodOf(i))})
		}
	}
	return rows
}

// broken returns the activities that a timetable breaks.
func (n *Network) broken(times []int) (broken []*Activity) {
	for i := range n.Activities {
		if a := &n.Activities[i]; model.Mod(times[a.To]-times[a.From]-a.Lower, n.Period) > a.Upper-a.Lower {
			broken = append(broken, a)
		}
	}
	return slices.CompactFunc(broken, func(a, b *Activity) bool { return n.nameOf(a) == n.nameOf(b) })
}

// Breaches returns a warning if a timetable breaks activities.
func (n *Network) Breaches(times []int) []string {
	broken := n.broken(times)
	if len(broken) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the timetable breaks the bounds of %d of the network's activities, first those of %s", len(broken), n.nameOf(broken[0]))}
}
