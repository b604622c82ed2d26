package sheet

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// field is a column or a setting, by the name that is written for it.
type field string

const (
	lineField        field = "line"
	directionField   field = "direction"
	repetitionField  field = "repetition"
	orderField       field = "order"
	stopField        field = "stop"
	stopNameField    field = "stop name"
	runField         field = "run"
	runMaxField      field = "run max"
	runBackField     field = "run back"
	dwellField       field = "dwell"
	dwellMaxField    field = "dwell max"
	trackField       field = "track"
	passField        field = "pass"
	arrivalField     field = "arrival"
	departureField   field = "departure"
	departsBackField field = "departure back"
	frequencyField   field = "frequency"
	perHourField     field = "trips per hour"
	intervalField    field = "interval"
	nameField        field = "name"
	fleetField       field = "fleet"
	turnaroundField  field = "turnaround"
	spacingField     field = "spacing"
	oneWayField      field = "one way"
	emptyField       field = "empty"
	fromField        field = "from"
	toField          field = "to"
	headwayField     field = "headway"
	overtakingField  field = "overtaking"
	singleField      field = "single"
	latField         field = "lat"
	lonField         field = "lon"
	xField           field = "x"
	yField           field = "y"
	passengersField  field = "passengers"
	transferField    field = "min transfer"
	penaltyField     field = "change penalty"
	periodField      field = "period"
	unitField        field = "unit"
	descriptionField field = "description"
	settingField     field = "setting"
	valueField       field = "value"
	circulationField field = "circulation"
	vehiclesField    field = "vehicles"
	noteField        field = "note"
)

// otherNames lists what else people call each field, as keys: in English, then in German and Dutch.
var otherNames = map[field]string{
	lineField:        "lineid lineno linenumber route routeid routeno routenumber linie lijn",
	directionField:   "dir directionid richtung richting",
	repetitionField:  "trip",
	orderField:       "sequence seq stopsequence stoporder",
	stopField:        "stopid station stationid haltestelle halte",
	stopNameField:    "stationname",
	runField:         "minrun runtime runningtime minrunningtime traveltime journeytime triptime duration minutes fahrzeit rijtijd",
	runMaxField:      "maxrun maxruntime runtimemax maxrunningtime runningtimemax maxtraveltime traveltimemax",
	runBackField:     "runningtimeback returntime",
	dwellField:       "mindwell dwelltime haltezeit",
	dwellMaxField:    "maxdwell maxdwelltime dwelltimemax",
	trackField:       "trackid",
	passField:        "nonstop",
	arrivalField:     "arr arrivaltime arrives ankunft aankomst",
	departureField:   "dep departuretime departs abfahrt vertrek",
	departsBackField: "returndeparture",
	frequencyField:   "freq tripsperperiod frequenz frequentie",
	perHourField:     "perhour tripshour tripsh trainsperhour busesperhour departuresperhour frequencyperhour tph",
	intervalField:    "every takt",
	nameField:        "linename routename",
	fleetField:       "vehicletype",
	turnaroundField:  "turnaroundtime minturnaround turntime layover layovertime wendezeit keertijd",
	fromField:        "origin fromstop fromstation start leftstopid von van",
	toField:          "destination tostop tostation end rightstopid nach naar",
	headwayField:     "minheadway",
	singleField:      "singletrack",
	latField:         "latitude",
	lonField:         "longitude lng",
	passengersField:  "customers demand pax",
	transferField:    "transfer mintransfertime",
	unitField:        "unitseconds",
	settingField:     "settings",
	noteField:        "notes comment comments remark remarks",

	spacingField: "", oneWayField: "", emptyField: "", overtakingField: "", xField: "", yField: "", penaltyField: "",
	periodField: "", descriptionField: "", valueField: "", circulationField: "", vehiclesField: "",
}

// amountFields hold a duration or a rate, so that words such as "per day" in a title change their meaning.
var amountFields = []field{
	runField, runMaxField, runBackField, dwellField, dwellMaxField, turnaroundField, headwayField, transferField, penaltyField,
	periodField, intervalField, frequencyField,
}

var fieldsByKey = func() map[string]field {
	byKey := map[string]field{}
	for f, names := range otherNames {
		for _, key := range append(strings.Fields(names), table.Key(string(f))) {
			if byKey[key] = f; slices.Contains(amountFields, f) && f != frequencyField {
				byKey[key+"min"] = f // the least, or in minutes
			}
		}
	}
	return byKey
}()

// column is a cell of a header.
type column struct {
	field field // empty if the title is not known
	title string
	index int
	// style holds what the title says of its durations, and the decimal mark
	// that the column's cells show.
	style table.Style
	// unread is what the title of an amount says in brackets, if that is not understood.
	unread string
}

// unitSuffix matches the end of "run (min)", "dwell [m:ss]" and "run in seconds".
var unitSuffix = regexp.MustCompile(`(?i)\s*[(\[]([^()\[\]]*)[)\]]$|[\s_]+(?:in[\s_]+)?(s|sec|seconds|minutes|hours)$`)

var hourly = regexp.MustCompile(`(?:hour|(?:/|per )\s*(?:h|hr))$`)

func columnOf(title string, index int) column {
	c := column{field: fieldsByKey[table.Key(title)], title: title, index: index}
	match := unitSuffix.FindStringSubmatch(title)
	if match == nil {
		return c
	}
	base := fieldsByKey[table.Key(strings.TrimSuffix(title, match[0]))]
	suffix := strings.ToLower(strings.TrimSpace(match[1] + match[2]))
	unit, isUnit := table.UnitNamed(suffix)
	switch {
	case base == unitField:
	case base == frequencyField && hourly.MatchString(suffix):
		c.field = perHourField
	case base == frequencyField && isUnit && unit == time.Minute:
		c.field, c.style.Bare = intervalField, unit
	case isUnit:
		c.field, c.style.Bare = base, unit
	case suffix == "m:ss" || suffix == "mm:ss":
		c.field, c.style.Colon = base, time.Minute
	case strings.HasPrefix(suffix, "h:mm") || strings.HasPrefix(suffix, "hh:mm"):
		c.field, c.style.Colon = base, time.Hour
	case c.field == "":
		if c.field = base; slices.Contains(amountFields, base) && !strings.HasSuffix(suffix, "period") {
			c.unread = suffix
		}
	}
	return c
}

// kind is a kind of table.
type kind struct {
	name   string
	needs  [][]field // one of each
	allows []field
}

var (
	lineFields = []field{
		frequencyField, perHourField, intervalField, nameField, fleetField, turnaroundField, spacingField, oneWayField, emptyField, periodField,
	}
	callFields = append([]field{
		directionField, orderField, stopNameField, runField, runMaxField, dwellField, dwellMaxField, trackField, passField,
		arrivalField, departureField, circulationField,
	}, lineFields...)
	settingFields = []field{
		nameField, descriptionField, periodField, unitField, dwellField, dwellMaxField, turnaroundField, headwayField,
		overtakingField, spacingField, transferField, penaltyField,
	}

	circulationsKind = &kind{"circulations", [][]field{{circulationField}, {vehiclesField}}, nil}
	timetableKind    = &kind{"timetable", [][]field{{lineField}, {stopField, stopNameField}, {repetitionField}, {arrivalField, departureField}}, callFields}
	callsKind        = &kind{"calls", [][]field{{lineField, nameField}, {stopField, stopNameField}, {runField, arrivalField, departureField}}, callFields}
	linesKind        = &kind{
		"lines", [][]field{{fromField}, {toField}, {runField}},
		append([]field{lineField, runMaxField, runBackField, departureField, departsBackField}, lineFields...),
	}
	demandKind   = &kind{"demand", [][]field{{fromField}, {toField}, {passengersField}}, nil}
	tracksKind   = &kind{"tracks", [][]field{{fromField}, {toField}, {trackField, headwayField, overtakingField, singleField}}, nil}
	settingsKind = &kind{"settings", [][]field{{settingField}, {valueField}}, nil}
	stopsKind    = &kind{
		"stops", [][]field{{stopField}, {nameField, stopNameField, latField, turnaroundField, headwayField, transferField, xField}},
		[]field{lonField, yField},
	}
	// kinds are tried in this order.
	kinds = []*kind{circulationsKind, timetableKind, callsKind, linesKind, demandKind, tracksKind, settingsKind, stopsKind}
)
