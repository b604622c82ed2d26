package keep

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Loss is one thing that a plan gives up of today's timetable, whether or not it could have been kept.
type Loss struct {
	Quality Quality `json:"quality"`
	// Text says it all in a planner's words.
	Text string `json:"text"`
	// Stops is the stop, or the two ends of the track. Stops and lines go by ID.
	Stops []string `json:"stops,omitempty"`
	Lines []string `json:"lines,omitempty"`
	// Before and After are the wait, the interval or the layover, in minutes. Both are 0 for other qualities.
	Before float64 `json:"before_minutes"`
	After  float64 `json:"after_minutes"`
}

// Losses are all that a plan gives up, by quality in the order of [All], and the worst of each first.
type Losses []Loss

// Of returns the losses of one quality.
func (l Losses) Of(quality Quality) Losses {
	return slices.DeleteFunc(slices.Clone(l), func(loss Loss) bool { return loss.Quality != quality })
}

// Summary counts the losses of each quality that has any, as in "3 connections lost".
func (l Losses) Summary() []string {
	var phrases []string
	for _, quality := range All() {
		if count := len(l.Of(quality)); count > 0 {
			phrases = append(phrases, quality.Lost(count))
		}
	}
	return phrases
}

// Lost counts losses of the quality, as in "3 connections lost".
func (q Quality) Lost(count int) string {
	phrase := map[Quality]struct{ noun, fate string }{
		Connections: {"connection", " lost"},
		Intervals:   {"interval", " shortened"},
		Symmetry:    {"line", " no longer symmetric"},
		Locks:       {"locked time", " moved"},
		Order:       {"new overtaking", ""},
		Crossings:   {"crossing", " moved"},
		Platforms:   {"stop", " short of platforms"},
		Layovers:    {"layover", " shortened"},
		Turns:       {"published turn", " given up"},
		Groups:      {"group", " sharing vehicles"},
	}[q]
	return fmt.Sprint(words.Count(count, phrase.noun), phrase.fate)
}
