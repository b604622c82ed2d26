package ean

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// MaxActivities limits the size of a network, as lineplan.MaxEvents does.
const MaxActivities = 5_000_000

// Type is the type of an event or activity.
type Type string

// The types.
const (
	Departure Type = "departure"
	Arrival   Type = "arrival"

	Drive      Type = "drive"
	Wait       Type = "wait"
	Change     Type = "change"
	Sync       Type = "sync"
	Headway    Type = "headway"
	Turnaround Type = "turnaround"
)

// The directions of events.
const (
	Forwards  = ">"
	Backwards = "<"
)

// Network is a periodic event-activity network as its files give it.
type Network struct {
	Period     int
	Events     []Event
	Activities []Activity
	Times      []int // by event, in [0, Period); nil without a timetable
	index      map[int]int
}

// Event is a departure or an arrival. Old LinTim files give no Direction and no
// Repetition, and PESPlib gives the ID alone.
type Event struct {
	ID         int
	Type       Type
	Stop, Line string
	Direction  string
	Repetition int
}

// Activity joins two events, given by their indices. Its weight is its passengers.
type Activity struct {
	ID   int
	Type Type
	pesp.Activity
}

// Layout names the files of a network, and the column of its events' direction.
type Layout struct {
	Events, Activities, Timetable string
	DirectionColumn               int
}

// ReadNetwork reads events and activities, and the timetable if there is one.
func (f *Folder) ReadNetwork(ctx context.Context, layout Layout, period int) (*Network, error) {
	n := &Network{Period: period, index: map[int]int{}}
	err := f.Records(ctx, layout.Events, []string{"event-id", "type", "stop-id", "line-id"}, func(r *Record) {
		n.addEvent(r, layout.DirectionColumn)
	})
	if err != nil {
		return nil, err
	}
	if len(n.Events) == 0 {
		return nil, fmt.Errorf("%s has no events", layout.Events)
	}
	columns := []string{"activity-id", "type", "from-event", "to-event", "lower-bound", "upper-bound"}
	if err := f.Records(ctx, layout.Activities, columns, n.addActivity); err != nil {
		return nil, err
	}
	if f.Has(layout.Timetable) {
		err = n.readTimes(ctx, f, layout.Timetable)
	}
	return n, err
}

// typeIn drops the quotes that a spreadsheet keeps when a space comes before them.
func typeIn(r *Record) Type { return Type(strings.ToLower(strings.Trim(r.Cell(1), `" `))) }

func (n *Network) addEvent(r *Record, directionColumn int) {
	event := Event{ID: r.Int(0), Type: typeIn(r), Stop: r.ID(2), Line: r.ID(3)}
	if event.Direction = r.Cell(directionColumn); event.Direction != "" {
		if event.Direction != Forwards && event.Direction != Backwards {
			r.Failf("the direction is %q, and must be > or <", event.Direction)
		}
		event.Repetition = r.Int(directionColumn + 1)
	}
	if _, twice := n.index[event.ID]; twice {
		r.Failf("event %d is given twice", event.ID)
	}
	if len(n.Events) == lineplan.MaxEvents {
		r.Failf("there are more events than the limit of %d", lineplan.MaxEvents)
	}
	n.index[event.ID] = len(n.Events)
	n.Events = append(n.Events, event)
}

func (n *Network) addActivity(r *Record) {
	const weightColumn = 6
	activity := Activity{ID: r.Int(0), Type: typeIn(r)}
	activity.From, activity.To = n.event(r, 2), n.event(r, 3)
	activity.Lower, activity.Upper = r.Bounds(4)
	if r.Cell(weightColumn) != "" {
		activity.Weight = r.Amount(weightColumn)
	}
	n.Add(r, activity)
}

// Add adds the activity of a record, within the limit.
func (n *Network) Add(r *Record, activity Activity) {
	if len(n.Activities) == MaxActivities {
		r.Failf("there are more activities than the limit of %d", MaxActivities)
	}
	n.Activities = append(n.Activities, activity)
}

func (n *Network) event(r *Record, column int) int {
	index, known := n.index[r.Int(column)]
	if !known {
		r.Failf("event %s is not in the file of events", r.Cell(column))
	}
	return index
}

// readTimes leaves out a timetable of other events: it is that of an earlier run.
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
		f.Warnf("%s was left out: it has no time for event %d", name, n.Events[untimed].ID)
	case strangers > 0:
		f.Warnf("%s was left out: it has times for %s that the network lacks", name, words.Count(strangers, "event"))
	default:
		n.Times = times
	}
	return nil
}

// duration returns the least time from the lower bound on that fits the timetable.
func (n *Network) duration(a *Activity) int {
	return a.Lower + model.Mod(n.Times[a.To]-n.Times[a.From]-a.Lower, n.Period)
}

// Has reports whether some activity is of the type.
func (n *Network) Has(kind Type) bool {
	return slices.ContainsFunc(n.Activities, func(a Activity) bool { return a.Type == kind })
}
