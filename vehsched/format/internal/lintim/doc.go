// Package lintim reads and writes the datasets of LinTim, the framework for
// public transport planning in which the method behind this module was published.
//
// In a dataset that is made from another format, edges and events are numbered anew, and
// unused stops fill small gaps in the numbers, which LinTim's demand needs. Lines cost what
// those of LinTim's pools do. The passengers of an activity are those of the shortest routes
// at the lower bounds, and a plan's turns are turnaround activities.
package lintim

import (
	"path"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// TimetableName is the name of the periodic timetable's file.
const TimetableName = "Timetable-periodic.tim"

// The usual places of a dataset's files.
const (
	configFile      = "basis/Config.cnf"
	stopsFile       = "basis/Stop.giv"
	coordinatesFile = "basis/Stop.giv.geo"
	edgesFile       = "basis/Edge.giv"
	headwaysFile    = "basis/Headway.giv"
	limitsFile      = "basis/Station-Limits.giv"
	demandFile      = "basis/OD.giv"
	poolFile        = "basis/Pool.giv"
	costsFile       = "basis/Pool-Cost.giv"
	conceptFile     = "line-planning/Line-Concept.lin"
	namesFile       = "line-planning/Line-Names.lin"
	eventsFile      = "timetabling/Events-periodic.giv"
	activitiesFile  = "timetabling/Activities-periodic.giv"
	bufferedFile    = "timetabling/Activities-periodic-buffered.giv"
	fixedTimesFile  = "timetabling/Fixed-Timetable-periodic.tim"
	timetableFile   = "timetabling/" + TimetableName
	// originalFile is our own, and holds what LinTim's files have no room for.
	originalFile = "basis/taktfleet-lineplan.json"
)

// Recognises reports whether place holds a dataset, or is the basis folder of one.
func Recognises(place *source.Place) bool {
	_, found := rootOf(place)
	return found
}

func rootOf(place *source.Place) (root string, found bool) {
	if basis, ok := place.Find("basis"); ok {
		return path.Dir(basis), true
	}
	if config, ok := place.Find(path.Base(configFile)); ok {
		return path.Join(path.Dir(config), ".."), true
	}
	return "", false
}
