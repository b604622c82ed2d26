package lineplan

import (
	"cmp"
	"time"
)

// Format is the value of a line plan's "format" field.
const Format = "taktfleet-lineplan/1"

// LinePlan is the input of every solver. Times are whole numbers of units.
// A nil pointer, and a zero where zero has no meaning, stand for the default.
type LinePlan struct {
	Format      string   `json:"format,omitempty"`
	Name        string   `json:"name,omitempty"`
	Description string   `json:"description,omitempty"`
	Period      int      `json:"period" read:"required"`
	UnitSeconds int      `json:"unit_seconds,omitempty" read:"positive"` // 0 means 60
	Defaults    Defaults `json:"defaults,omitzero"`
	Stops       []Stop   `json:"stops,omitempty"`
	Tracks      []Track  `json:"tracks,omitempty"`
	Lines       []Line   `json:"lines" read:"required"`
	Demand      *Demand  `json:"demand,omitempty"`

	FixedTimes  []FixedTime  `json:"fixed_times,omitempty"`
	Connections []Connection `json:"connections,omitempty"`
	Intervals   []Interval   `json:"intervals,omitempty"`
	Turns       []Turn       `json:"turns,omitempty"`
	Activities  []Activity   `json:"activities,omitempty"`
}

// Unit returns the length of one unit of time.
func (l *LinePlan) Unit() time.Duration {
	return time.Duration(cmp.Or(l.UnitSeconds, 60)) * time.Second
}

// Duration is a closed range of times. In JSON it is a number or [min, max].
type Duration struct {
	Min, Max int
}

// Spacing says how the repetitions of a line lie in the period.
type Spacing string

// The spacings. The empty string stands for the default.
const (
	Even Spacing = "even" // repetition k lies floor((k-1)·period/frequency) after the first
	Free Spacing = "free" // the repetitions are independent
)

// Defaults hold wherever a stop, track, line or call gives no value.
type Defaults struct {
	Dwell      Duration `json:"dwell,omitzero"`
	Turnaround int      `json:"turnaround,omitempty"`
	Headway    int      `json:"headway,omitempty"` // on tracks only
	Overtaking *bool    `json:"overtaking,omitempty"`
	Spacing    Spacing  `json:"spacing,omitempty"`
}

// Stop gives properties to a stop. A stop without any needs no entry.
type Stop struct {
	ID         string   `json:"id" read:"required"`
	Name       string   `json:"name,omitempty"`
	Lat        *float64 `json:"lat,omitempty"`
	Lon        *float64 `json:"lon,omitempty"`
	X          *float64 `json:"x,omitempty"` // X and Y place the stop on a schematic map; Y grows upwards
	Y          *float64 `json:"y,omitempty"`
	Turnaround *int     `json:"turnaround,omitempty"`
	Headway    int      `json:"headway,omitempty"` // between any two departures
	// MinTransfer replaces the demand's least transfer time at this stop.
	MinTransfer *int `json:"min_transfer,omitempty"`
	// MaxTurn is the longest that a turn there may last.
	MaxTurn *int `json:"max_turn,omitempty"`
	// Platforms is how many vehicles may stand there at once, dwelling or turning.
	Platforms *int `json:"platforms,omitempty"`
	// Clearance is how long a vehicle, also one that passes, still holds its platform after it has left.
	Clearance int `json:"clearance,omitempty"`
}

// Track gives properties to the way between two stops, in both directions.
// One with an ID is used only by the calls that name it.
type Track struct {
	ID         string `json:"id,omitempty"`
	From       string `json:"from" read:"required"`
	To         string `json:"to" read:"required"`
	Headway    *int   `json:"headway,omitempty"`
	Overtaking *bool  `json:"overtaking,omitempty"`
	Single     bool   `json:"single,omitempty"`
	// Double says that the track is known not to be single, so that a crossing may move onto it.
	// In JSON, "single": false says so too.
	Double bool `json:"double,omitempty"`
}

// Line is a sequence of calls, run Frequency times a period in each direction.
type Line struct {
	ID         string  `json:"id" read:"required"`
	Name       string  `json:"name,omitempty"`
	Frequency  int     `json:"frequency,omitempty" read:"positive"` // 0 means 1; JSON may not say 0
	Spacing    Spacing `json:"spacing,omitempty"`
	Fleet      string  `json:"fleet,omitempty"`
	Turnaround *int    `json:"turnaround,omitempty"`
	OneWay     bool    `json:"one_way,omitempty"`
	Empty      bool    `json:"empty,omitempty"` // carries no passengers
	Forward    []Call  `json:"forward" read:"required"`
	Backward   []Call  `json:"backward,omitempty"` // absent means Forward mirrored
	// Symmetry is an axis s, which may end in .5. Each forward trip then has a
	// backward trip that mirrors it: the k-th time of one and the k-th last of
	// the other sum to 2s, round the clock.
	Symmetry *float64 `json:"symmetry,omitempty"`
	// TurnaroundAfter overrules the turnarounds of the line and of the stop.
	TurnaroundAfter TurnaroundAfter `json:"turnaround_after,omitzero"`
	// ReserveAfter is the part of each turnaround that is planned, but that a late vehicle can do without.
	ReserveAfter TurnaroundAfter `json:"reserve_after,omitzero"`
	// New says that the line has no times today, so it is free of them and never counts as changed.
	New bool `json:"new,omitempty"`
}

// RunsToday reports whether today's timetable has times for the line, with which a plan's are compared.
func (l *Line) RunsToday() bool {
	return !l.Empty && !l.New
}

// TurnaroundAfter is a line's turnaround at each of its terminals: after a forward trip, and after a backward one.
type TurnaroundAfter struct {
	Forward  *int `json:"forward,omitempty"`
	Backward *int `json:"backward,omitempty"`
}

// Call is a line's visit to a stop. Run and Track describe the way from the
// previous call, and Dwell the stay at an intermediate one.
type Call struct {
	Stop  string    `json:"stop" read:"required"`
	Run   *Duration `json:"run,omitempty"`
	Track string    `json:"track,omitempty"`
	Dwell *Duration `json:"dwell,omitempty"`
	Pass  bool      `json:"pass,omitempty"` // passengers cannot board or alight
}

// Demand says who travels in one period, and what a change of trips costs them.
type Demand struct {
	MinTransfer   int    `json:"min_transfer,omitempty"`
	ChangePenalty int    `json:"change_penalty,omitempty"`
	Flows         []Flow `json:"flows"`
}

// Flow is the number of passengers from one stop to another.
type Flow struct {
	Origin      string  `json:"origin" read:"required"`
	Destination string  `json:"destination" read:"required"`
	Passengers  float64 `json:"passengers" read:"required"`
}
