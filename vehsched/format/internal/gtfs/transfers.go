package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

var transferLayout = layout{
	file: "transfers.txt", optional: true, required: 1, mostRows: maxTrips,
	columns: []string{
		"transfer_type", "min_transfer_time",
		"from_stop_id", "from_route_id", "from_trip_id", "to_stop_id", "to_route_id", "to_trip_id",
	},
}

// transferKind is a transfer_type.
type transferKind int

const (
	recommendedTransfer transferKind = iota
	timedTransfer
	minimumTransfer
	forbiddenTransfer
	inSeatTransfer
	reboardTransfer
)

// noStop is the stop of a transfer's end that names none.
const noStop = -1

// transfer is a row of transfers.txt.
type transfer struct {
	from, to transferEnd
	kind     transferKind
	least    int // seconds
}

// transferEnd selects calls. What it leaves open matches any.
type transferEnd struct {
	stop  int32 // may be a station
	route *route
	trip  *trip
}

// readTransfers keeps the rows that apply to the trips that were read, the most
// specific first. So the first that matches a change rules it, in a period and on a whole day.
func (f *feed) readTransfers() error {
	err := f.scan(transferLayout, func(cells []string) error {
		row, err := parseTransfer(cells)
		if err != nil {
			return err
		}
		if row.kind >= inSeatTransfer {
			f.markOutsideLink(cells[4], cells[7])
		}
		var fromRuns, toRuns bool
		row.from, fromRuns = f.transferEnd(cells[2:5], (*trip).last)
		row.to, toRuns = f.transferEnd(cells[5:8], (*trip).first)
		if row.kind >= inSeatTransfer && (cells[4] == "" || cells[7] == "") {
			f.unnamedLinks++
		} else if fromRuns && toRuns || row.kind >= inSeatTransfer && row.from.trip != nil && row.to.trip != nil {
			f.transfers = append(f.transfers, row)
		}
		return nil
	})
	slices.SortStableFunc(f.transfers, func(a, b transfer) int { return b.specificity() - a.specificity() })
	if errors.Is(err, errNoColumn) {
		f.in.Warnf("%v, so the file was not used", err)
		return nil
	}
	return err
}

// markOutsideLink notes a link of which only one trip was read.
func (f *feed) markOutsideLink(fromID, toID string) {
	from, to := f.tripIndex[fromID], f.tripIndex[toID]
	switch {
	case from != nil && to == nil && f.seenTrips[toID]:
		from.leadsOn = true
	case from == nil && to != nil && f.seenTrips[fromID]:
		to.ledInto = true
	}
}

// specificity ranks a row as GTFS does: any trip counts for more than routes.
func (t *transfer) specificity() (rank int) {
	for _, end := range []transferEnd{t.from, t.to} {
		if end.trip != nil {
			rank += 3
		} else if end.route != nil {
			rank++
		}
	}
	return rank
}

func parseTransfer(cells []string) (row transfer, err error) {
	if cells[0] != "" {
		kind, err := parseWhole("transfer_type", cells[0])
		if err != nil || kind < 0 || kind > int(reboardTransfer) {
			return row, fmt.Errorf("transfer_type is %q, and must be from 0 to 5", cells[0])
		}
		row.kind = transferKind(kind)
	}
	least, err := table.ParseDecimal(cmp.Or(cells[1], "0"))
	if err != nil {
		return row, fmt.Errorf("min_transfer_time: %w", err)
	}
	row.least = int(min(max(math.Ceil(least), 0), wholeDay))
	return row, nil
}

// transferEnd reads a stop, a route and a trip, and reports whether all that are named were read.
// A trip without a stop means its usual call.
func (f *feed) transferEnd(ids []string, usual func(*trip) call) (end transferEnd, read bool) {
	end = transferEnd{stop: noStop, route: f.routes[ids[1]]}
	if stop, known := f.stopIndex[ids[0]]; known {
		end.stop = stop
	}
	if t := f.tripOfDay(transferLayout, ids[2]); t != nil && t.flaw == "" {
		end.trip, end.route = t, t.route
		if end.stop == noStop && ids[0] == "" {
			end.stop = usual(t).stop
		}
	}
	return end, (ids[0] == "" || end.stop != noStop) && (ids[1] == "" || end.route != nil) && (ids[2] == "" || end.trip != nil)
}
