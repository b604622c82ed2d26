package today

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Namer puts a model's lines, stops and times in a planner's words.
type Namer struct {
	m      *model.Model
	labels map[string]string
}

// NewNamer returns the namer of a model.
func NewNamer(m *model.Model) Namer {
	return Namer{m, m.Source.Labels()}
}

// LineName keeps a bare number from being read as a count.
func (n Namer) LineName(index int) string {
	line := n.m.Source.Lines[index]
	if line.Empty {
		return "an empty run"
	}
	label := n.labels[line.ID]
	first, _ := utf8.DecodeRuneInString(label)
	if unicode.IsDigit(first) {
		return "line " + label
	}
	return label
}

// StopName does the same for a stop.
func (n Namer) StopName(index int) string {
	name := n.m.Stops[index].Name
	if strings.ContainsFunc(name, unicode.IsLetter) {
		return name
	}
	return "stop " + name
}

// Arriving names a route by its line and where it comes from.
func (n Namer) Arriving(route int) string {
	r := &n.m.Routes[route]
	return n.LineName(r.Line) + " (from " + n.StopName(r.Legs[0].From) + ")"
}

// Leaving names a route by its line and where it goes.
func (n Namer) Leaving(route int) string {
	r := &n.m.Routes[route]
	return n.LineName(r.Line) + " (to " + n.StopName(r.Legs[len(r.Legs)-1].To) + ")"
}

// Length writes some units as minutes.
func (n Namer) Length(units int) string {
	return words.Minutes(units * int(n.m.Source.Unit().Seconds()))
}

// Minutes converts some units.
func (n Namer) Minutes(units int) float64 {
	return float64(units) * n.m.Source.Unit().Minutes()
}
