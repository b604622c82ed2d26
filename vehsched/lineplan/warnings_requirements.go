package lineplan

import (
	"fmt"
	"slices"
)

// warnOfRequirements names those that cannot mean what their writer had in mind.
func (l *LinePlan) warnOfRequirements(w *warnings) {
	names := l.directory()
	warn := func(noun string, index int, cause string) {
		w.add(func() string { return fmt.Sprintf("%s number %d: %s", noun, index+1, cause) })
	}
	for i, connection := range l.Connections {
		for end, name := range [2]string{connection.From, connection.To} {
			if found, why := names.find(name); why == nil && !found.serves(connection.Stop, end == 0) {
				warn("connection", i, fmt.Sprintf("%s takes no passengers at %q", name, connection.Stop))
			}
		}
	}
	for i, interval := range l.Intervals {
		if len(interval.Trips) != 1 {
			continue
		}
		if found, why := names.find(interval.Trips[0]); why == nil && found.trips*len(found.visits(interval.Stop, false)) == 1 {
			warn("interval", i, "it selects one departure, and so has no effect")
		}
	}
	for i, turn := range l.Turns {
		from, why := names.find(turn.From)
		if why != nil || len(from.calls) == 0 {
			continue
		}
		terminal := from.calls[len(from.calls)-1].Stop
		for _, name := range slices.Concat(turn.Only, turn.Never) {
			if next, why := names.find(name); why == nil && !slices.Contains(next.at[terminal], 0) {
				warn("turn", i, fmt.Sprintf("%s ends at %q, and %s does not start there", turn.From, terminal, name))
			}
		}
	}
}

// serves reports whether passengers can alight, or else board, at a stop.
func (w *way) serves(stop string, arrival bool) bool {
	return !w.line.Empty && slices.ContainsFunc(w.visits(stop, arrival), func(call int) bool { return !w.calls[call].Pass })
}
