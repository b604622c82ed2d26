package gtfs

import (
	"maps"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// longestTimed is the longest wait that is taken for a timed transfer. A row that
// names only stops covers all trips there, and most of them do not meet.
const longestTimed = 15 * minute

// halt is a call of a trip of the period.
type halt struct {
	*periodicTrip
	call int
}

// change is a way for passengers from one trip to another, with the row that rules it.
type change struct {
	from, to halt
	row      *transfer
	wait     int // today, in seconds
}

// markTransfers gives the stops their least transfer times, and marks the timed changes.
func (b *builder) markTransfers() {
	byStops, forbidden := map[[2]int32][]*transfer{}, 0
	for i := range b.transfers {
		row := &b.transfers[i]
		if row.kind >= inSeatTransfer || !b.inPeriod(row.from) || !b.inPeriod(row.to) {
			continue
		}
		stops := [2]int32{b.standsFor[row.from.stop], b.standsFor[row.to.stop]}
		byStops[stops] = append(byStops[stops], row)
		if row.kind == forbiddenTransfer {
			forbidden++
		}
		if row.kind == minimumTransfer && row.specificity() == 0 && stops[0] == stops[1] && b.options.MinTransfer == "" {
			b.leastChange[stops[0]] = max(b.leastChange[stops[0]], row.least)
		}
	}
	arrivals, departures := b.halts()
	marked := map[lineplan.Connection]bool{}
	for _, stops := range slices.SortedFunc(maps.Keys(byStops), func(x, y [2]int32) int { return slices.Compare(x[:], y[:]) }) {
		for _, c := range b.meantChanges(arrivals[stops[0]], departures[stops[1]], byStops[stops]) {
			b.mark(c, marked)
		}
	}
	b.noteTransfers(forbidden)
}

func (b *builder) inPeriod(end transferEnd) bool {
	return end.stop != noStop && b.used[b.standsFor[end.stop]] && (end.trip == nil || b.standingFor[end.trip] != nil)
}

// halts lists, by stop, where passengers may get off and where they may get on.
func (b *builder) halts() (arrivals, departures map[int32][]halt) {
	arrivals, departures = map[int32][]halt{}, map[int32][]halt{}
	for _, p := range b.periodic {
		for i, c := range p.trip.calls {
			if i > 0 && c.dropOff != noAccess {
				arrivals[c.stop] = append(arrivals[c.stop], halt{p, i})
			}
			if i < len(p.trip.calls)-1 && c.pickup != noAccess {
				departures[c.stop] = append(departures[c.stop], halt{p, i})
			}
		}
	}
	return arrivals, departures
}

// meantChanges returns the timed changes, and the short ones that work only
// because their platforms are closer than the stop's least transfer time says.
func (b *builder) meantChanges(arrivals, departures []halt, rows []*transfer) []change {
	if b.ctx.Err() != nil || !slices.ContainsFunc(rows, func(row *transfer) bool {
		return row.kind == timedTransfer || row.kind == minimumTransfer && row.least < b.leastChange[b.standsFor[row.from.stop]]
	}) {
		return nil
	}
	var meant []change
	shortest := map[*transfer]change{} // of the rows that name both routes
	for _, from := range arrivals {
		own := slices.DeleteFunc(slices.Clone(rows), func(row *transfer) bool { return !b.selects(row.from, from, false) })
		for _, to := range departures {
			at := slices.IndexFunc(own, func(row *transfer) bool { return b.selects(row.to, to, row.from.trip != nil) })
			if at < 0 || from.periodicTrip == to.periodicTrip && from.call == to.call {
				continue
			}
			c := change{from, to, own[at], b.wait(from, to)}
			timed, named := c.row.kind == timedTransfer, c.row.from.route != nil && c.row.to.route != nil
			tight := c.row.kind == minimumTransfer && c.row.least <= c.wait && c.wait < b.leastChange[b.standsFor[c.row.from.stop]]
			if (tight || timed && c.wait <= longestTimed) && (named || c.leadsOn()) {
				meant = append(meant, c)
			}
			if known, seen := shortest[c.row]; timed && named && (!seen || c.wait < known.wait) {
				shortest[c.row] = c
			}
		}
	}
	for _, row := range rows {
		if c, seen := shortest[row]; seen && c.wait > longestTimed {
			meant = append(meant, c)
		}
	}
	return meant
}

// selects reports whether one end of a row means a halt. With anyPeriod, a trip
// may be that of another period, as the one that a named trip meets can be.
func (b *builder) selects(end transferEnd, h halt, anyPeriod bool) bool {
	served := h.trip.calls[h.call].served
	switch {
	case end.stop != served && b.stops[end.stop].id != b.stops[served].parent:
		return false
	case end.trip != nil:
		return end.trip == h.trip || anyPeriod && slices.Contains(b.standingFor[end.trip], h.periodicTrip)
	}
	return end.route == nil || end.route == h.trip.route
}

func (b *builder) wait(from, to halt) int {
	arrival, departure := from.start+from.group.events[2*from.call-1]*b.unit, to.start+to.group.events[2*to.call]*b.unit
	return model.Mod(departure-arrival, b.period)
}

// leadsOn reports whether a change is to another line, and not back to the stop before.
func (c change) leadsOn() bool {
	return c.from.group.line != c.to.group.line && c.from.trip.calls[c.from.call-1].stop != c.to.trip.calls[c.to.call+1].stop
}

// mark names all trips of the two directions, unless the row is for single trips.
func (b *builder) mark(c change, marked map[lineplan.Connection]bool) {
	least := min(model.CeilDiv(c.row.least, b.unit), c.wait/b.unit)
	from, to := b.stops[c.from.trip.calls[c.from.call].stop], b.stops[c.to.trip.calls[c.to.call].stop]
	connection := lineplan.Connection{Stop: from.id, From: c.from.group.name, To: c.to.group.name, Wait: lineplan.Duration{Min: least, Max: least}}
	if c.row.from.trip != nil || c.row.to.trip != nil {
		connection.From, connection.To = c.from.id(), c.to.id()
	}
	if marked[connection] {
		return
	}
	marked[connection] = true
	if from.id == to.id {
		b.in.Marks.Connections = append(b.in.Marks.Connections, connection)
		return
	}
	b.in.Marks.Walks = append(b.in.Marks.Walks, lineplan.Activity{
		From: &lineplan.Event{Trips: connection.From, Call: c.from.call + 1, Arrival: true},
		To:   lineplan.Event{Trips: connection.To, Call: c.to.call + 1}, Time: connection.Wait,
	})
}

func (b *builder) noteTransfers(forbidden int) {
	var parts []string
	var settings []notice.Setting
	keep := notice.Set("keep", "connections")
	if marks := len(b.in.Marks.Connections) + len(b.in.Marks.Walks); marks > 0 {
		parts = append(parts, words.Count(marks, "connection")+", which hold only with "+keep.String())
		settings = append(settings, keep)
	}
	if len(b.leastChange) > 0 {
		parts = append(parts, "least transfer times at "+words.Count(len(b.leastChange), "stop"))
	}
	if forbidden > 0 {
		parts = append(parts, words.Count(forbidden, "forbidden change")+", which passengers are not kept from")
	}
	if parts != nil {
		b.in.Add(notice.Notice{Level: notice.Note, Text: transferLayout.file + " gives " + strings.Join(parts, "; "), Settings: settings})
	}
}
