package gtfs

import (
	"fmt"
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

// transfer is a row of transfers.txt that is about passengers, not vehicles.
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

// readTransfers keeps the rows that apply to the trips that were read.
func (f *feed) readTransfers() error {
	return f.scan(transferLayout, func(cells []string) error {
		row, err := parseTransfer(cells)
		if err != nil {
			return err
		}
		var fromRuns, toRuns bool
		row.from, fromRuns = f.transferEnd(cells[2:5])
		row.to, toRuns = f.transferEnd(cells[5:8])
		switch {
		case row.kind < inSeatTransfer && fromRuns && toRuns:
			f.transfers = append(f.transfers, row)
		case row.kind >= inSeatTransfer && row.from.trip != nil && row.to.trip != nil:
			f.link(row.from.trip, row.to.trip, row.kind == inSeatTransfer)
		case row.kind >= inSeatTransfer && (cells[4] == "" || cells[7] == ""):
			f.unnamedLinks++
		}
		return nil
	})
}

func parseTransfer(cells []string) (row transfer, err error) {
	if cells[0] != "" {
		kind, err := parseWhole("transfer_type", cells[0])
		if err != nil || kind < 0 || kind > int(reboardTransfer) {
			return row, fmt.Errorf("transfer_type is %q, and must be from 0 to 5", cells[0])
		}
		row.kind = transferKind(kind)
	}
	if cells[1] != "" {
		row.least, err = parseWhole("min_transfer_time", cells[1])
	}
	row.least = min(max(row.least, 0), wholeDay)
	return row, err
}

// transferEnd reads a stop, a route and a trip, and reports whether all that are named were read.
func (f *feed) transferEnd(ids []string) (end transferEnd, read bool) {
	end = transferEnd{stop: noStop, route: f.routes[ids[1]]}
	if stop, known := f.stopIndex[ids[0]]; known {
		end.stop = stop
	}
	if t := f.tripIndex[ids[2]]; t != nil && t.flaw == "" {
		end.trip, end.route = t, t.route
	}
	return end, (ids[0] == "" || end.stop != noStop) && (ids[1] == "" || end.route != nil) && (ids[2] == "" || end.trip != nil)
}

// link has one vehicle run two trips in turn, where that can be.
func (f *feed) link(from, to *trip, inSeat bool) {
	switch {
	case from.next == to, !from.sharesDayWith(to):
	case from.next != nil || to.previous != nil:
		f.doubt(from, "transfers.txt links it to trips that split or join; coupling is not modelled, so only the first link holds")
	case from.bands != nil || to.bands != nil:
		f.doubt(from, "its link in transfers.txt is not used, as frequencies.txt makes several departures of a linked trip")
	case to.first().departure < from.last().arrival || to.first().departure <= from.first().departure:
		f.doubt(from, "its link in transfers.txt is not used, as the next trip leaves before it arrives, or on the next day")
	case from.route.fleet != to.route.fleet:
		f.doubt(from, "its link in transfers.txt is not used, as the next trip is of another fleet (--fleets)")
	default:
		from.next, from.inSeat, to.previous = to, inSeat, from
	}
}
