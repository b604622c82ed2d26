package circulation

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// Rated is a circulation with what the search knows of it. Once in a cover it is
// never changed, so a list of circulations is a snapshot.
type Rated struct {
	Circulation
	Key    Key
	Time   int
	Least  int // the vehicles that its time needs; a cut can force more
	Excess int // how far it breaks the rule

	// Difficulty guesses how hard it is to timetable. The part that is Unevenness
	// falls away once a cover holds FullCopies of it.
	Difficulty, Unevenness float64
	FullCopies             int
}

// Rate rates a sorted multiset of routes on the vehicles that its time needs.
func Rate(m *model.Model, tally *model.Tally, routes []int) Rated {
	p := Rated{Key: KeyOf(routes), Time: tripgraph.TimeOf(m, routes), Excess: tally.ExcessOf(routes)}
	p.Least = model.CeilDiv(p.Time, m.Period)
	p.Circulation = Circulation{Routes: routes, Vehicles: p.Least}
	p.guessDifficulty(m)
	return p
}

// With returns the same routes on another number of vehicles.
func (p *Rated) With(vehicles int) *Rated {
	changed := *p
	changed.Vehicles = vehicles
	return &changed
}

// guessDifficulty sets the difficulty. Even routes of frequency f repeat every period/f,
// and so must their turns, or they force waits that the time does not show.
// That works out when all routes have one frequency, and the circulation with its
// copies takes all their repetitions.
func (p *Rated) guessDifficulty(m *model.Model) {
	distinct, partial, uniform := 0, 0, true
	frequency, copies := 0, 0
	for route, count := range Runs(p.Routes) {
		distinct++
		r := &m.Routes[route]
		if !r.Even {
			continue
		}
		if count < r.Frequency {
			partial++
		}
		uniform = uniform && (frequency == 0 || frequency == r.Frequency && copies == count)
		frequency, copies = r.Frequency, count
	}
	share := 1.0
	switch {
	case frequency == 0:
		copies = 1
	case !uniform || frequency%copies != 0 || model.GCD(copies, p.Least) > 1:
		p.Unevenness, copies = 2+0.5*float64(partial), 1
	case copies < frequency:
		p.Unevenness, p.FullCopies = 1+0.25*float64(partial), frequency/copies
		share /= float64(p.FullCopies)
	}
	slack := float64(p.Least*m.Period-p.Time) / float64(m.Period*copies)
	p.Difficulty = share*Tightness(float64(distinct)/2, slack) + p.Unevenness
}

// Tightness is high for a circulation of many lines, and for one with little slack,
// which is given in periods.
func Tightness(lines, slack float64) float64 {
	root := math.Sqrt(lines)
	return 0.3*lines*(root-1)/(1+0.1*root) + root/(root+60*slack)
}

// VehiclesOf sums the vehicles.
func VehiclesOf(rated []*Rated) int {
	vehicles := 0
	for _, p := range rated {
		vehicles += p.Vehicles
	}
	return vehicles
}

// KeepRule reports whether all of them keep the rule.
func KeepRule(rated []*Rated) bool {
	for _, p := range rated {
		if p.Excess > 0 {
			return false
		}
	}
	return true
}
