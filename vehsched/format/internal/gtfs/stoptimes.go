package gtfs

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var callLayout = layout{
	file: "stop_times.txt", required: 2, mostRows: maxStopTimeRows,
	columns: []string{
		"trip_id", "stop_sequence", "stop_id", "arrival_time", "departure_time", "pickup_type", "drop_off_type",
		"start_pickup_drop_off_window", "end_pickup_drop_off_window",
	},
	ignored: []string{
		"stop_headsign", "continuous_pickup", "continuous_drop_off", "shape_dist_traveled", "timepoint",
		"location_group_id", "location_id", "pickup_booking_rule_id", "drop_off_booking_rule_id",
	},
}

// access is a pickup_type or a drop_off_type.
type access uint8

const (
	noAccess   access = 1
	lastAccess access = 3
)

// onDemand is the stop of a row that has a zone or a time window, until mend drops it.
const onDemand = -1

// call is a row of stop_times.txt.
type call struct {
	sequence int64
	// stop is the one that stands for served, once calls have been moved.
	stop, served       int32
	arrival, departure int32
	pickup, dropOff    access
	pass               bool
}

// readCalls streams stop_times.txt, in any order, and keeps the rows of the kept trips.
func (f *feed) readCalls() error {
	var t *trip
	var rows []call // gathered first, so that a trip holds no spare room
	flush := func() {
		if t != nil {
			t.calls, rows = append(t.calls, rows...), rows[:0]
		}
	}
	defer flush()
	id, kept := "", 0
	return f.scan(callLayout, func(cells []string) error {
		if cells[0] != id {
			flush()
			id, t = cells[0], f.tripOfDay(callLayout, cells[0])
		}
		if t == nil {
			return nil
		}
		if kept++; kept > maxCalls {
			return notice.Errorf("the day has more than the limit of %d stop times; narrow it with %s, %s or %s",
				maxCalls, notice.Set("agency"), notice.Set("route-type"), notice.Set("route"))
		}
		c, err := f.parseCall(cells)
		rows = append(rows, c)
		return err
	})
}

func (f *feed) parseCall(cells []string) (call, error) {
	sequence, sequenceErr := parseSequence("stop_sequence", cells[1])
	arrival, arrivalErr := parseTime("arrival_time", cells[3])
	departure, departureErr := parseTime("departure_time", cells[4])
	if err := cmp.Or(sequenceErr, arrivalErr, departureErr); err != nil {
		return call{}, err
	}
	if arrival == noTime {
		arrival = departure
	} else if departure == noTime {
		departure = arrival
	}
	c := call{
		sequence: sequence, stop: onDemand, arrival: int32(arrival), departure: int32(departure),
		pickup: parseAccess(cells[5]), dropOff: parseAccess(cells[6]),
	}
	c.pass = c.pickup == noAccess && c.dropOff == noAccess
	if hasWindow := cells[7] != "" || cells[8] != ""; cells[2] != "" && (!hasWindow || arrival != noTime) {
		c.stop = f.stopNamed(cells[2])
	}
	c.served = c.stop
	return c, nil
}

// stopNamed makes up a stop without a position if stops.txt has none of this ID.
func (f *feed) stopNamed(id string) int32 {
	index, known := f.stopIndex[id]
	if !known {
		index, id = int32(len(f.stops)), strings.Clone(id)
		f.stopIndex[id], f.stops = index, append(f.stops, stop{id: id, unlisted: true})
	}
	return index
}

func parseSequence(column, text string) (int64, error) {
	if sequence, err := strconv.ParseInt(text, 10, 64); err == nil {
		return sequence, nil
	}
	sequence, err := parseWhole(column, text)
	return int64(sequence), err
}

// parseAccess takes a value that GTFS does not define for regular service.
func parseAccess(text string) access {
	if text == "" {
		return 0
	}
	if value, err := parseWhole("", text); err == nil && value >= 0 && value <= int(lastAccess) {
		return access(value)
	}
	return 0
}
