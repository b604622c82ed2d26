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

func (s step) start() id         { return s.node(s.from) }
func (s step) end() id           { return s.node(s.from.other()) }
func (s step) departure() moment { return [...]moment{s.SourceDeparture, s.TargetDeparture}[s.from] }
func (s step) arrival() moment   { return [...]moment{s.TargetArrival, s.SourceArrival}[s.from] }

// travel is the travel time, of which older files have one for both directions.
func (s step) travel() *seconds {
	if s.from == targetSide && s.BackwardTravelTime.Time != nil {
		return s.BackwardTravelTime.Time
	}
	return s.TravelTime.Time
}

func reversed(steps []step) []step {
	back := slices.Clone(steps)
	slices.Reverse(back)
	for i := range back {
		back[i].from, back[i].pass = back[i].from.other(), i+1 < len(back) && back[i+1].pass
	}
	return back
}

// end is one side of a section.
type end struct {
	section int
	side    side
}

// joint leads from one end to the end that the trainrun goes on from.
type joint struct {
	end
	pass bool
}

// joints reads the transitions. Files from other programs may have no ports;
// there, the two sections of a trainrun at a node are joined.
func (n *network) joints() map[end]joint {
	joints, atPort, loose := map[end]joint{}, map[[2]id]end{}, map[[2]id][]end{}
	join := func(a, b end, pass bool) {
		_, aTaken := joints[a]
		_, bTaken := joints[b]
		if !aTaken && !bTaken && a.section != b.section && n.Sections[a.section].TrainrunID == n.Sections[b.section].TrainrunID {
			joints[a], joints[b] = joint{b, pass}, joint{a, pass}
		}
	}
	for i, s := range n.Sections {
		for _, at := range []side{sourceSide, targetSide} {
			atPort[[2]id{s.node(at), s.port(at)}] = end{i, at}
			if node := n.nodes[s.node(at)]; len(node.Ports)+len(node.Transitions) == 0 {
				key := [2]id{node.ID, s.TrainrunID}
				if loose[key] = append(loose[key], end{i, at}); len(loose[key]) == 2 {
					join(loose[key][0], loose[key][1], false)
					loose[key] = nil
				}
			}
		}
	}
	for _, node := range n.Nodes {
		for _, t := range node.Transitions {
			a, aKnown := atPort[[2]id{node.ID, t.Port1ID}]
			b, bKnown := atPort[[2]id{node.ID, t.Port2ID}]
			if aKnown && bKnown {
				join(a, b, t.IsNonStopTransit)
			}
		}
	}
	return joints
}

// walk returns the chain of a section, running the way that section does.
func (n *network) walk(first int, joints map[end]joint, seen []bool) (steps []step, ring bool) {
	at := end{first, sourceSide}
	for before, joined := joints[at]; joined; before, joined = joints[at] {
		at = end{before.section, before.side.other()}
		if ring = at.section == first; ring {
			break
		}
	}
	for joined := true; joined && !seen[at.section]; {
		var next joint
		next, joined = joints[end{at.section, at.side.other()}]
		steps = append(steps, step{&n.Sections[at.section], at.section, at.side, next.pass})
		seen[at.section], at = true, next.end
	}
	steps[len(steps)-1].pass = false
	return steps, ring
}
