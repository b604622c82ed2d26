package lintim

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// keep holds on to the dataset, so that it can be written back as it is.
func (d *dataset) keep() error {
	d.Dataset = &source.Dataset{Options: d.options}
	ofNetwork := []string{eventsFile, activitiesFile, bufferedFile, fixedTimesFile}
	for _, file := range slices.Concat(definingFiles, carriedFiles) {
		name := d.file(file.key, file.usual)
		if file.usual == fixedTimesFile {
			name = d.fixedTimesName()
		}
		if d.network != nil || !slices.Contains(ofNetwork, file.usual) {
			d.Keep(name, file.usual)
		}
	}
	if d.network != nil {
		d.Keep(d.network.TimesFile, timetableFile)
	}
	d.Keep(originalFile, originalFile)
	config := d.config.Clone()
	standAlone(config)
	d.Dataset.Files = append(d.Dataset.Files, configText(config))
	return config.Err()
}

// inService returns the line plan without empty runs.
func inService(linePlan *lineplan.LinePlan) *lineplan.LinePlan {
	service, emptyTracks := *linePlan, map[string]bool{}
	service.Lines, service.Tracks = nil, nil
	for _, line := range linePlan.Lines {
		if line.Empty {
			emptyTracks[line.Forward[1].Track] = true
		} else {
			service.Lines = append(service.Lines, line)
		}
	}
	for _, track := range linePlan.Tracks {
		if track.ID == "" || !emptyTracks[track.ID] {
			service.Tracks = append(service.Tracks, track)
		}
	}
	return &service
}

// holds reports whether a line plan has the dataset's trips and no others, but
// for empty runs after them.
func (d *dataset) holds(m *model.Model) bool {
	own := model.New(inService(d.LinePlan))
	if m.Period != own.Period || m.Source.Unit() != d.LinePlan.Unit() || len(m.Routes) < len(own.Routes) {
		return false
	}
	within := func(a, b lineplan.Duration) bool { return b.Min <= a.Min && a.Max <= b.Max }
	sameLeg := func(a, b model.Leg) bool {
		return m.Stops[a.From].ID == own.Stops[b.From].ID && m.Stops[a.To].ID == own.Stops[b.To].ID && within(a.Run, b.Run) && within(a.Dwell, b.Dwell)
	}
	for r, route := range m.Routes {
		if r >= len(own.Routes) && !m.Source.Lines[route.Line].Empty {
			return false
		}
		if r < len(own.Routes) && (m.RouteName(r) != own.RouteName(r) || route.Frequency != own.Routes[r].Frequency ||
			m.Source.Lines[route.Line].Empty || !slices.EqualFunc(route.Legs, own.Routes[r].Legs, sameLeg)) {
			return false
		}
	}
	return true
}

// writeBack returns the user's own dataset with a new timetable. It adds only
// the files that LinTim needs and the dataset lacks.
func (d *dataset) writeBack(ctx context.Context, out source.Output, given []source.File) ([]source.File, error) {
	e := d.ownExport(out.LinePlan)
	e.files = slices.DeleteFunc(slices.Clone(given), func(file source.File) bool {
		return file.Name == configFile || file.Name == timetableFile || file.Name == originalFile
	})
	e.writeMissing(d.conceptToWrite(), d.config)
	config := d.config.Clone()
	config.Set("vs_turn_over_time", strconv.Itoa(min(out.LinePlan.Defaults.Turnaround, e.leastTurnaround())))
	if model, chosen := map[string]string{"on": "SIMPLE", "off": noHeadways}[d.options.LinTimHeadways]; chosen {
		config.Set(headwayTarget, model)
	}
	if d.network == nil {
		if err := e.writeNewNetwork(ctx, out); err != nil {
			return nil, err
		}
		e.describeNetwork(config)
	} else if err := e.writeOnNetwork(d, out); err != nil {
		return nil, err
	}
	config.Set(fingerprintSetting, fingerprint(config, e.files))
	e.files = append(e.files, configText(config))
	return e.finish()
}

// ownExport numbers stops and lines as the dataset does.
func (d *dataset) ownExport(linePlan *lineplan.LinePlan) *export {
	e := &export{Model: model.New(linePlan), directed: d.directed(), serviceOnly: true}
	number := func(id string) int {
		value, _ := strconv.Atoi(trimDirection(id)) // all but those of empty runs were read as numbers
		return value
	}
	for _, stop := range e.Stops {
		e.stops = append(e.stops, number(stop.ID))
	}
	for r, route := range e.Routes {
		id := e.LineID(r)
		if second, joined := d.joined[id]; joined && route.Direction == plan.Backward {
			id = second
		}
		e.lines = append(e.lines, number(id))
	}
	return e
}

// trimDirection undoes the name that a direction gets where it is a line of its own.
func trimDirection(id string) string {
	if last := id[len(id)-1:]; last == ean.Forwards || last == ean.Backwards {
		return id[:len(id)-1]
	}
	return id
}

func (e *export) writeOnNetwork(d *dataset, out source.Output) (err error) {
	e.network = d.network
	if e.onNetwork, err = d.network.TripsOf(e.Model); err != nil {
		return err
	}
	added, own := inService(out.LinePlan), inService(d.LinePlan)
	if own.Defaults.Turnaround = added.Defaults.Turnaround; !reflect.DeepEqual(added, own) {
		e.warnf("LinTim's files are the dataset's own, so the requirements and settings that were added to it stand only in %s", originalFile)
	}
	untouched, warnings := d.network.Untouched(e.Model, out, d.Timetable)
	e.warnings = append(e.warnings, warnings...)
	return e.writeTimes(out, untouched)
}

// conceptToWrite returns the line concept, or makes one of the network's lines.
func (d *dataset) conceptToWrite() []*conceptLine {
	if d.concept != nil {
		return d.concept
	}
	var lines []*conceptLine
	for _, id := range slices.Sorted(maps.Keys(d.routes)) {
		line := &conceptLine{id: trimDirection(id), frequency: d.networkFrequencies[id], edges: map[int]*edge{}}
		for i, e := range d.routes[id] {
			line.edges[i+1] = e
		}
		if !slices.ContainsFunc(lines, func(other *conceptLine) bool { return other.id == line.id }) {
			lines = append(lines, line)
		}
	}
	return lines
}
