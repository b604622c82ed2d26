package inspect

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Report is what was read, and what looks wrong in it.
type Report struct {
	Facts    []Fact    `json:"read"`
	Suspects []Suspect `json:"suspects"`
}

// Fact is one thing that was read, in words.
type Fact struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func (r *Report) add(name, value string) {
	if value != "" {
		r.Facts = append(r.Facts, Fact{Name: name, Value: value})
	}
}

// addNetwork adds what a period and a day have in common.
func (r *Report) addNetwork(s *day.Service, lines string) {
	const mostNamed = 8
	var routes, fleets []string
	for _, route := range s.Routes {
		routes = append(routes, route.Name)
	}
	for _, fleet := range s.Fleets {
		fleets = append(fleets, cmp.Or(fleet.Name, "one without a name"))
	}
	stops := map[int]bool{}
	terminals := map[int]bool{}
	for _, t := range s.Trips {
		for _, call := range t.Calls {
			stops[call.Stop] = true
		}
		terminals[s.Stops[t.Origin()].Terminal] = true
		terminals[s.Stops[t.Destination()].Terminal] = true
	}
	r.add(lines, fmt.Sprintf("%d (%s)", len(routes), words.List(routes, mostNamed)))
	r.add("trips", strconv.Itoa(len(s.Trips)))
	r.add("stops", fmt.Sprintf("%d, with %s", len(stops), words.Count(len(terminals), "terminal")))
	r.add("fleets", words.List(fleets, mostNamed))
}

// countStakes fills in the vehicles that hang on the first suspects.
func (r *Report) countStakes(stake func(Suspect) (int, error)) error {
	for i, s := range r.Suspects[:min(len(r.Suspects), mostCounted)] {
		vehicles, err := stake(s)
		if err != nil {
			return err
		}
		r.Suspects[i].Vehicles = &vehicles
	}
	return nil
}
