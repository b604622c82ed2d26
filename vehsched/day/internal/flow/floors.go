package flow

import "slices"

// Neighbours is how many places in a row are looked at as one. It pays to number near places alike.
const Neighbours = 16

// floors is a table, by slice of the day and place, of seconds that no price up to
// then is below. It spares looking up most places, and stays true as prices rise.
type floors struct {
	ofPlace, ofGroup []int32
	start            moment
	sliceBits, reads int
	groupRuns        [][]int32 // by place: the shortest empty run to it from each group of neighbours
}

const daySlices = 128

// slice may take an early moment for the first slice, whose prices are no higher.
func (f *floors) slice(at moment) int { return int(max(at-f.start, 0) >> f.sliceBits) }

// refreshFloors makes the table anew when it has been read about as often as that costs.
func (a *assignment) refreshFloors() {
	const entriesPerRead = 200
	f, places := &a.floors, len(a.placeLines)
	groups := (places + Neighbours - 1) / Neighbours
	if f.reads++; f.ofPlace == nil {
		f.ofPlace, f.ofGroup, f.groupRuns = make([]int32, daySlices*places), make([]int32, daySlices*groups), make([][]int32, places)
		f.start = a.takers[a.seekers[0].job].at
		for f.slice(a.takers[a.seekers[len(a.seekers)-1].job].at) >= daySlices {
			f.sliceBits++
		}
	} else if f.reads*entriesPerRead < len(a.nodes)+len(f.ofPlace) {
		return
	}
	f.reads = 0
	for place, line := range a.placeLines {
		floor, passed := int32(Never), 0
		for slice := range daySlices {
			for ; passed < len(line.nodes) && f.slice(line.moments[passed]) <= slice; passed++ {
				floor = int32(min(a.nodes[line.nodes[passed]].price/a.perSecond, Never-1))
			}
			f.ofPlace[slice*places+place] = floor
			if least := &f.ofGroup[slice*groups+place/Neighbours]; place%Neighbours == 0 || floor < *least {
				*least = floor
			}
		}
	}
}

func (f *floors) runsFromGroups(place int32, runs []int32) []int32 {
	if f.groupRuns[place] == nil {
		for group := range slices.Chunk(runs, Neighbours) {
			f.groupRuns[place] = append(f.groupRuns[place], slices.Min(group))
		}
	}
	return f.groupRuns[place]
}
