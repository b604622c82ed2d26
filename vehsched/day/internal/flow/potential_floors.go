package flow

import "slices"

// Neighbours is how many places in a row are looked at as one. It pays to number near places alike.
const Neighbours = 16

// daySlices is into how many equal spans of time a day is cut.
const daySlices = 128

// potentialFloors bounds the potentials of the time lines from below, in seconds, so that
// pricing need not search every line for its node.
//
// Flow goes back along a time line for nothing, and no reduced cost is negative. So an
// earlier node has at least the potential of a later one, and the last node of a slice of
// the day bounds all up to it. Potentials only rise, so a floor that is out of date is still a floor.
type potentialFloors struct {
	// These have a row for each slice. An entry is Never where there is no supply yet.
	ofPlace, ofGroup []int32
	places, groups   int

	start     moment
	sliceBits int // a slice is 2 to this power of moments
	reads     int // since the floors were computed

	groupRuns [][]int32 // by place: the shortest empty run to it from each group of neighbours
}

// sliceOf takes a moment before the start for one of the first slice, whose floors hold for it too.
func (f *potentialFloors) sliceOf(at moment) int { return int(max(at-f.start, 0) >> f.sliceBits) }

// until returns the floors of the supplies up to a moment, by group and by place.
func (f *potentialFloors) until(at moment) (ofGroup, ofPlace []int32) { return f.rows(f.sliceOf(at)) }

func (f *potentialFloors) rows(slice int) (ofGroup, ofPlace []int32) {
	return f.ofGroup[slice*f.groups:][:f.groups], f.ofPlace[slice*f.places:][:f.places]
}

// newFloors makes room for the floors of a day whose demands lie from one moment to another.
func newFloors(places int, first, last moment) potentialFloors {
	groups := (places + Neighbours - 1) / Neighbours
	f := potentialFloors{
		ofPlace: make([]int32, daySlices*places), ofGroup: make([]int32, daySlices*groups),
		places: places, groups: groups, start: first, groupRuns: make([][]int32, places),
	}
	for f.sliceOf(last) >= daySlices {
		f.sliceBits++
	}
	return f
}

// refreshFloors computes the floors anew once reading them has cost about as much as that does.
func (a *assignment) refreshFloors() {
	const entriesPerRead = 200
	f := &a.floors
	f.reads++
	if f.ofPlace == nil {
		first := a.demandNodes[0].job
		last := a.demandNodes[len(a.demandNodes)-1].job
		*f = newFloors(len(a.placeLines), a.demands[first].at, a.demands[last].at)
	} else if f.reads*entriesPerRead < len(a.nodes)+len(f.ofPlace) {
		return
	}
	f.reads = 0
	for place, line := range a.placeLines {
		floor := int32(Never)
		passed := 0
		for slice := range daySlices {
			for passed < len(line.nodes) && f.sliceOf(line.moments[passed]) <= slice {
				floor = int32(min(a.nodes[line.nodes[passed]].potential/a.perSecond, Never-1))
				passed++
			}
			ofGroup, ofPlace := f.rows(slice)
			ofPlace[place] = floor
			startsGroup := place%Neighbours == 0
			if startsGroup || floor < ofGroup[place/Neighbours] {
				ofGroup[place/Neighbours] = floor
			}
		}
	}
}

// runsFromGroups is given the empty runs to a place, and returns the shortest from each group.
func (f *potentialFloors) runsFromGroups(place int32, runs []int32) []int32 {
	if f.groupRuns[place] == nil {
		for group := range slices.Chunk(runs, Neighbours) {
			f.groupRuns[place] = append(f.groupRuns[place], slices.Min(group))
		}
	}
	return f.groupRuns[place]
}
