package gtfs

import (
	"slices"
	"strconv"
	"strings"
)

// The route types that the writer falls back on.
const (
	railType = 2
	busType  = 3
)

// mode is a basic route type with the extended ones that refine it.
type mode struct {
	words    []string // the first names the fleet
	basic    int
	hundreds []int // of the extended types
}

var modes = []mode{
	{[]string{"tram", "streetcar", "light rail"}, 0, []int{9}},
	{[]string{"metro", "subway", "underground"}, 1, []int{4, 5, 6}},
	{[]string{"rail", "train"}, railType, []int{1, 3}},
	{[]string{"bus", "coach"}, busType, []int{2, 7}},
	{[]string{"ferry", "boat"}, 4, []int{10, 12}},
	{[]string{"cable tram"}, 5, nil},
	{[]string{"aerial lift", "gondola"}, 6, []int{13}},
	{[]string{"funicular"}, 7, []int{14}},
	{[]string{"trolleybus"}, 11, []int{8}},
	{[]string{"monorail"}, 12, nil},
}

func (m mode) has(routeType int) bool {
	return routeType == m.basic || slices.Contains(m.hundreds, routeType/100)
}

// typeName returns "bus" for 3, and "bus 702" for an extended type.
func typeName(routeType int) string {
	number := strconv.Itoa(routeType)
	switch i := slices.IndexFunc(modes, func(m mode) bool { return m.has(routeType) }); {
	case i < 0:
		return "type " + number
	case modes[i].basic == routeType:
		return modes[i].words[0]
	default:
		return modes[i].words[0] + " " + number
	}
}

func modeNamed(word string) (mode, bool) {
	for _, m := range modes {
		if slices.Contains(m.words, strings.ToLower(word)) {
			return m, true
		}
	}
	return mode{}, false
}

// typeMatches reports whether a number names the route type, or a word its mode.
func typeMatches(wanted string, routeType int) bool {
	m, isWord := modeNamed(wanted)
	return isWord && m.has(routeType) || wanted == strconv.Itoa(routeType) || wanted == typeName(routeType)
}
