package view

import (
	"cmp"
	"slices"
)

// paletteSize is the length of the palette in assets/script/colour.js.
const paletteSize = 9

func (d *Data) addColours() {
	lineRoutes := make([][]int, len(d.Lines))
	for i, line := range d.Lines {
		lineRoutes[i] = line.Routes
	}
	for i, colour := range d.colours(lineRoutes) {
		d.Lines[i].Colour = colour
	}
	d.colourCirculations()
}

func (d *Data) colourCirculations() {
	circulationRoutes := make([][]int, len(d.Circulations))
	for _, trip := range d.Trips {
		circulationRoutes[trip.Circulation] = append(circulationRoutes[trip.Circulation], trip.Route)
	}
	for i, colour := range d.colours(circulationRoutes) {
		d.Circulations[i].Colour = colour
	}
}

// colours gives each group of routes the colour that is rarest at its stops, and
// of those the rarest overall. So colours repeat only when they must, and far apart.
func (d *Data) colours(groups [][]int) []int {
	atStop := make([][paletteSize]int, len(d.Stops))
	var overall [paletteSize]int
	colours := make([]int, len(groups))
	for group, routes := range groups {
		stops := d.stopsOf(routes)
		var clashes [paletteSize]int
		for _, stop := range stops {
			for colour, uses := range atStop[stop] {
				clashes[colour] += uses
			}
		}
		best := 0
		for colour := range paletteSize {
			if cmp.Or(clashes[colour]-clashes[best], overall[colour]-overall[best]) < 0 {
				best = colour
			}
		}
		for _, stop := range stops {
			atStop[stop][best]++
		}
		overall[best]++
		colours[group] = best
	}
	return colours
}

func (d *Data) stopsOf(routes []int) []int {
	var stops []int
	for _, route := range routes {
		stops = append(stops, d.Routes[route].Stops...)
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}
