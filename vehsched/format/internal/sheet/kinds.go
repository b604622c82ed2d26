package sheet

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// kind is a kind of table.
type kind struct {
	name   string
	needs  [][]field // one of each
	allows []field
	bars   []field
}

var (
	lineFields = []field{
		frequencyField, perHourField, intervalField, nameField, fleetField, turnaroundField, maxTurnField, spacingField, oneWayField, emptyField,
		afterForwardField, afterBackwardField,
		symmetryField, periodField, daysField,
	}
	callFields = append([]field{
		lineField, directionField, orderField, stopNameField, runField, runMaxField, runBackField, dwellField, dwellMaxField, trackField, passField,
		arrivalField, departureField, circulationField, blockField,
	}, lineFields...)
	settingFields = []field{
		nameField, descriptionField, periodField, unitField, dwellField, dwellMaxField, turnaroundField, maxTurnField, headwayField,
		overtakingField, spacingField, transferField, penaltyField, intervalField, perHourField, frequencyField,
	}
	stopOrName, clockFields = []field{stopField, stopNameField}, []field{arrivalField, departureField, timeField}

	circulationsKind = &kind{name: "circulations", needs: [][]field{{circulationField}, {vehiclesField}}}
	timetableKind    = &kind{name: "timetable", needs: [][]field{stopOrName, {repetitionField}, clockFields}, allows: callFields}
	callsKind        = &kind{name: "calls", needs: [][]field{stopOrName, {runField, arrivalField, departureField, timeField}}, allows: callFields}
	linesKind        = &kind{
		name: "lines or trips", needs: [][]field{{fromField}, {toField}, {runField, arrivalField, departureField}},
		allows: append([]field{
			lineField, directionField, repetitionField, runMaxField, runBackField, departureField, departsBackField, turnaroundBackField,
			dwellField, dwellMaxField, stopListField, blockField, kmField, metresField, sinceField, untilField,
		}, lineFields...),
	}
	emptyRunsKind = &kind{name: "empty runs", needs: [][]field{{fromField}, {toField}, {emptyRunField}}, allows: []field{kmField, metresField, sinceField, untilField}}
	demandKind    = &kind{name: "demand", needs: [][]field{{fromField}, {toField}, {passengersField}}}
	tracksKind    = &kind{name: "tracks", needs: [][]field{{fromField}, {toField}, {trackField, headwayField, overtakingField, singleField}}}
	settingsKind  = &kind{name: "settings", needs: [][]field{{settingField}, {valueField}}}
	stopsKind     = &kind{
		name: "stops", allows: []field{lonField, yField}, bars: []field{lineField},
		needs: [][]field{{stopField}, {nameField, stopNameField, latField, turnaroundField, headwayField, transferField, xField, platformsField, maxTurnField}},
	}

	fixedTimesKind = &kind{
		name: "fixed times", needs: [][]field{{tripsField}, {stopField}, {arrivalField, departureField}},
		allows: []field{directionField, repetitionField}, bars: []field{lineField},
	}
	connectionsKind = &kind{
		name: "connections", needs: [][]field{{stopField}, {fromField}, {toField}, {waitField, waitMaxField}},
		allows: []field{fromDirectionField, toDirectionField}, bars: []field{lineField},
	}
	intervalsKind  = &kind{name: "intervals", needs: [][]field{{stopField}, {tripsField}, {atLeastField}}}
	turnsKind      = &kind{name: "turns", needs: [][]field{{fromField}, {onlyField, neverField}}}
	activitiesKind = &kind{
		name: "activities", needs: [][]field{{toField}, {toCallField}, {timeField}},
		allows: []field{activityField, nameField, fromField, fromCallField, fromEventField, toEventField},
	}
	requirementKinds = []*kind{activitiesKind, connectionsKind, intervalsKind, turnsKind, fixedTimesKind}

	// kinds are tried in this order.
	kinds = slices.Concat([]*kind{circulationsKind}, requirementKinds,
		[]*kind{timetableKind, callsKind, linesKind, emptyRunsKind, demandKind, tracksKind, settingsKind, stopsKind})

	// looseKind is rows under no header of those kinds. A layout may still make sense of them.
	looseKind = &kind{name: "unknown columns"}
	// propertiesKind gives values to lines that other tables describe.
	propertiesKind = &kind{name: "lines' properties", needs: [][]field{{lineField}}, allows: lineFields}
)

func (k *kind) fields() []field { return slices.Concat(append(slices.Clone(k.needs), k.allows)...) }

// isMetBy reports whether titles have a column for each of the kind's needs.
func (k *kind) isMetBy(t titles) bool {
	return !slices.ContainsFunc(k.needs, func(need []field) bool { return !t.has(need...) })
}

// kind returns the kind of table that the titles head, or nil.
func (t titles) kind() *kind {
	for _, k := range kinds {
		if k.isMetBy(t) && !t.has(k.bars...) && !t.belie(k) {
			return k
		}
	}
	return nil
}

// belie tells the headers that meet a kind's needs by chance.
func (t titles) belie(k *kind) bool {
	switch k {
	case callsKind, timetableKind:
		repeats := func(f field) bool { return t.has(f) && t[slices.Index(t, t.find(f))+1:].has(f) }
		inRows := t.has(fromField) && t.has(toField) && (!t.has(lineField, nameField) || t.find(stopOrName...).likely)
		return inRows || repeats(departureField) || repeats(repetitionField) || repeats(stopField) && t.find(stopField).likely || repeats(timeField) && !t.has(runField) // a printed timetable
	case linesKind:
		return !t.has(runField) && (!t.has(departureField) || !t.has(arrivalField, lineField) && t.has(passengersField))
	case tracksKind:
		return t.has(lineField) && !t.has(trackField, overtakingField, singleField) // lines with their intervals
	}
	return false
}

func (k *kind) holdsLines() bool { return k == linesKind || k == callsKind || k == timetableKind }

// maxRows refuses early what the line plan's own limits would refuse in the end.
func (k *kind) maxRows() int {
	if k == demandKind || k == looseKind {
		return lineplan.MaxFlows
	}
	return lineplan.MaxEvents/2 + lineplan.MaxTrips // a trip has two events for each call but one
}
