package view

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

func (d *Data) addNetwork(m *model.Model) {
	for _, stop := range m.Stops {
		d.Stops = append(d.Stops, Stop{Name: stop.Name})
	}
	for _, track := range m.Tracks {
		d.Tracks = append(d.Tracks, Track{From: track.From, To: track.To, Single: track.Single})
	}
	for _, line := range m.Source.Lines {
		d.Lines = append(d.Lines, Line{ID: line.ID, Label: label(line.ID, line.Empty), Name: line.Name, Fleet: line.Fleet, Empty: line.Empty})
	}
	for i := range m.Routes {
		line := &d.Lines[m.Routes[i].Line]
		line.Routes = append(line.Routes, i)
		d.Routes = append(d.Routes, newRoute(&m.Routes[i]))
	}
}

// label cuts a long ID such as "S2 Baar – Erstfeld" to the number that is on the
// vehicle. Charts give the destination beside it.
func label(id string, empty bool) string {
	const longID, longNumber = 16, 8
	number, _, _ := strings.Cut(id, " ")
	switch {
	case utf8.RuneCountInString(id) <= longID:
		return id
	case empty:
		return "empty"
	case len(number) <= longNumber && strings.ContainsFunc(number, unicode.IsDigit):
		return number
	default:
		return id
	}
}

func newRoute(r *model.Route) Route {
	route := Route{Line: r.Line, Stops: []int{r.Legs[0].From}, Passes: []int{}, Turnaround: r.Turnaround}
	for i, leg := range r.Legs {
		route.Stops = append(route.Stops, leg.To)
		route.Tracks = append(route.Tracks, leg.Track)
		route.Runs = append(route.Runs, leg.Run.Min)
		if leg.Pass {
			route.Passes = append(route.Passes, i+1)
		}
	}
	for repetition := range r.Frequency {
		route.Trips = append(route.Trips, r.FirstTrip+repetition)
	}
	return route
}
