package netzgrafik

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// redrawing brings the trainruns of a file in line with a line plan that has edited, new and dropped lines.
// It draws what is new before the times are written, and erases what is dropped afterwards,
// since the name of a line depends on the trainruns before it.
type redrawing struct {
	document []byte
	routes   []string      // as the option, with the new trainruns
	lineOf   map[id]string // of the new trainruns
	dropped  []*chain
}

// redraw gives trainruns the frequencies of their lines, and adds one with placeholders for times for each new line.
func redraw(document []byte, routes []string, l *lineplan.LinePlan) (*redrawing, error) {
	r := &redrawing{document: document, routes: routes, lineOf: map[id]string{}}
	w, err := newWriter(document, routes)
	if err != nil {
		return nil, err
	}
	for _, c := range w.chains {
		if !slices.ContainsFunc(l.Lines, func(line lineplan.Line) bool { return line.ID == c.id }) {
			r.dropped = append(r.dropped, c)
		}
	}
	if !slices.ContainsFunc(l.Lines, func(line lineplan.Line) bool { return line.New }) {
		return r, nil
	}
	d := newDrafter(w, l)
	for _, line := range l.Lines {
		if !line.New || line.Empty {
			continue
		}
		if drawn := slices.Index(idsOf(w.chains), line.ID); drawn >= 0 {
			if err := d.setFrequency(w.chains[drawn], line); err != nil {
				return nil, err
			}
			continue
		}
		t, err := d.addTrainrun(line)
		if err != nil {
			return nil, err
		}
		r.lineOf[t.ID] = line.ID
		if slices.ContainsFunc(routes, func(route string) bool { return !strings.HasPrefix(strings.TrimSpace(route), "-") }) {
			r.routes = append(slices.Clip(r.routes), w.trainrunName(t))
		}
	}
	r.document = d.finish()
	return r, nil
}

// adopt leaves a writer of the redrawn file with a chain for each line, under the line's name.
func (r *redrawing) adopt(w *writer, l *lineplan.LinePlan) {
	for _, c := range w.chains {
		if line, isNew := r.lineOf[c.trainrun.ID]; isNew {
			c.id = line
		}
	}
	w.chains = slices.DeleteFunc(w.chains, func(c *chain) bool {
		return !slices.ContainsFunc(l.Lines, func(line lineplan.Line) bool { return line.ID == c.id })
	})
}

// erase removes the sections of the dropped lines, with all that hangs on them, and the trainruns that have no others.
func (r *redrawing) erase(document []byte) []byte {
	if r.dropped == nil {
		return document
	}
	root := value{text: document}
	members := root.children()
	sections := members.inside("trainrunSections")
	gone, ports, emptied := map[int]bool{}, map[[2]id]bool{}, map[id]bool{}
	for _, c := range r.dropped {
		emptied[c.trainrun.ID] = true
		for _, s := range c.steps {
			gone[sections[s.index].start] = true
			ports[[2]id{s.SourceNodeID, s.SourcePortID}] = true
			ports[[2]id{s.TargetNodeID, s.TargetPortID}] = true
		}
	}
	for _, s := range sections {
		if !gone[s.start] {
			delete(emptied, idIn(s.field("trainrunId")))
		}
	}
	var changes splices
	changes.edit(members, "trainrunSections", func(s value) bool { return gone[s.start] }, nil)
	changes.edit(members, "trainruns", func(t value) bool { return emptied[idIn(t.field("id"))] }, nil)
	for _, node := range members.inside("nodes") {
		at := idIn(node.field("id"))
		isGone := func(v value, key string) bool { return ports[[2]id{at, idIn(v.field(key))}] }
		joins := func(v value) bool { return isGone(v, "port1Id") || isGone(v, "port2Id") }
		changes.edit(node.children(), "ports", func(port value) bool { return isGone(port, "id") }, nil)
		changes.edit(node.children(), "transitions", joins, nil)
		changes.edit(node.children(), "connections", joins, nil)
	}
	return changes.apply(root)
}
