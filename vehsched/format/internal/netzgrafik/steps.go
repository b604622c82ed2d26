package netzgrafik

import "slices"

// side is one of the two ends of a section.
type side int

const (
	sourceSide side = iota
	targetSide
)

func (s side) other() side { return 1 - s }

// key returns the name of a field of this side, such as "sourceArrival".
func (s side) key(field string) string { return [...]string{"source", "target"}[s] + field }

// step is a section in one direction.
type step struct {
	*section
	index int // in trainrunSections
	from  side
	pass  bool // it runs through the node at its end
}

func (s *section) node(at side) id { return [...]id{s.SourceNodeID, s.TargetNodeID}[at] }
func (s *section) port(at side) id { return [...]id{s.SourcePortID, s.TargetPortID}[at] }

// isLoop holds for the sections that an old fault of the editor left, and that it now deletes.
func (s *section) isLoop() bool { return s.SourceNodeID == s.TargetNodeID }

func (s step) start() id         { return s.node(s.from) }
func (s step) end() id           { return s.node(s.from.other()) }
func (s step) departure() moment { return [...]moment{s.SourceDeparture, s.TargetDeparture}[s.from] }
func (s step) arrival() moment   { return [...]moment{s.TargetArrival, s.SourceArrival}[s.from] }

// travel is the travel time, of which older files have one for both directions.
func (s step) travel() moment {
	if s.from == targetSide && s.BackwardTravelTime.Time != nil {
		return s.BackwardTravelTime
	}
	return s.TravelTime
}

func reversed(steps []step) []step {
	back := slices.Clone(steps)
	slices.Reverse(back)
	for i := range back {
		back[i].from, back[i].pass = back[i].from.other(), i+1 < len(back) && back[i+1].pass
	}
	return back
}
