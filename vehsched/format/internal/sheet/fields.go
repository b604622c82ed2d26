package sheet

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
	daysField        field = "days"

	blockField    field = "block"
	kmField       field = "km"
	metresField   field = "metres"
	emptyRunField field = "empty run"
	sinceField    field = "since"
	untilField    field = "until"
	// usualRunField is no column: it is a leg's time in a table of running times.
	usualRunField field = "usual run"

	turnaroundBackField field = "turnaround back"
	afterForwardField   field = "turn after forward"
	afterBackwardField  field = "turn after backward"
	maxTurnField        field = "max turn"
	clearanceField      field = "clearance"
	platformsField      field = "platforms"
	symmetryField       field = "symmetry"
	tripsField          field = "trips"
	waitField           field = "wait"
	waitMaxField        field = "wait max"
	fromDirectionField  field = "from direction"
	toDirectionField    field = "to direction"
	atLeastField        field = "at least"
	onlyField           field = "only"
	neverField          field = "never"
	activityField       field = "activity"
	fromCallField       field = "from call"
	fromEventField      field = "from event"
	toCallField         field = "to call"
	toEventField        field = "to event"

	// The meaning of these depends on the other columns.
	timeField     field = "time"
	minField      field = "min"
	maxField      field = "max"
	terminalField field = "terminal"
	stopListField field = "stops"
)

// amountFields hold a duration or a rate, so that words such as "per day" in a title change their meaning.
var amountFields = []field{
	runField, runMaxField, runBackField, dwellField, dwellMaxField, turnaroundField, headwayField, transferField, penaltyField,
	periodField, intervalField, frequencyField, perHourField, turnaroundBackField, afterForwardField, afterBackwardField, maxTurnField, waitField, waitMaxField, atLeastField,
	emptyRunField,
}

// oftenFields each say how often a line runs.
var oftenFields = []field{frequencyField, perHourField, intervalField}

func names(fields []field) []string {
	texts := make([]string, len(fields))
	for i, f := range fields {
		texts[i] = string(f)
	}
	return texts
}
