package audit

import "math"

const (
	// None stands for no trip and no depot.
	None = -1
	// Never is the time of an empty run that may not be made.
	Never = 1 << 29
	// slipKm is how far below 0 the range may seem to fall through rounding.
	slipKm = 1e-6
)

// Day is the trips and the rules that blocks must keep. Times are in seconds.
type Day struct {
	// Trips are in order of departure. A trip follows only an earlier one.
	Trips      []Trip
	Kinds      []Kind
	Capacities []Capacity
	MaxWait    int
	// Turn says what the rule of the day allows from one trip to another, depots aside.
	Turn func(a, b int) Turn
	// PullOut and PullIn return the runs between a depot and a trip.
	PullOut, PullIn func(depot, trip int) Way
}

// Trip is one departure.
type Trip struct {
	ID                     string
	Leaves, Arrives, Ready int // Ready is after the turnaround
	Km                     float64
	Kinds                  []bool // those that may run it
	// Next must follow it, and it must follow Previous. Either may be None.
	Next, Previous int
	// Pool and Settled let the search skip pairs. To any trip that leaves after Settled and need not follow
	// another, Turn is not Excused, has a Way of at most LongestRun or of Never, and is Joinable just if they have one Pool.
	Pool, Settled, LongestRun int
}

// Turn is what is allowed from one trip to another.
type Turn struct {
	Way Way
	// Direct says that there is time for it, and Excused that it may be made however long the vehicle stands.
	Direct, Excused bool
	// Joinable says that it may go through a depot if there is time.
	Joinable bool
}

// Way is an empty run.
type Way struct {
	Seconds int
	Km      float64
}

// Kind is a type of vehicle at a depot. A limit of zero means none.
type Kind struct {
	Name                               string
	Depot                              int // or None
	RangeKm, ChargeKmPerHour, MaxHours float64
}

// Capacity limits the blocks of some kinds.
type Capacity struct {
	Name  string
	Kinds []bool
	Count int
}

// ways reports whether a vehicle of a depot may turn from a to b directly, and through that depot.
func (d *Day) ways(depot, a, b int, turn Turn) (direct, through bool) {
	from, to := &d.Trips[a], &d.Trips[b]
	if a >= b || from.Next != None && from.Next != b || to.Previous != None && to.Previous != a {
		return false, false
	}
	through = depot != None && turn.Joinable && from.Ready+d.PullIn(depot, a).Seconds+d.PullOut(depot, b).Seconds <= to.Leaves
	stands := to.Leaves - from.Arrives - turn.Way.Seconds
	return turn.Direct && (turn.Excused || stands <= d.MaxWait || !through), through
}

// vehicle is the state of one at the end of a trip, or in its depot.
type vehicle struct {
	km       float64 // of range left
	outSince int
}

func (k *Kind) fresh() vehicle {
	if k.RangeKm == 0 {
		return vehicle{km: math.Inf(1)}
	}
	return vehicle{km: k.RangeKm}
}

func (k *Kind) charged(v vehicle, seconds int) vehicle {
	if k.RangeKm > 0 {
		v.km = min(v.km+k.ChargeKmPerHour*float64(seconds)/3600, k.RangeKm)
	}
	v.outSince = 0
	return v
}

func (k *Kind) tooLong(v vehicle, until int) bool {
	return k.MaxHours > 0 && float64(until-v.outSince) > 3600*k.MaxHours
}

func (v vehicle) flat() bool { return v.km < -slipKm }

func (d *Day) out(k *Kind, trip int) Way {
	if k.Depot == None {
		return Way{}
	}
	return d.PullOut(k.Depot, trip)
}

func (d *Day) in(k *Kind, trip int) Way {
	if k.Depot == None {
		return Way{}
	}
	return d.PullIn(k.Depot, trip)
}
