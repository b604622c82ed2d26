package cover

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// piece is a circulation with what the search knows of it. Once in a draft it is
// never changed, so a list of pieces is a snapshot.
type piece struct {
	Circulation
	key    setKey
	time   int
	least  int // the vehicles that its time needs; a cut can force more
	excess int // how far it breaks the rule

	// difficulty guesses how hard it is to timetable. The part that is unevenness
	// falls away once a cover holds twins copies of it.
	difficulty, unevenness float64
	twins                  int
}

func newPiece(m *model.Model, tally *model.Tally, routes []int) piece {
	p := piece{key: keyOf(routes), time: timeOf(m, routes), excess: tally.ExcessOf(routes)}
	p.least = model.CeilDiv(p.time, m.Period)
	p.Circulation = Circulation{Routes: routes, Vehicles: p.least}
	p.judge(m)
	return p
}

// with returns the same routes on another number of vehicles.
func (p *piece) with(vehicles int) *piece {
	changed := *p
	changed.Vehicles = vehicles
	return &changed
}

// judge sets the difficulty. Even routes of frequency f repeat every period/f,
// and so must their turns, or they force waits that the time does not show.
// That works out when all routes have one frequency, and the circulation with its
// twins takes all their repetitions.
func (p *piece) judge(m *model.Model) {
	distinct, partial, uniform := 0, 0, true
	frequency, copies := 0, 0
	for route, count := range runs(p.Routes) {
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
	case !uniform || frequency%copies != 0 || model.GCD(copies, p.least) > 1:
		p.unevenness, copies = 2+0.5*float64(partial), 1
	case copies < frequency:
		p.unevenness, p.twins = 1+0.25*float64(partial), frequency/copies
		share /= float64(p.twins)
	}
	slack := float64(p.least*m.Period-p.time) / float64(m.Period*copies)
	p.difficulty = share*strain(float64(distinct)/2, slack) + p.unevenness
}

// strain is high for a circulation of many lines, and for one with little slack,
// which is given in periods.
func strain(lines, slack float64) float64 {
	root := math.Sqrt(lines)
	return 0.3*lines*(root-1)/(1+0.1*root) + root/(root+60*slack)
}

func vehiclesOf(pieces []*piece) int {
	vehicles := 0
	for _, p := range pieces {
		vehicles += p.Vehicles
	}
	return vehicles
}

func keepRule(pieces []*piece) bool {
	for _, p := range pieces {
		if p.excess > 0 {
			return false
		}
	}
	return true
}
