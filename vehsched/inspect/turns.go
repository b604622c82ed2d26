package inspect

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// findTurns returns the turns of published blocks that no vehicle can make, by their two stops.
func findTurns(s *day.Service) []Suspect {
	var suspects []Suspect
	var blocks [][]string // by suspect
	index := map[[2]int]int{}
	for _, turn := range s.ImpossibleTurns() {
		a := s.Trips[turn.From]
		b := s.Trips[turn.To]
		ends := [2]int{a.Destination(), b.Origin()}
		i, known := index[ends]
		if !known {
			i = len(suspects)
			index[ends] = i
			suspects = append(suspects, describeTurn(s, a, b))
			blocks = append(blocks, nil)
		}
		found := &suspects[i]
		found.turns = append(found.turns, turn)
		found.Trips = withNew(found.Trips, a.ID, b.ID)
		found.Lines = withNew(found.Lines, s.Routes[a.Route].ID, s.Routes[b.Route].ID)
		blocks[i] = withNew(blocks[i], a.Block)
	}
	const mostNamed = 2
	for i := range suspects {
		found := &suspects[i]
		found.Place = fmt.Sprintf("%s %s %s", words.Plural(len(blocks[i]), "block"), words.List(blocks[i], mostNamed), found.Place)
		if more := len(found.turns) - 1; more > 0 {
			found.Text += fmt.Sprintf(" (and %s)", words.Count(more, "more such turn"))
		}
	}
	return suspects
}

func describeTurn(s *day.Service, a, b day.Trip) Suspect {
	from := &s.Stops[a.Destination()]
	to := &s.Stops[b.Origin()]
	found := Suspect{Kind: ImpossibleTurn, Date: s.Date, Place: "from " + from.Name + " to " + to.Name, service: s}
	if from.Name == to.Name {
		found.Place = "at " + from.Name
	}
	gap := b.Departure - a.Arrival()
	when := "at " + clock.Format(a.Arrival())
	if s.Date != "" {
		when = "on " + s.Date + " " + when
	}
	if gap < 0 {
		found.Text = fmt.Sprintf("%s a trip arrives %s after the next has left", when, duration(-gap))
		found.Slip = "a time may be mistyped, or two vehicles share the block"
		return found
	}
	found.Text = fmt.Sprintf("%s the vehicle has %s for the %.1f km to its next trip", when, duration(gap), metres(from, to)/1000)
	found.Slip = "a trip may be in the wrong block or direction, or lack its end"
	return found
}

// withNew appends the items that a list lacks.
func withNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
