package netzgrafik

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// drafter gathers what is to be added to a file.
type drafter struct {
	*writer
	linePlan *lineplan.LinePlan
	members  values
	next     map[string]id // the first free ID of each kind of element

	nodeOf                                    map[string]*draftNode // by stop
	newNodes                                  []*draftNode
	newTrainruns, newSections, newFrequencies []string
}

// draftNode is a node with what it gains.
type draftNode struct {
	id                 id
	x, y               float64
	raw                value // its own, or for a new node that of a neighbour
	stop               string
	ports, transitions []string
}

func newDrafter(w *writer, l *lineplan.LinePlan) *drafter {
	d := &drafter{writer: w, linePlan: l, members: w.root.children(), nodeOf: map[string]*draftNode{}}
	nodes := d.members.inside("nodes")
	var ports, transitions values
	for i, raw := range nodes[:min(len(nodes), len(w.nodeList))] {
		n := w.nodeList[i]
		d.nodeOf[w.stopIDs[n.ID]] = &draftNode{id: n.ID, x: float64(n.PositionX), y: float64(n.PositionY), raw: raw}
		ports = append(ports, raw.children().inside("ports")...)
		transitions = append(transitions, raw.children().inside("transitions")...)
	}
	d.next = map[string]id{
		"node": nextID(nodes), "port": nextID(ports), "transition": nextID(transitions),
		"trainrun": nextID(w.rawTrainruns), "section": nextID(w.rawSections), "frequency": nextID(w.rawFrequencies),
	}
	return d
}

func (d *drafter) newID(kind string) id {
	d.next[kind]++
	return d.next[kind] - 1
}

func quoted(text string) string {
	encoded, _ := json.Marshal(text) // text cannot fail
	return string(encoded)
}

// intervalOf returns the seconds between a line's trips, if a trainrun can have them.
func (d *drafter) intervalOf(line lineplan.Line) (seconds, error) {
	l, trips := d.linePlan, max(line.Frequency, 1)
	if l.Period%trips != 0 || trips > 1 && line.Spacing == lineplan.Free {
		return 0, fmt.Errorf("line %q cannot be a trainrun, as its %d trips a period are not equally far apart", line.ID, trips)
	}
	return seconds(l.Period / trips * int(l.Unit()/time.Second)), nil
}

// frequencyOf returns the ID of an interval, which is added if the file has none such.
func (d *drafter) frequencyOf(interval seconds) id {
	known := slices.IndexFunc(d.frequencyList, func(f frequency) bool { return f.Interval == interval && f.Offset == 0 })
	if known >= 0 {
		return d.frequencyList[known].ID
	}
	// The nearest interval lends its pattern of lines.
	nearest := 0
	for i, f := range d.frequencyList[:len(d.rawFrequencies)] {
		if max(f.Interval-interval, interval-f.Interval) < max(d.frequencyList[nearest].Interval-interval, interval-d.frequencyList[nearest].Interval) {
			nearest = i
		}
	}
	added := frequency{ID: d.newID("frequency"), Interval: interval}
	text := minutes(int(interval))
	d.newFrequencies = append(d.newFrequencies, copyWith(d.rawFrequencies[nearest],
		"id", added.ID.String(), "frequency", text, "offset", "0", "name", quoted(text), "shortName", quoted(text)))
	d.frequencyList = append(d.frequencyList, added)
	return added.ID
}

// copyWith returns the text of an object with other values for some keys, which are given in pairs.
func copyWith(object value, pairs ...string) string {
	var changes splices
	for pair := range slices.Chunk(pairs, 2) {
		changes.set(object.children(), pair[0], pair[1])
	}
	return string(changes.apply(object))
}

func (d *drafter) setFrequency(c *chain, line lineplan.Line) error {
	interval, err := d.intervalOf(line)
	switch {
	case err != nil || interval == c.frequency.Interval:
		return err
	case c.inParts:
		return fmt.Errorf("line %q is one part of its trainrun, and cannot have a frequency of its own", line.ID)
	}
	d.changes.set(d.rawTrainruns[c.index].children(), "frequencyId", d.frequencyOf(interval).String())
	return nil
}

// modelFor returns the chain that lends a new line its category and its days.
// That is one of its fleet, else one whose category starts its name.
func (d *drafter) modelFor(line lineplan.Line) *chain {
	fleets := map[string]string{}
	for _, other := range d.linePlan.Lines {
		fleets[other.ID] = other.Fleet
	}
	for _, fits := range []func(*chain) bool{
		func(c *chain) bool { return c.category.label() == line.Fleet },
		func(c *chain) bool {
			return withoutCategory(line.ID, c.category) != line.ID && fleets[c.id] == line.Fleet
		},
		func(c *chain) bool { return fleets[c.id] == line.Fleet && line.Fleet != "" },
		func(c *chain) bool { return withoutCategory(line.ID, c.category) != line.ID },
	} {
		if index := slices.IndexFunc(d.chains, fits); index >= 0 {
			return d.chains[index]
		}
	}
	return d.chains[0]
}

// withoutCategory returns the 3 of "S 3" or "S3", and all of "Shuttle".
func withoutCategory(line string, c *category) string {
	rest, found := strings.CutPrefix(line, c.label())
	if first, _ := utf8.DecodeRuneInString(rest); !found || unicode.IsLetter(first) {
		return line
	}
	return strings.TrimSpace(rest)
}

func (d *drafter) addTrainrun(line lineplan.Line) (*trainrun, error) {
	interval, err := d.intervalOf(line)
	if err != nil {
		return nil, err
	}
	sameCall := func(a, b lineplan.Call) bool { return a.Stop == b.Stop }
	if len(line.Backward) > 0 && !slices.EqualFunc(line.Backward, model.Mirrored(line.Forward), sameCall) {
		return nil, fmt.Errorf("line %q cannot be a trainrun, as it comes back by another way", line.ID)
	}
	like := d.modelFor(line)
	t := &trainrun{
		ID: d.newID("trainrun"), Name: name(withoutCategory(line.ID, like.category)),
		CategoryID: like.trainrun.CategoryID, Direction: "round_trip",
	}
	if line.OneWay {
		t.Direction = "one_way"
	}
	d.newTrainruns = append(d.newTrainruns, fmt.Sprintf(
		`{"id": %d, "name": %s, "categoryId": %d, "frequencyId": %d, "trainrunTimeCategoryId": %d, "labelIds": [], "direction": %q}`,
		t.ID, quoted(string(t.Name)), t.CategoryID, d.frequencyOf(interval), like.trainrun.TimeCategoryID, t.Direction))
	d.addNodes(line, d.nodeOf[d.stopIDs[like.steps[0].start()]])
	var entry id
	for i, call := range line.Forward[1:] {
		from := line.Forward[i]
		exit, next := d.addSection(t.ID, d.nodeOf[from.Stop], d.nodeOf[call.Stop])
		if i > 0 {
			node := d.nodeOf[from.Stop]
			node.transitions = append(node.transitions, fmt.Sprintf(
				`{"id": %d, "port1Id": %d, "port2Id": %d, "isNonStopTransit": %t}`, d.newID("transition"), entry, exit, from.Pass))
		}
		entry = next
	}
	return t, nil
}

// addNodes puts each new stop of a line beside the one before it.
func (d *drafter) addNodes(line lineplan.Line, beside *draftNode) {
	const across, down = 320, 192 // on the editor's grid
	known := slices.IndexFunc(line.Forward, func(call lineplan.Call) bool { return d.nodeOf[call.Stop] != nil })
	if known >= 0 {
		beside = d.nodeOf[line.Forward[known].Stop]
	}
	for _, call := range line.Forward {
		if d.nodeOf[call.Stop] == nil {
			node := &draftNode{id: d.newID("node"), x: beside.x + across, y: beside.y + down*float64(len(d.newNodes)+1), raw: beside.raw, stop: call.Stop}
			d.nodeOf[call.Stop] = node
			d.newNodes = append(d.newNodes, node)
		}
		beside = d.nodeOf[call.Stop]
	}
}

// addSection draws a straight line, which the editor routes anew, and returns its ports.
func (d *drafter) addSection(trainrun id, from, to *draftNode) (sourcePort, targetPort id) {
	section := d.newID("section")
	sourcePort = d.addPort(from, to, section)
	targetPort = d.addPort(to, from, section)
	at := func(share float64) string {
		return fmt.Sprintf(`{"x": %.0f, "y": %.0f}`, from.x+share*(to.x-from.x), from.y+share*(to.y-from.y))
	}
	var labels []string
	for i, share := range []float64{0.1, 0.15, 0.9, 0.85, 0.5, 0.5, 0.5, 0.5} {
		labels = append(labels, fmt.Sprintf(`"%d": %s`, i, at(share)))
	}
	moment := func(minute int) string {
		return fmt.Sprintf(`{"lock": false, "time": %d, "consecutiveTime": %d, "warning": null, "timeFormatter": null}`, minute, minute)
	}
	d.newSections = append(d.newSections, fmt.Sprintf(
		`{"id": %d, "sourceNodeId": %d, "sourcePortId": %d, "targetNodeId": %d, "targetPortId": %d, "sourceSymmetry": true, "targetSymmetry": true, `+
			`"sourceDeparture": %s, "sourceArrival": %s, "targetDeparture": %s, "targetArrival": %s, "travelTime": %s, "backwardTravelTime": %s, `+
			`"numberOfStops": 0, "trainrunId": %d, "resourceId": 0, "specificTrainrunSectionFrequencyId": null, `+
			`"path": {"path": [%s, %s, %s, %s], "textPositions": {%s}}, "warnings": []}`,
		section, from.id, sourcePort, to.id, targetPort, moment(0), moment(0), moment(59), moment(1), moment(1), moment(1),
		trainrun, at(0), at(0.1), at(0.9), at(1), strings.Join(labels, ", ")))
	return sourcePort, targetPort
}

// addPort puts a port last on the side of a node that faces another.
func (d *drafter) addPort(node, facing *draftNode, section id) id {
	const top, bottom, left, right = 0, 1, 2, 3
	across, down := facing.x-node.x, facing.y-node.y
	side := right
	switch {
	case down > max(across, -across):
		side = bottom
	case -down > max(across, -across):
		side = top
	case across < 0:
		side = left
	}
	ports := values{}
	if node.stop == "" {
		ports = node.raw.children().inside("ports")
	}
	for _, text := range node.ports {
		ports = append(ports, value{text: []byte(text)})
	}
	others := slices.DeleteFunc(ports, func(port value) bool { return string(port.field("positionAlignment")) != strconv.Itoa(side) })
	port := d.newID("port")
	node.ports = append(node.ports, fmt.Sprintf(`{"id": %d, "trainrunSectionId": %d, "positionIndex": %d, "positionAlignment": %d}`, port, section, len(others), side))
	return port
}

// finish returns the file with all that was drafted. One without ports gets none, as the editor then makes them all.
func (d *drafter) finish() []byte {
	for _, node := range d.nodeOf {
		if d.portless {
			node.ports = nil
			node.transitions = nil
		}
		if node.stop == "" && node.ports != nil {
			d.changes.edit(node.raw.children(), "ports", nil, node.ports)
			d.changes.edit(node.raw.children(), "transitions", nil, node.transitions)
		}
	}
	list := func(items []string) string { return "[" + strings.Join(items, ", ") + "]" }
	for _, node := range d.newNodes {
		d.changes.add(d.members.inside("nodes"), copyWith(node.raw,
			"id", node.id.String(), "betriebspunktName", quoted(node.stop), "fullName", quoted(node.stop),
			"positionX", fmt.Sprintf("%.0f", node.x), "positionY", fmt.Sprintf("%.0f", node.y),
			"ports", list(node.ports), "transitions", list(node.transitions), "connections", "[]", "labelIds", "[]"))
	}
	for _, added := range []struct {
		siblings values
		texts    []string
	}{{d.rawTrainruns, d.newTrainruns}, {d.rawSections, d.newSections}, {d.rawFrequencies, d.newFrequencies}} {
		for _, text := range added.texts {
			d.changes.add(added.siblings, text)
		}
	}
	return d.changes.apply(d.root)
}
