package ean

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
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
	Clock     Type = "clock" // time 0, which fixed times count from

	Drive      Type = "drive"
	Wait       Type = "wait"
	Change     Type = "change"
	Sync       Type = "sync"
	Headway    Type = "headway"
	Turnaround Type = "turnaround"
	Fixed      Type = "fixed time"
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
	Times      []int  // by event, in [0, Period); nil without a timetable
	TimesFile  string // where they come from

	index    map[int]int
	clock    int         // the event of that type, if there is one
	placed   []*route    // the routes that AddLines found
	narrower []*Activity // drives and waits with tighter bounds than their lines got
}

// Event is a departure or an arrival. Old LinTim files give no Direction and no
// Repetition, and PESPlib gives the ID alone.
type Event struct {
	ID         int
	Type       Type
	Stop, Line string
	Direction  string
	Repetition int
	Period     int  // its own, or 0 for the network's
	Copy       bool // the files do not have it
}

// Activity joins two events, given by their indices. Its weight is its passengers.
type Activity struct {
	ID   int
	Type Type
	pesp.Activity
	Modulus int // the period in which it counts time, or 0 for that of its events
}

func (a *Activity) onTrip() bool { return a.Type == Drive || a.Type == Wait }

// binds reports whether some timetable breaks an activity.
func (n *Network) binds(a *Activity) bool { return a.Upper-a.Lower < n.Period-1 }

// Layout names the files of a network, and the column of its events' direction.
type Layout struct {
	Events, Activities, Timetable string
	DirectionColumn               int
}

// ReadNetwork reads events and activities, and the timetable if there is one.
func (f *Folder) ReadNetwork(ctx context.Context, layout Layout, period int) (*Network, error) {
	n := &Network{Period: period, index: map[int]int{}}
	optional := f.eventColumns(layout)
	err := f.Records(ctx, layout.Events, []string{"event-id", "type", "stop-id", "line-id"}, func(r *Record) { n.addEvent(r, optional) })
	if err != nil {
		return nil, err
	}
	if len(n.Events) == 0 {
		return nil, fmt.Errorf("%s has no events", layout.Events)
	}
	if !optional.named && !slices.ContainsFunc(n.Events, func(e Event) bool { return e.Repetition <= 1 }) {
		return nil, fmt.Errorf("%s has no first repetition of any line; if its last column is the events' period, name it so in a header", layout.Events)
	}
	columns := []string{"activity-id", "type", "from-event", "to-event", "lower-bound", "upper-bound"}
	if err := f.Records(ctx, layout.Activities, columns, n.addActivity); err != nil {
		return nil, err
	}
	f.warnOfMoreColumns(layout.Activities, len(columns)+1)
	return n, n.findTimes(ctx, f, layout)
}

// typeIn drops the quotes that a spreadsheet keeps when a space comes before them.
func typeIn(r *Record) Type { return Type(strings.ToLower(strings.Trim(r.Cell(1), `" `))) }

func (n *Network) addEvent(r *Record, columns eventColumns) {
	event := Event{ID: r.Int(0), Type: typeIn(r), Stop: r.ID(2), Line: r.ID(3), Direction: strings.Trim(r.Cell(columns.direction), `" `)}
	if event.Direction != "" && event.Direction != Forwards && event.Direction != Backwards {
		r.Failf("the direction is %q, and must be > or <", event.Direction)
	}
	if event.Direction != "" && columns.repetition != model.None {
		event.Repetition = r.Int(columns.repetition)
	}
	if columns.period != model.None {
		if period := r.Int(columns.period); period <= 0 || n.Period%period != 0 {
			r.Failf("the event's period is %d, and must divide the network's of %d", period, n.Period)
		} else if period < n.Period {
			event.Period = period
		}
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

// duration returns the least time from the lower bound on that fits the timetable.
func (n *Network) duration(a *Activity) int {
	return a.Lower + model.Mod(n.Times[a.To]-n.Times[a.From]-a.Lower, n.Period)
}

// Has reports whether some activity is of the type.
func (n *Network) Has(kind Type) bool {
	return slices.ContainsFunc(n.Activities, func(a Activity) bool { return a.Type == kind })
}

// Repeats reports whether some line runs more than once in a direction.
func (n *Network) Repeats() bool {
	lines, _ := n.routes() // AddLines reports an error
	return slices.ContainsFunc(slices.Concat(lines...), func(r *route) bool { return len(r.trips) > 1 })
}
