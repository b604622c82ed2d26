package netzgrafik

import (
	"cmp"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// network is a file with its references resolved.
type network struct {
	*file
	nodes       map[id]*node
	categories  map[id]*category
	frequencies map[id]*frequency
	stopIDs     map[id]string // by node ID
	portless    bool          // another program wrote it, and the editor would join its sections
	chains      []*chain
	undrawn     []string // the trainruns without a section
	unchosen    []string // those that --route leaves out
	loops       []string // the sections that end where they start
}

// chain is a connected part of a trainrun, which becomes a line.
type chain struct {
	id        string
	index     int // in trainruns
	trainrun  *trainrun
	category  *category
	frequency *frequency
	steps     []step // forward
	ring      bool   // it had no ends and was cut open
	nonStop   bool   // it is a ring that stops nowhere
	inParts   bool   // its trainrun has other chains
}

func (c *chain) oneWay() bool { return c.trainrun.Direction == "one_way" }

// load takes the values of --route.
func load(text []byte, routes []string) (*network, error) {
	f, err := parse(text)
	if err != nil {
		return nil, err
	}
	n := &network{file: f, stopIDs: map[id]string{}}
	trainruns, runsErr := byID("trainruns", f.trainruns, func(t *trainrun) (id, string) { return t.ID, string(t.Name) })
	var nodesErr, categoriesErr, frequenciesErr error
	n.nodes, nodesErr = byID("nodes", f.nodeList, func(n *node) (id, string) { return n.ID, n.label() })
	n.categories, categoriesErr = byID("categories", f.categoryList, func(c *category) (id, string) { return c.ID, c.label() })
	n.frequencies, frequenciesErr = byID("frequencies", f.frequencyList, func(f *frequency) (id, string) { return f.ID, minutes(int(f.Interval)) })
	if err := cmp.Or(runsErr, nodesErr, categoriesErr, frequenciesErr); err != nil {
		return nil, err
	}
	for i := range f.sections {
		if err := n.checkReferences(i, trainruns); err != nil {
			return nil, err
		}
	}
	names := source.Names{}
	for _, node := range f.nodeList {
		n.stopIDs[node.ID] = names.Take(node.label())
	}
	n.addChains()
	if len(n.chains) == 0 {
		return nil, errors.New("the Netzgrafik has no trainrun with a section")
	}
	if err := n.choose(routes); err != nil {
		return nil, err
	}
	for _, c := range n.chains {
		if err := cmp.Or(n.checkTrainrun(c), n.checkTimes(c)); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *network) checkReferences(i int, trainruns map[id]*trainrun) error {
	switch s := &n.sections[i]; {
	case trainruns[s.TrainrunID] == nil:
		return n.sectionFault(i, "trainrunId", "no trainrun has the id %d", s.TrainrunID)
	case n.nodes[s.SourceNodeID] == nil:
		return n.sectionFault(i, "sourceNodeId", "no node has the id %d", s.SourceNodeID)
	case n.nodes[s.TargetNodeID] == nil:
		return n.sectionFault(i, "targetNodeId", "no node has the id %d", s.TargetNodeID)
	}
	return nil
}

func (n *network) checkTimes(c *chain) error {
	for _, steps := range c.directions() {
		for _, s := range steps {
			if s.departure().Time == nil {
				return n.sectionFault(s.index, s.from.key("Departure"), "the time is missing")
			} else if s.arrival().Time == nil {
				return n.sectionFault(s.index, s.from.other().key("Arrival"), "the time is missing")
			}
		}
	}
	return nil
}

func (n *network) addChains() {
	joints, names := n.joints(), source.Names{}
	sectionsOf := map[id][]int{}
	for i, s := range n.sections {
		if !s.isLoop() {
			sectionsOf[s.TrainrunID] = append(sectionsOf[s.TrainrunID], i)
		} else if len(n.loops) < maxUnknown {
			n.loops = append(n.loops, n.sectionName(&s))
		}
	}
	seen := make([]bool, len(n.sections))
	for i := range n.trainruns {
		t := &n.trainruns[i]
		if sectionsOf[t.ID] == nil {
			n.undrawn = append(n.undrawn, n.trainrunName(t))
		}
		for _, first := range sectionsOf[t.ID] {
			if !seen[first] {
				c := &chain{id: names.Take(n.trainrunName(t)), index: i, trainrun: t, category: n.categories[t.CategoryID], frequency: n.frequencies[t.FrequencyID]}
				n.walk(c, first, joints, seen)
				c.inParts, n.chains = len(c.steps) < len(sectionsOf[t.ID]), append(n.chains, c)
			}
		}
	}
}

func (n *network) checkTrainrun(c *chain) error {
	switch t, f := c.trainrun, c.frequency; {
	case c.category == nil:
		return n.trainrunFault(c.index, "categoryId", "metadata.trainrunCategories has no entry with the id %d", t.CategoryID)
	case f == nil:
		return n.trainrunFault(c.index, "frequencyId", "metadata.trainrunFrequencies has no entry with the id %d", t.FrequencyID)
	case f.Interval < minute || f.Interval > day:
		return n.trainrunFault(c.index, "frequencyId", "frequency %d must be from 1 to 1440 minutes; %s", f.ID, leaveOut([]*chain{c}))
	case f.Offset%hour != 0:
		return n.trainrunFault(c.index, "frequencyId", "the offset of frequency %d must be whole hours; %s", f.ID, leaveOut([]*chain{c}))
	case t.Direction != "" && t.Direction != "one_way" && t.Direction != "round_trip":
		return n.trainrunFault(c.index, "direction", "%q is neither round_trip nor one_way", t.Direction)
	}
	return nil
}
