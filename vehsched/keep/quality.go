package keep

import (
	"fmt"
	"slices"
	"strings"
)

// Quality is something good about today's timetable that can be kept.
type Quality string

// The qualities.
const (
	Connections Quality = "connections" // those marked, short changes where lines meet or part, and pulses
	Intervals   Quality = "intervals"   // lines that share a corridor do not bunch, and marked headways hold
	Symmetry    Quality = "symmetry"    // symmetric lines stay so
	Locks       Quality = "locks"       // marked times and running times
	Order       Quality = "order"       // no two trips overtake on a track unless they do today
	Crossings   Quality = "crossings"   // no two trips meet on a track that may be single
	Platforms   Quality = "platforms"   // marked platform counts, or today's need where that is more
	Layovers    Quality = "layovers"    // each line's shortest turn at each terminal, up to LongestLayover
	Turns       Quality = "turns"       // a published turn stays allowed, as long as it gets no shorter
	Groups      Quality = "groups"      // routes that no published blocks join share no vehicle
)

// Set is some qualities, each once. The empty set keeps nothing.
type Set []Quality

// All returns every quality. It is what a search for savings keeps unless told otherwise.
func All() Set {
	return Set{Connections, Intervals, Symmetry, Locks, Order, Crossings, Platforms, Layovers, Turns, Groups}
}

// Words lists what [Parse] takes.
func Words() []string {
	return append(All().words(), "all", "none")
}

// Parse reads qualities with commas between them, or "all", or "none".
func Parse(list string) (Set, error) {
	set := Set{}
	for word := range strings.SplitSeq(strings.ToLower(list), ",") {
		word = strings.TrimSpace(word)
		switch {
		case word == "all":
			set = All()
		case All().Has(Quality(word)):
			set = set.With(Quality(word))
		case word != "none":
			return nil, fmt.Errorf("cannot keep %q: choose from %s", word, strings.Join(Words(), ", "))
		}
	}
	return set, nil
}

// String writes the set as [Parse] reads it.
func (s Set) String() string {
	switch {
	case len(s) == 0:
		return "none"
	case len(All().Without(s...)) == 0:
		return "all"
	}
	return strings.Join(s.words(), ",")
}

func (s Set) words() []string {
	words := make([]string, len(s))
	for i, quality := range s {
		words[i] = string(quality)
	}
	return words
}

// Has reports whether a quality is in the set.
func (s Set) Has(quality Quality) bool {
	return slices.Contains(s, quality)
}

// With returns a copy that also has some qualities.
func (s Set) With(qualities ...Quality) Set {
	set := slices.Clone(s)
	for _, quality := range qualities {
		if !set.Has(quality) {
			set = append(set, quality)
		}
	}
	return set
}

// Without returns a copy that lacks some qualities.
func (s Set) Without(qualities ...Quality) Set {
	return slices.DeleteFunc(slices.Clone(s), Set(qualities).Has)
}

// InPeriod returns the qualities that bear on one period, which has no published blocks.
func (s Set) InPeriod() Set {
	return s.Without(Turns, Groups)
}

// OnDay returns the qualities that bear on a whole day, which has no tracks and no clock face.
func (s Set) OnDay() Set {
	return s.Without(Symmetry, Locks, Order, Crossings, Platforms)
}
