package plan

import (
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Format is the value of a plan's "format" field.
const Format = "taktfleet-plan/1"

// Status says what is known about a line plan.
type Status string

// The statuses. Only Optimal and Feasible come with trips and circulations.
const (
	Optimal    Status = "optimal"    // the lower bound equals the vehicles
	Feasible   Status = "feasible"   // a smaller fleet may exist
	Infeasible Status = "infeasible" // proven to have no plan
	Unknown    Status = "unknown"    // stopped before a plan or a proof
)

// Direction is one of a line's two ways.
type Direction string

// The directions.
const (
	Forward  Direction = "forward"
	Backward Direction = "backward"
)

// Rule limits circulations. Zero means no limit.
type Rule struct {
	MaxLines int  `json:"max_lines"` // the paper's β
	MaxTrips int  `json:"max_trips"` // the paper's α
	Linked   bool `json:"linked"`    // as many forward as backward trips of each two-way line
}

// Plan is a timetable with the circulations that run it.
type Plan struct {
	Format     string `json:"format"`
	Status     Status `json:"status" read:"required"`
	Vehicles   int    `json:"vehicles" read:"required,nullable"` // null in JSON when there is no plan
	LowerBound int    `json:"lower_bound" read:"nullable"`
	Rule       Rule   `json:"rule"`
	// TodayVehicles is the fleet of the timetable that the input held, if any.
	TodayVehicles int `json:"today_vehicles,omitempty"`
	// DayVehicles and PublishedVehicles are about the whole day of a GTFS feed that
	// the line plan came from: the fewest blocks, and the most of its own that are out at once.
	DayVehicles       int `json:"day_vehicles,omitempty"`
	PublishedVehicles int `json:"published_vehicles,omitempty"`
	// TravelTime is the passengers' total, in units, where there is demand.
	TravelTime float64 `json:"travel_time,omitempty"`
	// TravelTimeBound is a total that no timetable of the line plan beats, with any fleet.
	TravelTimeBound float64 `json:"travel_time_bound,omitempty"`
	// KnockOn is what tight turns and headways cost, where that has been measured. One trip leaves KnockOnDelay
	// late. KnockOn is the sum of how late all other runs end within 24 hours, as a mean over the trips.
	// Both are minutes. TodayKnockOn is the same for today's timetable.
	KnockOn      *float64 `json:"knock_on,omitempty"`
	TodayKnockOn *float64 `json:"today_knock_on,omitempty"`
	KnockOnDelay float64  `json:"knock_on_delay,omitempty"`
	// KnockOnTurns are the few that spread the most, worst first.
	KnockOnTurns []SpreadingTurn `json:"knock_on_turns,omitempty"`
	// GivenUp is what gets worse than in today's timetable, where the caller has compared the two.
	GivenUp keep.Losses `json:"given_up,omitempty"`
	// RestsOn names the assumptions that matter most, where the caller has filled it in.
	RestsOn []string `json:"rests_on,omitempty"`
	// Conflict says in a planner's words why the status is Infeasible.
	Conflict     []string      `json:"conflict,omitempty"`
	Circulations []Circulation `json:"circulations"`
	Trips        []Trip        `json:"trips"`
}

// SpreadingTurn is a turn that passes delays on. Its times are minutes.
type SpreadingTurn struct {
	Text string `json:"text"` // names it in a planner's words
	Stop string `json:"stop"`
	From string `json:"from"` // trips
	To   string `json:"to"`
	// Spare is what it lasts beyond the turnaround.
	Spare float64 `json:"spare_minutes"`
	// KnockOn is the part of the plan's that passes it. A delay may pass many turns.
	KnockOn float64 `json:"knock_on"`
}

// Circulation is a cyclic sequence of trips, named by their IDs.
type Circulation struct {
	Vehicles int      `json:"vehicles" read:"nullable"`
	Trips    []string `json:"trips" read:"required"`
}

// Trip is one repetition of a line in one direction, with its times.
type Trip struct {
	ID         string    `json:"id" read:"required"`
	Line       string    `json:"line" read:"required"`
	Direction  Direction `json:"direction" read:"required"`
	Repetition int       `json:"repetition" read:"required"` // from 1
	Calls      []Call    `json:"calls" read:"required"`
}

// Call holds a trip's times at a stop. The first call has no arrival and the
// last no departure. The first departure lies in [0, period), and later times
// count on from there.
type Call struct {
	Stop      string `json:"stop" read:"required"`
	Arrival   *int   `json:"arrival,omitempty" read:"nullable"`
	Departure *int   `json:"departure,omitempty" read:"nullable"`
}

// TripID returns the ID of a trip, such as "2/forward/1".
func TripID(line string, direction Direction, repetition int) string {
	return line + "/" + string(direction) + "/" + strconv.Itoa(repetition)
}

// Found reports whether p holds a timetable and circulations.
func (p *Plan) Found() bool {
	return p.Status == Optimal || p.Status == Feasible
}
