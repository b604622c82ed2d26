package format

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/lintim"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/pesplib"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/timpasslib"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// PESPlib is the format of a plain network. It holds no line plan, so only
// ReadNetwork reads it.
const PESPlib Kind = "pesplib"

// NetworkOptions steer ReadNetwork. The zero value suits every input.
type NetworkOptions struct {
	Period   int    // replaces the input's own; a PESPlib file that names none has 60
	Encoding string // as in Options
}

// Network is a periodic event-activity network with the names that its files use.
type Network struct {
	Kind    Kind
	Network *pesp.Network
	// EventIDs and ActivityIDs hold the input's ID of each event and activity.
	// Fixed times are activities with ID 0 from a last event that the input lacks.
	EventIDs, ActivityIDs []int
	// Times is the input's timetable, or nil. It may break activities.
	Times           []int
	Notes, Warnings []string
	// Notices are the notes and warnings as data.
	Notices []notice.Notice
	// ExcessSlack is what the weighted slack of every timetable of Network lies
	// above the input's. An activity that counts time in a part of the period
	// stands there as several, which share its ID.
	ExcessSlack float64

	given *ean.Network
}

// ReadNetwork reads a PESPlib file, or the network of a LinTim or TimPassLib
// folder, weighted by passengers. Errors start with path.
func ReadNetwork(ctx context.Context, path string, options NetworkOptions) (*Network, error) {
	network, err := readNetwork(ctx, path, options)
	if err != nil {
		return nil, notice.At(path, err)
	}
	return network, nil
}

func readNetwork(ctx context.Context, path string, options NetworkOptions) (*Network, error) {
	if options.Period < 0 || options.Period > lineplan.MaxPeriod {
		return nil, fmt.Errorf("the period is %d, and must lie between 1 and %d", options.Period, lineplan.MaxPeriod)
	}
	place, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	defer place.Close()
	kind, readKind := PESPlib, pesplib.Read
	switch {
	case lintim.Recognises(place):
		kind, readKind = LinTim, lintim.ReadNetwork
	case timpasslib.Recognises(place):
		kind, readKind = TimPassLib, timpasslib.ReadNetwork
	case place.FS != nil:
		return nil, errors.New("there is no network here: a LinTim dataset has basis/Config.cnf, and a TimPassLib instance Events.csv")
	case place.IsJSON():
		return nil, errors.New("this is JSON, and a network is a PESPlib file or a LinTim or TimPassLib folder; a line plan is for solve")
	}
	given, in, err := readKind(ctx, place, options.Encoding, options.Period)
	if err != nil {
		return nil, err
	}
	excess, err := given.Unfold()
	if err != nil {
		return nil, err
	}
	network := newNetwork(kind, given, in)
	network.ExcessSlack = excess
	return network, nil
}

func newNetwork(kind Kind, given *ean.Network, in *source.Input) *Network {
	n := &Network{
		Kind: kind, Network: &pesp.Network{Period: given.Period, Events: len(given.Events)},
		Times: given.Times, Notes: in.Notes(), Warnings: in.Warnings(), Notices: in.Notices, given: given,
	}
	for _, event := range given.Events {
		n.EventIDs = append(n.EventIDs, event.ID)
	}
	for _, activity := range given.Activities {
		n.ActivityIDs = append(n.ActivityIDs, activity.ID)
		n.Network.Activities = append(n.Network.Activities, activity.Activity)
	}
	return n
}

// TimetableName returns the name that the format gives to a timetable's file.
func (n *Network) TimetableName() string {
	switch n.Kind {
	case LinTim:
		return lintim.TimetableName
	case TimPassLib:
		return timpasslib.TimetableName
	default:
		return "timetable.txt"
	}
}

// WriteTimetable writes a time for each event as lines of "event; time", which
// all three formats use.
func (n *Network) WriteTimetable(w io.Writer, times []int) error {
	if len(times) != len(n.EventIDs) {
		return fmt.Errorf("there are %d times for %d events", len(times), len(n.EventIDs))
	}
	buffered := bufio.NewWriter(w) // keeps the first error for Flush
	if n.Kind == LinTim {
		_, _ = buffered.WriteString("# event-id; time\n")
	}
	for id, time := range n.EventTimes(times) {
		_, _ = fmt.Fprintf(buffered, "%d; %d\n", id, time)
	}
	return buffered.Flush()
}

// EventTimes yields the ID and time of each event of the input, for a timetable
// of Network. A time lies within its event's own period, and keeps the fixed times.
func (n *Network) EventTimes(times []int) iter.Seq2[int, int] {
	return func(yield func(id, time int) bool) {
		if n.given == nil || len(times) != len(n.given.Events) { // it was not read, or has been changed
			for i := range min(len(times), len(n.EventIDs)) {
				if !yield(n.EventIDs[i], times[i]) {
					return
				}
			}
			return
		}
		for _, row := range n.given.Rows(times) {
			if !yield(row.ID, row.Time) {
				return
			}
		}
	}
}
