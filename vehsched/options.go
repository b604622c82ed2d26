package vehsched

import (
	"time"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Method names a way to solve the integrated problem.
type Method string

// The methods. The empty string means Auto.
const (
	Auto       Method = "auto"       // the integrated search
	Sequential Method = "sequential" // the paper's LinToVeh, then LinVehToTim
	Integrated Method = "integrated" // the paper's Appendix A, started from Sequential
)

// Timetabler names a way to find the timetable for given circulations.
type Timetabler string

// The timetablers. The empty string means Learning.
const (
	Learning      Timetabler = "learning" // exact search with clause learning; by far the fastest
	ModuloSimplex Timetabler = "simplex"  // the modulo network simplex, a heuristic
	MILP          Timetabler = "milp"     // the paper's cycle model on branch-and-bound
)

// Aim names what to spend the time on that the fleet leaves.
type Aim string

// The aims. The empty string means AimTravelTime where the line plan has demand, and else none.
const (
	AimTravelTime Aim = "travel-time"
	AimKnockOn    Aim = "knock-on"
)

// Options steer a call. The zero value asks for a proof, with no rule and no
// limit, on all cores.
type Options struct {
	Rule   plan.Rule
	Method Method
	LP     lp.Engine
	// Timetabler is used by Timetable and by the methods Sequential and Integrated.
	Timetabler Timetabler

	// TimeLimit ends the search, as cancelling the context does: the best
	// result so far is returned, with no error. Zero means no limit.
	TimeLimit time.Duration
	// Effort limits the work without reading the clock, so that equal runs give
	// equal results. A unit takes about a tenth of a second. Zero means no limit.
	Effort  int
	Threads int // zero means all cores
	Seed    uint64

	// Today is an existing timetable to start from and to compare with.
	Today []plan.Trip
	// Near limits the change from Today, which it needs.
	Near plan.Near
	// Start is a plan to start from. It is used if it keeps the rule.
	Start *plan.Plan
	// Aim is what Solve, Sweep and TradeOff make small once they have the fewest vehicles.
	Aim Aim
	// SpareVehicles is how many vehicles above the fewest found may be spent on the aim.
	SpareVehicles int
	// Delay is how late a trip leaves for the knock-on delay. Zero means [DefaultDelay].
	Delay time.Duration

	// Progress, if set, is called when the result improves, never twice at once.
	Progress func(Progress)
	// Save, if set, is given the best plan so far by Solve and Timetable, verified, so
	// that a long search outlives its process. It is called on another goroutine, at most
	// once a second, and never after the call has returned.
	Save func(*plan.Plan)
	// Warn, if set, is told when the method asked for cannot be carried through.
	Warn func(message string)

	// work, if set, replaces Effort with a limit in the engines' own units. Tests starve the searches with it.
	work int64
}

// Progress is the state of a running call.
type Progress struct {
	Stage      string // what is being done, in a word or two
	Vehicles   int    // of the best plan; zero before the first
	LowerBound int
	TravelTime float64 // zero unless passengers are being served
	KnockOn    float64 // in minutes; zero unless that is the aim
}
