package depot

import (
	"math"
	"slices"
)

const (
	// None stands for no job, no group and no depot.
	None = -1
	// Never is the time of an empty run that may not be made. Three of them fit in 32 bits.
	Never = 1 << 29
	// slipKm is how far below 0 the range may seem to fall through rounding.
	slipKm = 1e-6
)

// Problem is a day's jobs, and the kinds of vehicle that can run them.
type Problem struct {
	// Jobs are in order of departure. A job follows only an earlier one.
	Jobs       []Job
	Kinds      []Kind
	Depots     []Depot
	Capacities []Capacity
	// Between returns the empty run between two places of one group. Several goroutines call it.
	Between func(from, to int32) Way
	// MaxWait is how long a vehicle may stand at a stop if it has time to go through its depot.
	MaxWait int32
	// Enough is a number of vehicles below which fewer are no better.
	Enough int
	// OnlySeconds makes the empty running the one aim, as in the benchmark files.
	OnlySeconds bool
}

// Job is a trip. Its times are in seconds.
type Job struct {
	From, To        int32 // places
	Leaves, Arrives int32
	Ready           int32 // after the turnaround
	Km              float64
	// Group is shared by the jobs that may follow each other where there is time. With None only Turns are made.
	Group int32
	Kinds []bool // those that may run it
	// Turns, in order of To, may be made directly whatever the groups and times, and through the depot if there is time.
	Turns []Turn
	// Barred lists in order the jobs of its group that may not follow it, although there is time.
	Barred []int32
	// A Tied job has one turn, and must make it. The job after it is Led, and follows no other.
	Tied, Led bool
}

// Turn is a listed way to a later job. Making a Kept one is an aim.
type Turn struct {
	To   int32
	Kept bool
	// Way takes Never if the turn is listed only because it is kept. Its jobs are then
	// of one group and not barred, and it is made like any other of theirs.
	Way Way
}

// Way is an empty run.
type Way struct {
	Seconds int32
	Km      float64
}

// Depot has the runs from it and to it, by place.
type Depot struct{ Out, In []Way }

// Kind is a type of vehicle at a depot. A limit of zero means none.
type Kind struct {
	Depot       int     // or None
	Cost        float64 // beyond that of the cheapest kind
	RangeKm     float64
	KmPerSecond float64 // regained in the depot
	MaxSeconds  int32   // out of the depot
}

// Capacity limits the blocks of some kinds.
type Capacity struct {
	Kinds []bool
	Count int
}

func (k *Kind) limited() bool { return k.RangeKm > 0 || k.MaxSeconds > 0 }

func (p *Problem) limited() bool {
	return slices.ContainsFunc(p.Kinds, func(k Kind) bool { return k.limited() })
}

func (p *Problem) pullOut(depot int, job int32) Way {
	if depot == None {
		return Way{}
	}
	return p.Depots[depot].Out[p.Jobs[job].From]
}

func (p *Problem) pullIn(depot int, job int32) Way {
	if depot == None {
		return Way{}
	}
	return p.Depots[depot].In[p.Jobs[job].To]
}

// reserve is what a vehicle has left.
type reserve struct {
	km  float64
	due int32 // when it must be back in its depot
}

func (r reserve) covers(other reserve) bool { return r.km >= other.km && r.due >= other.due }

func (k *Kind) full() reserve {
	if k.RangeKm == 0 {
		return reserve{math.Inf(1), Never}
	}
	return reserve{k.RangeKm, Never}
}

// leaving returns the reserve of a vehicle that leaves its depot at a time.
func (k *Kind) leaving(r reserve, at int32) reserve {
	if k.MaxSeconds > 0 {
		r.due = at + k.MaxSeconds
	}
	return r
}

// rested returns the reserve after some time in the depot.
func (k *Kind) rested(r reserve, seconds int32) reserve {
	r.due = Never
	if k.RangeKm > 0 {
		r.km += k.KmPerSecond * float64(seconds)
		if r.km > k.RangeKm {
			r.km = k.RangeKm
		}
	}
	return r
}

// after returns the reserve after a distance, and whether it lasts for that and until a time.
func (r reserve) after(km float64, until int32) (reserve, bool) {
	r.km -= km
	return r, r.km >= -slipKm && until <= r.due
}

// TieKeptTurns makes every kept turn one that must be made.
func (p *Problem) TieKeptTurns() {
	for i := range p.Jobs {
		job := &p.Jobs[i]
		if len(job.Turns) == 1 && job.Turns[0].Kept && job.Turns[0].Way.Seconds < Never {
			job.Tied = true
			p.Jobs[job.Turns[0].To].Led = true
		}
	}
}

// part is the problem of some jobs, given in order, with the room that other blocks leave.
// A tied job and the one that it leads are both among the jobs or both not.
func (p *Problem) part(jobs []int32, others []Block) *Problem {
	index := slices.Repeat([]int32{None}, len(p.Jobs))
	for i, job := range jobs {
		index[job] = int32(i)
	}
	part := *p
	part.Jobs = make([]Job, len(jobs))
	for i, job := range jobs {
		j := p.Jobs[job]
		j.Turns = nil
		j.Barred = nil
		for _, turn := range p.Jobs[job].Turns {
			turn.To = index[turn.To]
			if turn.To != None {
				j.Turns = append(j.Turns, turn)
			}
		}
		for _, barred := range p.Jobs[job].Barred {
			if index[barred] != None {
				j.Barred = append(j.Barred, index[barred])
			}
		}
		part.Jobs[i] = j
	}
	part.Capacities = slices.Clone(p.Capacities)
	for i, used := range p.Used(others) {
		part.Capacities[i].Count = max(p.Capacities[i].Count-used, 0)
	}
	part.Enough = max(p.Enough-len(others), 0)
	return &part
}

// Used counts blocks by capacity.
func (p *Problem) Used(blocks []Block) []int {
	used := make([]int, len(p.Capacities))
	for i, capacity := range p.Capacities {
		for _, block := range blocks {
			if capacity.Kinds[block.Kind] {
				used[i]++
			}
		}
	}
	return used
}
