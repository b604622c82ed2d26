package netzgrafik

import "slices"

// end is one side of a section.
type end struct {
	section int
	side    side
}

func (e end) opposite() end { return end{e.section, e.side.other()} }

// joint leads from one end to the end that the trainrun goes on from.
type joint struct {
	end
	pass bool
}

func (n *network) nodeAt(e end) id { return n.sections[e.section].node(e.side) }

// ports finds the end at each port, by the IDs of node and port.
func (n *network) ports() map[[2]id]end {
	ends := map[[2]id]end{}
	for i, s := range n.sections {
		for _, at := range []side{sourceSide, targetSide} {
			if !s.isLoop() {
				ends[[2]id{s.node(at), s.port(at)}] = end{i, at}
			}
		}
	}
	return ends
}

// joints reads the transitions, unless the file is one that the editor joins anew.
func (n *network) joints() map[end]joint {
	n.portless = slices.ContainsFunc(n.nodeList, func(node node) bool { return node.Ports == nil }) ||
		!slices.ContainsFunc(n.nodeList, func(node node) bool { return len(node.Ports) > 0 })
	if n.portless {
		return n.jointsInOrder()
	}
	joints, ports := map[end]joint{}, n.ports()
	for _, node := range n.nodeList {
		for _, t := range node.Transitions {
			a, aKnown := ports[[2]id{node.ID, t.Port1ID}]
			b, bKnown := ports[[2]id{node.ID, t.Port2ID}]
			_, aTaken := joints[a]
			_, bTaken := joints[b]
			if aKnown && bKnown && !aTaken && !bTaken && a.section != b.section && n.sections[a.section].TrainrunID == n.sections[b.section].TrainrunID {
				joints[a], joints[b] = joint{b, t.IsNonStopTransit}, joint{a, t.IsNonStopTransit}
			}
		}
	}
	return joints
}

// jointsInOrder joins each section to those before it, as the editor's import
// does. That never closes a ring, and passes a node where no time is spent.
func (n *network) jointsInOrder() map[end]joint {
	joints, free := map[end]joint{}, map[[2]id][]end{}
	far := map[end]end{} // the other end of the part that has a free end
	closed := func(e end) bool { return n.nodeAt(far[e]) == n.nodeAt(e) }
	for i, s := range n.sections {
		if s.isLoop() {
			continue
		}
		far[end{i, sourceSide}], far[end{i, targetSide}] = end{i, targetSide}, end{i, sourceSide}
		for _, b := range []end{{i, sourceSide}, {i, targetSide}} {
			key := [2]id{n.nodeAt(b), s.TrainrunID}
			first := slices.IndexFunc(free[key], func(a end) bool { return !closed(a) || !closed(b) })
			if first < 0 {
				free[key] = append(free[key], b)
				continue
			}
			a := free[key][first]
			arrival, departure := n.leaving(a.opposite()).arrival().Time, n.leaving(b).departure().Time
			pass := arrival != nil && departure != nil && *arrival == *departure
			joints[a], joints[b], free[key] = joint{b, pass}, joint{a, pass}, slices.Delete(free[key], first, first+1)
			far[far[a]], far[far[b]] = far[b], far[a]
		}
	}
	return joints
}

// leaving returns the step that starts at an end.
func (n *network) leaving(e end) step {
	return step{section: &n.sections[e.section], index: e.section, from: e.side}
}

// walk finds the steps of the chain that has a section. A round trip runs
// forward the way that section does.
func (n *network) walk(c *chain, first int, joints map[end]joint, seen []bool) {
	at := end{first, sourceSide}
	for before, joined := joints[at]; joined && !c.ring; before, joined = joints[at] {
		at = before.opposite()
		c.ring = at.section == first
	}
	for joined := true; joined && !seen[at.section]; {
		s := n.leaving(at)
		var next joint
		next, joined = joints[at.opposite()]
		s.pass, seen[at.section], at = next.pass, true, next.end
		c.steps = append(c.steps, s)
	}
	if c.ring {
		c.cutAtStop()
	} else if c.oneWay() {
		c.followFirstEnd()
	}
}

// cutAtStop moves the start of a ring back to a node where it stops.
func (c *chain) cutAtStop() {
	for last, s := range slices.Backward(c.steps) {
		if !s.pass {
			c.steps = slices.Concat(c.steps[last+1:], c.steps[:last+1])
			return
		}
	}
	c.nonStop, c.steps[len(c.steps)-1].pass = true, false
}

// followFirstEnd turns a chain as the editor does when it opens a file: the way
// of whichever of its two end sections comes first there.
func (c *chain) followFirstEnd() {
	leading := c.steps[0]
	if last := c.steps[len(c.steps)-1]; last.index < leading.index {
		leading = last
	}
	if leading.from != sourceSide {
		c.steps = reversed(c.steps)
	}
}
