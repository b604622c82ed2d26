package field

// Role is a column or a setting, by the name that is written for it.
type Role string

// The roles.
const (
	Line        Role = "line"
	Direction   Role = "direction"
	Repetition  Role = "repetition"
	Order       Role = "order"
	Stop        Role = "stop"
	StopName    Role = "stop name"
	Run         Role = "run"
	RunMax      Role = "run max"
	RunBack     Role = "run back"
	Dwell       Role = "dwell"
	DwellMax    Role = "dwell max"
	Track       Role = "track"
	Pass        Role = "pass"
	Arrival     Role = "arrival"
	Departure   Role = "departure"
	DepartsBack Role = "departure back"
	Frequency   Role = "frequency"
	PerHour     Role = "trips per hour"
	Interval    Role = "interval"
	Name        Role = "name"
	Fleet       Role = "fleet"
	Turnaround  Role = "turnaround"
	Spacing     Role = "spacing"
	OneWay      Role = "one way"
	Empty       Role = "empty"
	From        Role = "from"
	To          Role = "to"
	Headway     Role = "headway"
	Overtaking  Role = "overtaking"
	Single      Role = "single"
	Lat         Role = "lat"
	Lon         Role = "lon"
	X           Role = "x"
	Y           Role = "y"
	Passengers  Role = "passengers"
	Transfer    Role = "min transfer"
	Penalty     Role = "change penalty"
	Period      Role = "period"
	Unit        Role = "unit"
	Description Role = "description"
	Setting     Role = "setting"
	Value       Role = "value"
	Circulation Role = "circulation"
	Vehicles    Role = "vehicles"
	Note        Role = "note"
	Days        Role = "days"

	Block    Role = "block"
	Km       Role = "km"
	Metres   Role = "metres"
	EmptyRun Role = "empty run"
	Since    Role = "since"
	Until    Role = "until"
	// UsualRun is no column: it is a leg's time in a table of running times.
	UsualRun Role = "usual run"

	TurnaroundBack Role = "turnaround back"
	AfterForward   Role = "turn after forward"
	AfterBackward  Role = "turn after backward"
	MaxTurn        Role = "max turn"
	Clearance      Role = "clearance"
	Platforms      Role = "platforms"
	Symmetry       Role = "symmetry"
	Trips          Role = "trips"
	Wait           Role = "wait"
	WaitMax        Role = "wait max"
	FromDirection  Role = "from direction"
	ToDirection    Role = "to direction"
	AtLeast        Role = "at least"
	Only           Role = "only"
	Never          Role = "never"
	Activity       Role = "activity"
	FromCall       Role = "from call"
	FromEvent      Role = "from event"
	ToCall         Role = "to call"
	ToEvent        Role = "to event"
)

// The meaning of these depends on the other columns.
const (
	Time     Role = "time"
	Min      Role = "min"
	Max      Role = "max"
	Terminal Role = "terminal"
	StopList Role = "stops"
)

// Amounts hold a duration or a rate, so that words such as "per day" in a title change their meaning.
var Amounts = []Role{
	Run, RunMax, RunBack, Dwell, DwellMax, Turnaround, Headway, Transfer, Penalty,
	Period, Interval, Frequency, PerHour, TurnaroundBack, AfterForward, AfterBackward, MaxTurn, Wait, WaitMax, AtLeast,
	EmptyRun,
}

// Often each say how often a line runs.
var Often = []Role{Frequency, PerHour, Interval}

// Names returns the roles as titles.
func Names(fields []Role) []string {
	texts := make([]string, len(fields))
	for i, f := range fields {
		texts[i] = string(f)
	}
	return texts
}
