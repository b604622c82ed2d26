package anneal

// mix holds the chances of the kinds of move, and says how far they reach.
type mix struct {
	// Of going straight at a broken constraint, and else of starting near one.
	mend, focus float64
	// Of starting at a line that differs from today, and then of restoring it.
	changed, restore float64
	// Of the other kinds of move; the rest are shifts.
	reshape, reorder, rotate, tighten float64
	// Of taking along the chains that a move collides with, and those that it parts from their links.
	carry, pull float64
	// boldness is added to the temperature of a reordering or rotation, after which small moves tend to gain.
	boldness float64
	// reach is the number of bits in the most chains that a move takes along.
	reach int
}

// passChance is that of answering a shortage with another stand's vehicle, as a part of mix.mend.
const passChance = 0.05

// step tries one move.
func (s *Search) step() {
	s.beginMove()
	var trip int
	switch broken := len(s.broken) > 0; {
	case broken && s.chance(s.mix.mend) && s.goAt(s.anyBroken()):
		return
	case broken && s.chance(s.mix.focus):
		trip = s.tripAt(s.anyBroken())
	case !s.chance(s.mix.changed):
		trip = s.anyTrip()
	case s.chance(s.mix.restore):
		s.goHome(s.today.anyChanged())
		return
	default:
		trip = s.tripOf(s.today.anyChanged())
	}
	index := s.trips[trip].chain
	switch draw := s.rng.Float64(); {
	case draw < s.mix.reshape:
		s.reshape(index)
	case draw < s.mix.reshape+s.mix.tighten:
		s.tighten(index)
	case draw > 1-s.mix.rotate:
		s.rotate(index)
	case draw >= s.mix.reshape+s.mix.tighten+s.mix.reorder:
		s.shiftTrip(trip)
	case s.fleet.terminals[s.chains[index].to].explicit && (s.fleet.judge == nil || s.coin()):
		s.swapTurns(trip)
	case s.fleet.unlimited:
		s.shiftTrip(trip)
	default:
		s.reorder(trip)
	}
}

// goAt tries the move that would mend a constraint, and reports false if it has none.
func (s *Search) goAt(id int32) bool {
	switch f := &s.all[id]; {
	case f.kind == windowFault:
		s.clear(&s.windows[f.index])
	case f.kind == choiceFault:
		s.clear(s.brokenOption(f.index))
	case f.kind == changedFault:
		s.goHome(s.today.anyChanged())
	case f.kind == standFault && s.chance(passChance):
		s.passVehicle(f.index)
	default:
		return false
	}
	return true
}

// goHome gives a line today's times again, or moves one of its nodes towards them.
func (s *Search) goHome(index int32) {
	pins := s.today.pins[index]
	if len(pins) == 0 || s.coin() {
		s.restoreLine(index, s.pickSize())
		s.finish()
		return
	}
	p := pins[s.rng.IntN(len(pins))]
	if by := s.today.wayHome(p); by != 0 {
		s.displace(index, p.node, by/abs(by)*(1+s.rng.IntN(abs(by))))
	}
}

// finish lets a move take other chains along, and decides on it.
func (s *Search) finish() bool {
	if s.chance(s.mix.pull) {
		s.pull(len(s.move.chains) + s.pickSize())
	}
	if s.chance(s.mix.carry) {
		s.carry(len(s.move.chains) + s.pickSize())
	}
	return s.decide()
}

// pickSize returns a number of chains, with each order of magnitude as likely as the next.
func (s *Search) pickSize() int {
	return 1 + s.rng.IntN(1<<s.rng.IntN(s.mix.reach+1))
}

// pickSmall returns a step of a few ticks or less, in either direction.
func (s *Search) pickSmall() int {
	step := 1 + s.rng.IntN(1+s.rng.IntN(4*s.tick))
	if s.coin() {
		return -step
	}
	return step
}
