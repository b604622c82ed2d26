package advice

import (
	"errors"
	"io"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Advice is a [vehsched.Staircase] with what to do about it.
type Advice struct {
	TodayVehicles int `json:"today_vehicles"`
	// Vehicles is the fleet of the last step, or today's if there is none.
	Vehicles int `json:"vehicles"`
	// LowerBound holds for every plan within the limits on change.
	LowerBound int `json:"lower_bound"`
	// TodayTravelTime is the passengers' total, where there is demand. Each plan has its own.
	TodayTravelTime float64 `json:"today_travel_time,omitempty"`
	// RestsOn names the assumptions that matter most, where the caller has filled it in.
	RestsOn []string `json:"rests_on,omitempty"`
	// TodayKnockOn is the knock-on delay of today's timetable, in minutes. Each step and plan has its own.
	TodayKnockOn *float64 `json:"today_knock_on,omitempty"`
	// Conflict is set if no timetable within the limits keeps the line plan, not even today's.
	Conflict []string `json:"conflict,omitempty"`

	// Mended and Undecided are set only if today's timetable breaks the line plan. See [vehsched.Staircase].
	Mended    *Step `json:"mended,omitempty"`
	Undecided bool  `json:"undecided,omitempty"`

	Steps []Step `json:"steps"`
	// Independent are changes from the steps that can be made in any combination:
	// each one has been verified, and saves the sum of its changes.
	Independent []Option `json:"independent"`
	// Reserve says how much of it the last step's fleet can have. It is nil without a step.
	Reserve *Reserve `json:"reserve,omitempty"`
	// Ways reach a fleet below Vehicles by giving something up. They are the cheapest found,
	// with no proof, and one of each obstacle comes before a second of any.
	Ways []Way `json:"ways"`
	// RuledOut are the obstacles of which it is proven that removing one alone saves nothing more.
	RuledOut []Obstacle `json:"ruled_out"`

	// Today is today's timetable, with the turns that the steps are compared with. It may break the line plan.
	Today *plan.Plan `json:"-"`

	todayBreaks bool
}

// Step is a step of the staircase, and all that it changes of today.
type Step struct {
	vehsched.Step
	// Changes share out the changed lines. Their savings add up to the step's.
	Changes []Change `json:"changes"`
	// Turns are those that lead into another trip than today, or last longer or shorter.
	Turns []Turn `json:"turns"`
	// Connections are those of today whose wait changes.
	Connections []Connection `json:"connections"`
	// GivenUp is all that gets worse for passengers or on the tracks, also where what is kept allows it.
	GivenUp keep.Losses `json:"given_up"`
}

// Change is some lines that move together, and what that saves.
type Change struct {
	// Number is the same wherever the advice has these moves. The independent changes come first, from 1.
	Number int `json:"number"`
	// Text is in a planner's words. If it names only the first few of many lines or turns, Details has them all.
	Text    string   `json:"text"`
	Details []string `json:"details,omitempty"`
	Lines   []string `json:"lines"`
	Saves   int      `json:"saves"`
	Moves   []Move   `json:"moves"`
}

// Option is a change with the plan in which nothing else moves.
type Option struct {
	Change
	Plan *plan.Plan `json:"plan"`
}

// Move is some trips of one line and direction whose times shift alike.
type Move struct {
	Line      string         `json:"line"`
	Direction plan.Direction `json:"direction"`
	Trips     []string       `json:"trips"`
	// Shifts has an entry for each departure and arrival, in the order of travel.
	Shifts []int `json:"shifts"`
}

// Turn is the turn after a trip, today and in a step.
type Turn struct {
	Stop    string `json:"stop"`
	From    string `json:"from"`
	ToToday string `json:"to_today"`
	To      string `json:"to"`
	Before  int    `json:"before"` // its length
	After   int    `json:"after"`
	Spare   int    `json:"spare"` // beyond the turnaround
	// New says that today's times do not allow it. These are the turns that save vehicles.
	New bool `json:"new"`
	// Tight says that it is new or shorter than today, and has less than two minutes to spare.
	Tight bool `json:"tight"`
}

// Connection is a change of trips with its shortest wait, today and in a plan.
type Connection struct {
	Stop   string `json:"stop"`
	From   string `json:"from"` // named as in a requirement
	To     string `json:"to"`
	Before int    `json:"before"`
	After  int    `json:"after"`
	Lost   bool   `json:"lost"`
}

// Obstacle is a kind of thing that may stand in the way of a saving.
type Obstacle string

// The obstacles.
const (
	Connections Obstacle = "connections" // those that the line plan requires
	Crossings   Obstacle = "crossings"   // those that are kept off tracks which may be single
	Turnarounds Obstacle = "turnarounds" // their last minute
	MaxShift    Obstacle = "max_shift"
	MaxChanged  Obstacle = "max_changed"
	FrozenLines Obstacle = "frozen"
)

// Way is a plan that keeps everything but what it names of one obstacle.
type Way struct {
	Obstacle     Obstacle `json:"obstacle"`
	Text         string   `json:"text"`
	Vehicles     int      `json:"vehicles"`
	ChangedLines int      `json:"changed_lines"`
	LargestShift int      `json:"largest_shift"`

	Connections []Connection `json:"connections,omitempty"` // that are given up
	Stops       []string     `json:"stops,omitempty"`       // at which the turnaround is a minute less
	Lines       []string     `json:"lines,omitempty"`       // that move though they are frozen

	// Rows take the way when they are added to the run's assumptions. Settings do so where no table can.
	Rows     *assume.Set      `json:"rows,omitempty"`
	Settings []notice.Setting `json:"settings,omitempty"`

	Plan *plan.Plan `json:"plan"`
}

// Write writes advice as JSON, with one trip, move or turn a line.
func Write(w io.Writer, a *Advice) error {
	if a == nil {
		return errors.New("there is no advice")
	}
	return jsonfile.Write(w, a, "calls")
}

// TightTurns counts the step's tight turns.
func (s *Step) TightTurns() (count int) {
	for _, turn := range s.Turns {
		if turn.Tight {
			count++
		}
	}
	return count
}

// LostConnections counts the connections of today that the step loses.
func (s *Step) LostConnections() (count int) {
	for _, c := range s.Connections {
		if c.Lost {
			count++
		}
	}
	return count
}

// StepFor returns the first step that needs no more than some vehicles, or nil.
func (a *Advice) StepFor(vehicles int) *Step {
	for i := range a.Steps {
		if a.Steps[i].Vehicles <= vehicles {
			return &a.Steps[i]
		}
	}
	return nil
}

// Result returns the plan to act on for a fleet, and its step. That is the first step that needs no more
// vehicles, or else the last. For today's fleet, or where there is no step, it is today's timetable with no step.
// Today's is never the result if it breaks the line plan: a valid one stands in, or a plan without trips says why none does.
func (a *Advice) Result(vehicles int) (*plan.Plan, *Step) {
	none := &plan.Plan{Format: plan.Format, Status: plan.Unknown, LowerBound: a.LowerBound, TodayVehicles: a.TodayVehicles}
	switch {
	case a.Conflict != nil:
		none.Status = plan.Infeasible
		none.Conflict = a.Conflict
		return none, nil
	case a.Undecided:
		return none, nil
	case a.Mended != nil:
		return a.Mended.Plan, a.Mended
	case len(a.Steps) == 0 || vehicles >= a.TodayVehicles && !a.todayBreaks:
		return a.Today, nil
	}
	step := a.StepFor(max(vehicles, a.Vehicles))
	return step.Plan, step
}

// RuledOutText puts RuledOut in a sentence, or is empty.
func (a *Advice) RuledOutText() string {
	if len(a.RuledOut) == 0 {
		return ""
	}
	var remedies []string
	for _, obstacle := range a.RuledOut {
		remedies = append(remedies, map[Obstacle]string{
			Connections: "giving up connections", Turnarounds: "a minute less to turn", MaxShift: "larger shifts",
			Crossings: "moving crossings", MaxChanged: "more changed lines", FrozenLines: "moving the frozen lines",
		}[obstacle])
	}
	return "Proven not to help alone: " + strings.Join(remedies, ", ")
}
