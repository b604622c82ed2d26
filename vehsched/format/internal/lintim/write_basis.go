package lintim

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// plainName removes what LinTim's readers, which know no quoting, would trip over.
var plainName = strings.NewReplacer(";", ",", "#", "No.", `"`, "'", "\n", " ", "\r", " ", "\t", " ", "\x00", "", "|", "/").Replace

// writeBasis writes all that LinTim builds a periodic network from.
func (e *export) writeBasis() {
	entries := e.stopEntries()
	config := e.newConfig(entries)
	e.files = append(e.files, configText(config))
	e.writeStops(entries)
	e.writeDemand()
	e.writeMissing(e.writeLines(entries), config)
}

// stopEntries returns the entry of each stop, which is empty if it has none.
func (e *export) stopEntries() []lineplan.Stop {
	byID := map[string]lineplan.Stop{}
	for _, entry := range e.Source.Stops {
		byID[entry.ID] = entry
	}
	entries := make([]lineplan.Stop, len(e.Stops))
	for i, s := range e.Stops {
		entries[i] = byID[s.ID]
	}
	return entries
}

func hasTransfers(entries []lineplan.Stop) bool {
	return slices.ContainsFunc(entries, func(s lineplan.Stop) bool { return s.MinTransfer != nil })
}

// stopOrder returns the stops by their numbers.
func (e *export) stopOrder() []int {
	order := make([]int, len(e.stops))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(e.stops[a], e.stops[b]) })
	return order
}

func (e *export) writeStops(entries []lineplan.Stop) {
	order := e.stopOrder()
	e.write(stopsFile, "stop-id; short-name; long-name; x-coordinate; y-coordinate", func(row printer) {
		for _, s := range order {
			x, y := position(entries[s], entries[0])
			row("%d; %s; %s; %s; %s", e.stops[s], plainName(e.Stops[s].ID), plainName(e.Stops[s].Name), decimal(x), decimal(y))
		}
		for _, number := range e.missingNumbers(e.stops[order[len(order)-1]]) {
			row("%d; %d; unused; 0; 0", number, number)
		}
	})
	if !slices.ContainsFunc(entries, func(s lineplan.Stop) bool { return s.Lat == nil }) {
		e.write(coordinatesFile, "stop-id; latitude; longitude", func(row printer) {
			for _, s := range order {
				row("%d; %s; %s", e.stops[s], decimal(*entries[s].Lat), decimal(*entries[s].Lon))
			}
		})
	}
	if hasTransfers(entries) {
		e.write(limitsFile, "stop-id; min-wait-time; max-wait-time; min-change-time; max-change-time", func(row printer) {
			for _, s := range order {
				if least := entries[s].MinTransfer; least != nil {
					row("%d; %d; %d; %d; %d", e.stops[s], unlimited, unlimited, *least, *least+e.Period-1)
				}
			}
		})
	}
}

// missingNumbers returns those that no stop has. LinTim keeps demand in a matrix
// with a row for each stop, which it finds by number, so it needs no gaps.
func (e *export) missingNumbers(highest int) (missing []int) {
	const mostSparse = 4
	if e.Source.Demand == nil {
		return nil
	}
	if highest > mostSparse*len(e.stops) {
		e.warnf("the stops have numbers up to %d, and those parts of LinTim that keep demand in a full matrix expect 1 to %d", highest, len(e.stops))
		return nil
	}
	taken := slices.Sorted(slices.Values(e.stops))
	for number := 1; number < highest; number++ {
		if _, found := slices.BinarySearch(taken, number); !found {
			missing = append(missing, number)
		}
	}
	return missing
}

// position returns a stop's own x and y, or else metres east and north of another.
func position(s, origin lineplan.Stop) (x, y float64) {
	switch {
	case s.X != nil:
		return *s.X, *s.Y
	case s.Lat == nil || origin.Lat == nil:
		return 0, 0
	}
	// Saved datasets are recognised by these coordinates, so the factor must stay as it is.
	const metresPerDegree = 111_195
	east := (*s.Lon - *origin.Lon) * math.Cos(*origin.Lat*math.Pi/180)
	return math.Round(east * metresPerDegree), math.Round((*s.Lat - *origin.Lat) * metresPerDegree)
}

// kilometres is the straight distance, or 1 where it is not known.
func kilometres(a, b lineplan.Stop) float64 {
	if a.Lat == nil || b.Lat == nil {
		return 1
	}
	return math.Round(earth.Point{Lat: *a.Lat, Lon: *a.Lon}.Metres(earth.Point{Lat: *b.Lat, Lon: *b.Lon})) / 1000
}

// edgesOf returns a leg for each edge, with bounds that span those of all its
// lines, and the numbers of each route's edges.
func (e *export) edgesOf() (edges []model.Leg, routes [][]int) {
	index := map[[2]int]int{}
	routes = make([][]int, len(e.Routes))
	for r, route := range e.Routes {
		for _, leg := range route.Legs {
			key := [2]int{leg.Track, model.None}
			if e.directed {
				key[1] = leg.From
			}
			if _, known := index[key]; !known {
				index[key], edges = len(edges), append(edges, leg)
			}
			run := &edges[index[key]].Run
			run.Min, run.Max = min(run.Min, leg.Run.Min), max(run.Max, leg.Run.Max)
			routes[r] = append(routes[r], index[key]+1)
		}
	}
	return edges, routes
}

// writeLines writes the edges and the names of lines, and returns the line concept.
func (e *export) writeLines(entries []lineplan.Stop) (lines []*conceptLine) {
	legs, routes := e.edgesOf()
	edges := make([]edge, len(legs))
	e.write(edgesFile, "edge-id; left-stop-id; right-stop-id; length; lower-bound; upper-bound", func(row printer) {
		for i, leg := range legs {
			edges[i] = edge{id: i + 1, length: kilometres(entries[leg.From], entries[leg.To])}
			row("%d; %d; %d; %s; %d; %d", i+1, e.stops[leg.From], e.stops[leg.To], decimal(edges[i].length), leg.Run.Min, leg.Run.Max)
		}
	})
	e.write(headwaysFile, "edge-id; headway", func(row printer) {
		for i, leg := range legs {
			row("%d; %d", i+1, e.Tracks[leg.Track].Headway)
		}
	})
	e.write(namesFile, "line-id; name", func(row printer) {
		for r, route := range routes {
			if e.direction(r) != ean.Forwards {
				continue
			}
			line, given := &conceptLine{strconv.Itoa(e.lines[r]), e.Routes[r].Frequency, map[int]*edge{}}, e.Source.Lines[e.Routes[r].Line]
			for i, number := range route {
				line.edges[i+1] = &edges[number-1]
			}
			lines = append(lines, line)
			row("%s; %s", line.id, plainName(cmp.Or(given.Name, given.ID)))
		}
	})
	return lines
}

// numberedDemand returns the flows between served stops, one for each pair and
// with the stops' numbers, or nil if there is no demand.
func (e *export) numberedDemand() *lineplan.Demand {
	if e.Source.Demand == nil {
		return nil
	}
	number := map[string]string{}
	for i, s := range e.Stops {
		number[s.ID] = strconv.Itoa(e.stops[i])
	}
	demand, index := &lineplan.Demand{ChangePenalty: e.Source.Demand.ChangePenalty}, map[[2]string]int{}
	for _, flow := range e.Source.Demand.Flows {
		pair := [2]string{number[flow.Origin], number[flow.Destination]}
		if i, known := index[pair]; known {
			demand.Flows[i].Passengers += flow.Passengers
		} else if pair[0] != "" && pair[1] != "" && pair[0] != pair[1] {
			index[pair] = len(demand.Flows)
			demand.Flows = append(demand.Flows, lineplan.Flow{Origin: pair[0], Destination: pair[1], Passengers: flow.Passengers})
		}
	}
	return demand
}

func (e *export) writeDemand() {
	if demand := e.numberedDemand(); demand != nil {
		e.write(demandFile, "left-stop-id; right-stop-id; customers", func(row printer) {
			for _, flow := range demand.Flows {
				row("%s; %s; %s", flow.Origin, flow.Destination, decimal(flow.Passengers))
			}
		})
	}
}
