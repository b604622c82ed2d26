package netzgrafik

import (
	"cmp"
	"errors"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// network is a file with its references resolved.
type network struct {
	*file
	nodes       map[id]*node
	categories  map[id]*category
	frequencies map[id]*frequency
	stopIDs     map[id]string // by node ID
	chains      []*chain
	undrawn     []string // the trainruns without a section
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
}

func (c *chain) oneWay() bool { return c.trainrun.Direction == "one_way" }

func load(text []byte) (*network, error) {
	f, err := parse(text)
	if err != nil {
		return nil, err
	}
	n := &network{file: f, stopIDs: map[id]string{}}
	trainruns, runsErr := byID("trainruns", f.Trainruns, func(t *trainrun) id { return t.ID })
	var nodesErr, categoriesErr, frequenciesErr error
	n.nodes, nodesErr = byID("nodes", f.Nodes, func(n *node) id { return n.ID })
	n.categories, categoriesErr = byID("categories", f.Metadata.Categories, func(c *category) id { return c.ID })
	n.frequencies, frequenciesErr = byID("frequencies", f.Metadata.Frequencies, func(f *frequency) id { return f.ID })
	if err := cmp.Or(runsErr, nodesErr, categoriesErr, frequenciesErr); err != nil {
		return nil, err
	}
	for i := range f.Sections {
		if err := n.checkSection(i, trainruns); err != nil {
			return nil, err
		}
	}
	names := source.Names{}
	for _, node := range f.Nodes {
		n.stopIDs[node.ID] = names.Take(cmp.Or(strings.TrimSpace(node.Code), "node "+node.ID.String()))
	}
	return n, n.addChains()
}

func (n *network) checkSection(i int, trainruns map[id]*trainrun) error {
	const list = "trainrunSections"
	s := &n.Sections[i]
	switch {
	case trainruns[s.TrainrunID] == nil:
		return n.fault(list, i, "trainrunId", "no trainrun has the id %d", s.TrainrunID)
	case n.nodes[s.SourceNodeID] == nil:
		return n.fault(list, i, "sourceNodeId", "no node has the id %d", s.SourceNodeID)
	case n.nodes[s.TargetNodeID] == nil:
		return n.fault(list, i, "targetNodeId", "no node has the id %d", s.TargetNodeID)
	}
	for _, side := range []side{sourceSide, targetSide} {
		st := step{section: s, from: side}
		if st.departure().Time == nil {
			return n.fault(list, i, side.key("Departure"), "the time is missing")
		} else if st.arrival().Time == nil {
			return n.fault(list, i, side.other().key("Arrival"), "the time is missing")
		}
	}
	return nil
}

func (n *network) addChains() error {
	joints, names := n.joints(), source.Names{}
	sectionsOf := map[id][]int{}
	for i, s := range n.Sections {
		sectionsOf[s.TrainrunID] = append(sectionsOf[s.TrainrunID], i)
	}
	seen := make([]bool, len(n.Sections))
	for i := range n.Trainruns {
		t := &n.Trainruns[i]
		if sectionsOf[t.ID] == nil {
			n.undrawn = append(n.undrawn, cmp.Or(t.Name, t.ID.String()))
			continue
		}
		if err := n.checkTrainrun(i); err != nil {
			return err
		}
		for _, first := range sectionsOf[t.ID] {
			if !seen[first] {
				c := &chain{index: i, trainrun: t, category: n.categories[t.CategoryID], frequency: n.frequencies[t.FrequencyID]}
				c.id = names.Take(cmp.Or(strings.TrimSpace(c.category.ShortName+" "+strings.TrimSpace(t.Name)), t.ID.String()))
				c.steps, c.ring = n.walk(first, joints, seen)
				n.chains = append(n.chains, c)
			}
		}
	}
	if len(n.chains) == 0 {
		return errors.New("the Netzgrafik has no trainrun with a section")
	}
	return nil
}

func (n *network) checkTrainrun(i int) error {
	const list = "trainruns"
	t := n.Trainruns[i]
	switch f := n.frequencies[t.FrequencyID]; {
	case n.categories[t.CategoryID] == nil:
		return n.fault(list, i, "categoryId", "metadata.trainrunCategories has no entry with the id %d", t.CategoryID)
	case f == nil:
		return n.fault(list, i, "frequencyId", "metadata.trainrunFrequencies has no entry with the id %d", t.FrequencyID)
	case f.Interval < minute || f.Interval > day:
		return n.fault(list, i, "frequencyId", "frequency %d must be from 1 to 1440 minutes", f.ID)
	case f.Offset%hour != 0:
		return n.fault(list, i, "frequencyId", "the offset of frequency %d must be whole hours", f.ID)
	case t.Direction != "" && t.Direction != "one_way" && t.Direction != "round_trip":
		return n.fault(list, i, "direction", "%q is neither round_trip nor one_way", t.Direction)
	}
	return nil
}
