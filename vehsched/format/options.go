package format

import "io/fs"

// Options steer Read. The zero value suits every input. Values are text as a
// user types it: a duration is a number of the line plan's units, or has its
// own unit as in "5m" and "90s". For a GTFS feed a bare number counts minutes.
type Options struct {
	// Encoding is the code page of text that is not Unicode, such as "windows-1250".
	Encoding string
	// Turnaround and Headway set the line plan's defaults. For the
	// Netzgrafik-Editor they also replace the values of the categories.
	Turnaround, Headway string
	// Period is that of a sheet that names none, or the one to look for in a
	// GTFS feed. A bare number counts minutes.
	Period string

	// RunAllowance and DwellAllowance say how much longer than a fixed time a
	// run or dwell may take: "10%", "2m" or "0". "-5%..10%" lets it shrink too.
	RunAllowance, DwellAllowance string
	// Fleets says which lines share vehicles. For GTFS it is "type" (the
	// default), "mode", "agency" (of one type), "route" or "one". For the
	// Netzgrafik-Editor it is "category" (the default), "route" or "one".
	Fleets string

	// Date ("2024-09-05") and From ("11:00") give the start of the period to
	// take from a GTFS feed. If empty, they are chosen from the feed. From also
	// picks the period of a sheet that lists several hours of trips, and Date
	// its day, as in "Saturday".
	Date, From string
	// Routes (IDs or names), RouteTypes (numbers, or words such as "bus") and
	// Agencies (IDs or names) restrict a GTFS feed.
	// Routes also chooses the trainruns or categories of a Netzgrafik, where a
	// name after a minus is left out.
	Routes, RouteTypes, Agencies []string
	// TerminalRadius is the distance in metres within which the terminals of a
	// GTFS feed count as one. "0" joins only the stops of a parent station.
	TerminalRadius string
	// EmptySpeed is the km/h at which the empty runs of a whole day are estimated,
	// and "0" forbids estimates. If empty it is 20 on the road, and else 0.
	// EmptyRuns is the path of a table of known ones.
	EmptySpeed, EmptyRuns string

	// Columns gives the columns of a sheet their roles, as in "from=Start,departure=Time".
	// A [ColumnsError] proposes such a value. RunningTimes is the path of a second sheet, with
	// the times between the stops of the first.
	Columns, RunningTimes string
	// Sheets names the worksheets of a workbook that give the lines. If empty, all that are visible do.
	Sheets []string

	// LinTimHeadways is "on" or "off". If empty, the configuration decides.
	LinTimHeadways string

	// Demand is the path of a demand sheet or OD file. MinTransfer and
	// ChangePenalty replace the demand's own.
	Demand, MinTransfer, ChangePenalty string

	// Files holds the files that EmptyRuns and Demand name. If nil, they are on disk.
	Files fs.FS
}

// WriteOptions steer the formats that roll a timetable out over a day.
// The zero value works.
type WriteOptions struct {
	// Date is the service day of a GTFS feed. If empty it is the day that was
	// read from a feed, and for other inputs every day.
	Date string
	// From and Until are the times of day between which trips depart,
	// by default "06:00" and "22:00".
	From, Until string
	// Timezone is that of a GTFS feed, such as "Europe/Amsterdam". If empty it
	// is that of the feed that was read, else "Etc/UTC".
	Timezone string
}
