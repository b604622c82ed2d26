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

// synonyms are the extended route types that say no more than a basic one.
var synonyms = map[int]int{
	900: 0, 400: 1, 401: 1, 402: 1, 500: 1, 600: 1, 100: railType, 700: busType, 1000: 4, 1200: 4,
	1701: 5, 1300: 6, 1400: 7, 800: 11, 405: 12,
}

// meaning is the same for route types that mean the same.
func meaning(routeType int) int {
	if basic, known := synonyms[routeType]; known {
		return basic
	}
	return routeType
}

// modeName returns "bus" for 3 and for every type that refines it.
func modeName(routeType int) string {
	if i := slices.IndexFunc(modes, func(m mode) bool { return m.has(routeType) }); i >= 0 {
		return modes[i].words[0]
	}
	return typeName(routeType)
}

func (m mode) has(routeType int) bool {
	routeType = meaning(routeType)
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
	number, notNumber := strconv.Atoi(wanted)
	return isWord && m.has(routeType) || notNumber == nil && meaning(number) == meaning(routeType) || wanted == typeName(routeType)
}
