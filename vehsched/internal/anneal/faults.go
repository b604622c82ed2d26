package anneal

// kind is a kind of constraint.
type kind uint8

const (
	windowFault  kind = iota
	choiceFault       // no option of a choice holds
	standFault        // departures lack their vehicles, or a turn is not permitted
	stationFault      // more vehicles stand than there are platforms
	changedFault      // too many lines differ from today
	kinds
)

// fault is a constraint and the time by which it is broken.
type fault struct {
	excess   int
	weight   float64
	seen     int64 // the move that last looked at it
	position int32 // in broken
	index    int32 // among the constraints of its kind
	kind     kind
}

// faults keeps track of what is broken. A unit of excess costs the fault's
// weight times the price of its kind.
type faults struct {
	all      []fault
	broken   []int32 // those with an excess
	excessOf [kinds]int
	prices   [kinds]float64
}

// carried is the part of a weight's surplus that outlasts a load, since what was hard stays hard.
const carried = 0.9

func (f *faults) addFault(k kind, index int) int32 {
	f.all = append(f.all, fault{kind: k, index: int32(index), weight: 1})
	return int32(len(f.all) - 1)
}

func (s *Search) loadFaults() {
	s.broken, s.excessOf = s.broken[:0], [kinds]int{}
	for id := range s.all {
		f := &s.all[id]
		f.excess, f.weight = 0, 1+(f.weight-1)*carried
		s.recount(int32(id))
	}
}

// excess measures a constraint afresh.
func (s *Search) excess(id int32) int {
	switch f := &s.all[id]; f.kind {
	case windowFault:
		return s.breach(&s.windows[f.index])
	case choiceFault:
		return s.choiceBreach(f.index)
	case standFault:
		_, excess := s.sweep(&s.fleet.stands[f.index])
		return excess
	case stationFault:
		return s.overload(&s.stations[f.index])
	default:
		return s.today.excess()
	}
}

func (s *Search) recount(id int32) {
	s.setExcess(id, s.excess(id))
}

func (f *faults) setExcess(id int32, excess int) {
	own := &f.all[id]
	switch {
	case own.excess == 0 && excess > 0:
		own.position, f.broken = int32(len(f.broken)), append(f.broken, id)
	case own.excess > 0 && excess == 0:
		last := f.broken[len(f.broken)-1]
		f.broken[own.position], f.all[last].position = last, own.position
		f.broken = f.broken[:len(f.broken)-1]
	}
	f.excessOf[own.kind] += excess - own.excess
	own.excess = excess
}

func (f *faults) totalExcess() (total int) {
	for _, excess := range f.excessOf {
		total += excess
	}
	return total
}

func (f *faults) cost(id int32, excess int) float64 {
	return f.all[id].weight * f.prices[f.all[id].kind] * float64(excess)
}

func (f *faults) setPrices(price float64) {
	for k := range f.prices {
		f.prices[k] = price
	}
}

func (s *Search) anyBroken() int32 {
	return s.broken[s.rng.IntN(len(s.broken))]
}

// tripAt returns one of the trips that a constraint is about.
func (s *Search) tripAt(id int32) int {
	switch f := &s.all[id]; f.kind {
	case windowFault:
		return s.tripOf(s.eitherChain(&s.windows[f.index]))
	case choiceFault:
		return s.tripOf(s.eitherChain(s.brokenOption(f.index)))
	case standFault:
		at := &s.fleet.stands[f.index]
		if s.coin() {
			return s.oneOf(at.arrivals)
		}
		return s.oneOf(at.departures)
	case stationFault:
		return s.oneOf(s.stations[f.index].trips)
	default:
		return s.tripOf(s.today.anyChanged())
	}
}

func (s *Search) tripOf(chain int32) int {
	c := &s.net.Chains[chain]
	if c.Trips == 1 {
		return c.FirstTrip
	}
	return c.FirstTrip + s.rng.IntN(c.Trips)
}
