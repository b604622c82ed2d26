package assume

import "github.com/taktfleet/taktfleet/vehsched/lineplan"

// Format is the value of the "format" field of a file of assumptions.
const Format = "taktfleet-assumptions/1"

// Set is the tables of assumptions. A line or a stop goes by its ID or its name, and
// all times are minutes. An empty text or a nil pointer is a cell that is left blank.
// A nil *Set has no rows.
type Set struct {
	Format      string       `json:"format,omitempty"`
	Turnarounds []Turnaround `json:"turnarounds,omitempty"`
	Lines       []Line       `json:"lines,omitempty"`
	EmptyRuns   []EmptyRun   `json:"empty_runs,omitempty"`
	Tracks      []Track      `json:"tracks,omitempty"`
	Stops       []Stop       `json:"stops,omitempty"`
	Connections []Connection `json:"connections,omitempty"`
	Turns       []Turn       `json:"turns,omitempty"`
	Edits       []Edit       `json:"edits,omitempty"`
	NewLines    []NewLine    `json:"new_lines,omitempty"`
	Vehicles    []Vehicle    `json:"vehicles,omitempty"`
	Depots      []Depot      `json:"depots,omitempty"`
	Capacities  []Capacity   `json:"capacities,omitempty"`

	// unread are the faults of a file, which keep the set from being applied.
	unread Errors
}

// Source says where a row comes from.
type Source string

// The sources.
const (
	FromInput   Source = "input"
	FromToday   Source = "today" // learnt from today's timetable
	FromFlag    Source = "flag"
	FromFile    Source = "file" // the planner's own
	FromDefault Source = "default"
)

// Origin is part of every row. It is written, and ignored when a file is read.
type Origin struct {
	Source   Source `json:"source,omitempty"`
	Evidence string `json:"evidence,omitempty"`

	file string
	row  int // as its reader counted it, or 0
}

// Turnaround is the least time after the trips that it matches: the larger of Minutes
// and Percent of the trip. Of the rows that match, those hold that name the most of
// line, stop and time, and of those the longest.
type Turnaround struct {
	Line string `json:"line,omitempty"`
	Stop string `json:"stop,omitempty"`
	// From and Until, such as "07:00", bound the arrival on a whole day.
	From    string   `json:"from,omitempty"`
	Until   string   `json:"until,omitempty"`
	Minutes *float64 `json:"minutes,omitempty"`
	Percent *float64 `json:"percent,omitempty"`
	Origin
}

// Line says which vehicles run a line, and how far it may move.
type Line struct {
	Line     string   `json:"line"`
	Group    string   `json:"group,omitempty"`
	Frozen   *bool    `json:"frozen,omitempty"`
	MaxShift *float64 `json:"max_shift,omitempty"`
	Vehicles []string `json:"vehicles,omitempty"` // none means all
	Depots   []string `json:"depots,omitempty"`
	Origin
}

// EmptyRun is the way between two terminals or depots. It also holds for the way back, unless that has a row.
type EmptyRun struct {
	From    string   `json:"from"`
	To      string   `json:"to"`
	Minutes *float64 `json:"minutes,omitempty"`
	Km      *float64 `json:"km,omitempty"`
	Allowed *bool    `json:"allowed,omitempty"` // false forbids the run, which then needs no Minutes
	Origin
}

// Track gives properties to every track between two stops, on the lines that serve both.
type Track struct {
	From       string   `json:"from"`
	To         string   `json:"to"`
	Single     *bool    `json:"single,omitempty"`
	Headway    *float64 `json:"headway,omitempty"`
	Overtaking *bool    `json:"overtaking,omitempty"`
	ID         string   `json:"id,omitempty"` // picks one of parallel tracks
	Origin
}

// Stop gives properties to a stop.
type Stop struct {
	Stop        string   `json:"stop"`
	Platforms   *int     `json:"platforms,omitempty"`
	MaxTurn     *float64 `json:"max_turn,omitempty"`
	MinTransfer *float64 `json:"min_transfer,omitempty"`
	Origin
}

// Connection adds a change of trips, changes one that is kept, or with Keep false gives it up.
// From and To are lines, their directions as in "2/forward", or trips.
type Connection struct {
	Stop  string   `json:"stop"`
	From  string   `json:"from"`
	To    string   `json:"to"`
	Least *float64 `json:"least,omitempty"`
	Most  *float64 `json:"most,omitempty"`
	Keep  *bool    `json:"keep,omitempty"`
	Origin
}

// Turn has one vehicle run two trips in a row, or with Keep false forbids that.
type Turn struct {
	From string `json:"from"`
	To   string `json:"to"`
	Keep *bool  `json:"keep,omitempty"`
	Origin
}

// Edit is a what-if for a line of a period, which is then free of today's times.
type Edit struct {
	Line      string   `json:"line"`
	Frequency *int     `json:"frequency,omitempty"`
	Minutes   *float64 `json:"minutes,omitempty"` // added to each direction's running time; may be negative
	Drop      *bool    `json:"drop,omitempty"`
	Origin
}

// NewLine is a line without times, with the fields of a [lineplan.Line].
type NewLine struct {
	ID         string           `json:"id"`
	Name       string           `json:"name,omitempty"`
	Frequency  *int             `json:"frequency,omitempty"`
	Spacing    lineplan.Spacing `json:"spacing,omitempty"`
	Fleet      string           `json:"fleet,omitempty"`
	Turnaround *float64         `json:"turnaround,omitempty"`
	OneWay     *bool            `json:"one_way,omitempty"`
	Empty      *bool            `json:"empty,omitempty"`
	Symmetry   *float64         `json:"symmetry,omitempty"`
	Origin
	Forward  []Call `json:"forward"`
	Backward []Call `json:"backward,omitempty"`
}

// Call is a new line's visit to a stop, with the fields of a [lineplan.Call].
// Without Run, it takes the time of the lines that run there today.
type Call struct {
	Stop  string `json:"stop"`
	Run   *Range `json:"run,omitempty"`
	Dwell *Range `json:"dwell,omitempty"`
	Pass  *bool  `json:"pass,omitempty"`
	Track string `json:"track,omitempty"`

	row int // of a table that has a row for each call, or 0
}

// Range is a closed range of minutes. In JSON it is a number or [min, max].
type Range struct{ Min, Max float64 }

// Vehicle is a type of vehicle.
type Vehicle struct {
	ID              string   `json:"id"`
	Cost            *float64 `json:"cost,omitempty"` // nil means 1
	RangeKm         *float64 `json:"range_km,omitempty"`
	ChargeKmPerHour *float64 `json:"charge_km_per_hour,omitempty"`
	MaxHours        *float64 `json:"max_hours,omitempty"`
	Origin
}

// Depot is where blocks start and end. Without a position, only EmptyRuns lead to it.
type Depot struct {
	ID  string   `json:"id"`
	Lat *float64 `json:"lat,omitempty"`
	Lon *float64 `json:"lon,omitempty"`
	Origin
}

// Capacity limits the blocks with a depot, a type of vehicle, or both.
type Capacity struct {
	Depot   string `json:"depot,omitempty"`
	Vehicle string `json:"vehicle,omitempty"`
	Count   *int   `json:"count"`
	Origin
}

// IsEmpty reports whether no table has a row.
func (s *Set) IsEmpty() bool {
	for _, table := range tables {
		if len(s.rows(table)) > 0 {
			return false
		}
	}
	return true
}
