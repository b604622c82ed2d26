package netzgrafik

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// groupName is that of our label group, whose labels each plan replaces.
const groupName = `"Circulations (taktfleet)"`

// setLabels gives each circulation a label, and each trainrun those of its trips.
func (w *writer) setLabels(p *plan.Plan) {
	root := w.root.children()
	groups, labels := root.inside("labelGroups"), root.inside("labels")
	group := nextID(groups)
	if i := slices.IndexFunc(groups, func(v value) bool { return string(v.field("name")) == groupName }); i >= 0 {
		group = idIn(groups[i].field("id"))
	} else {
		w.changes.edit(root, "labelGroups", nil, []string{fmt.Sprintf(`{"id": %d, "name": %s, "labelRef": "Trainrun"}`, group, groupName)})
	}
	isOurs := func(label value) bool { return idIn(label.field("labelGroupId")) == group }
	stale := map[id]bool{}
	for _, label := range labels {
		stale[idIn(label.field("id"))] = isOurs(label)
	}
	first := nextID(slices.DeleteFunc(labels, isOurs))
	var added []string
	for i, circulation := range p.Circulations {
		added = append(added, fmt.Sprintf(`{"id": %d, "label": "Circulation %d: %s", "labelGroupId": %d, "labelRef": "Trainrun"}`,
			first+id(i), i+1, words.Count(circulation.Vehicles, "vehicle"), group))
	}
	w.changes.edit(root, "labels", isOurs, added)
	labelsOf := w.labelsOfTrainruns(p, first)
	for i, t := range w.rawTrainruns {
		w.changes.edit(t.children(), "labelIds", func(v value) bool { return stale[idIn(v.text)] }, labelsOf[i])
	}
}

func (w *writer) labelsOfTrainruns(p *plan.Plan, first id) map[int][]string {
	trainrunOf := map[string]int{}
	for _, c := range w.chains {
		for _, direction := range c.served() {
			trainrunOf[c.trips(direction)] = c.index
		}
	}
	labels := map[int][]string{}
	for i, circulation := range p.Circulations {
		for _, trip := range circulation.Trips {
			index, drawn := trainrunOf[trip[:max(strings.LastIndexByte(trip, '/'), 0)]]
			if label := (first + id(i)).String(); drawn && !slices.Contains(labels[index], label) {
				labels[index] = append(labels[index], label)
			}
		}
	}
	return labels
}

func idIn(text []byte) id {
	var number id
	if number.UnmarshalJSON(text) != nil {
		return -1
	}
	return number
}

func nextID(elements values) id {
	next := id(1)
	for _, element := range elements {
		next = max(next, idIn(element.field("id"))+1)
	}
	return next
}
