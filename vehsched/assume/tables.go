package assume

import "slices"

// Table describes a table for the files and editors that show it.
type Table struct {
	Name  string `json:"name"` // as in JSON
	Title string `json:"title"`
	About string `json:"about"` // what the table does
	// Period and Day say whether the table bears on a period, and on a whole day.
	Period  bool     `json:"period"`
	Day     bool     `json:"day"`
	Columns []Column `json:"columns"` // the last two are source and evidence
}

// Column describes a column of a table.
type Column struct {
	Name    string `json:"name"`    // as in JSON
	Heading string `json:"heading"` // with the unit
	Kind    Kind   `json:"kind"`
	// List has the names to choose from, and Choices the words of a column that takes no others.
	List     List     `json:"list,omitempty"`
	Choices  []string `json:"choices,omitempty"`
	Required bool     `json:"required,omitempty"`
	// Key marks the columns that say what a row is about. The others say what holds for it.
	Key bool `json:"key,omitempty"`

	least, most float64 // of a number
}

// Kind says what a cell holds.
type Kind string

// The kinds, with a cell of each.
const (
	Text         Kind = "text"    // Hub
	TextList     Kind = "texts"   // North, South
	Minutes      Kind = "minutes" // 2.5
	MinutesRange Kind = "range"   // 12..14
	Number       Kind = "number"  // 5.5
	Count        Kind = "count"   // 3
	Clock        Kind = "clock"   // 07:30
	YesNo        Kind = "yes_no"  // yes
	Remark       Kind = "remark"  // written, and never read
)

// List is a kind of names.
type List string

// The lists.
const (
	LineNames     List = "lines"
	StopNames     List = "stops"
	TerminalNames List = "terminals"
	PlaceNames    List = "places"   // terminals and depots
	ServiceNames  List = "services" // a period's lines by direction, or a day's routes
	TripNames     List = "trips"
	GroupNames    List = "groups" // a new one may be typed
	VehicleNames  List = "vehicles"
	DepotNames    List = "depots"
)

// Tables lists the tables in the order of a file.
func Tables() []Table {
	all := make([]Table, len(tables))
	for i, table := range tables {
		all[i] = *table
		all[i].Columns = slices.Clone(table.Columns)
	}
	return all
}

// These limits lie far beyond real values, and keep sums from overflowing.
const (
	mostMinutes = 14_400
	mostPercent = 1000
	mostKm      = 100_000
	mostCount   = 1_000_000
)

var tables = []*Table{
	turnaroundsTable, linesTable, emptyRunsTable, tracksTable, stopsTable, connectionsTable,
	turnsTable, editsTable, newLinesTable, vehiclesTable, depotsTable, capacitiesTable,
}

var turnaroundsTable = &Table{
	Name: "turnarounds", Title: "Turnarounds", Period: true, Day: true,
	About: "The least time from a trip's arrival until its vehicle leaves again. A blank line, stop or time means any. The row that names the most holds.",
	Columns: withOrigin(
		names("line", "Line", LineNames).key(),
		names("stop", "Stop", TerminalNames).key(),
		Column{Name: "from", Heading: "From (hh:mm)", Kind: Clock}.key(),
		Column{Name: "until", Heading: "Until (hh:mm)", Kind: Clock}.key(),
		minutes("minutes", "Turnaround (min)"),
		number("percent", "Share of the trip (%)", 0, mostPercent),
	),
}

var linesTable = &Table{
	Name: "lines", Title: "Lines", Period: true, Day: true,
	About: "Lines share vehicles only within their group. A frozen line keeps today's times, and no line moves further than its largest shift.",
	Columns: withOrigin(
		names("line", "Line", LineNames).key().required(),
		names("group", "Group", GroupNames),
		yesNo("frozen", "Frozen"),
		minutes("max_shift", "Largest shift (min)"),
		Column{Name: "vehicles", Heading: "Vehicles", Kind: TextList, List: VehicleNames},
		Column{Name: "depots", Heading: "Depots", Kind: TextList, List: DepotNames},
	),
}

var emptyRunsTable = &Table{
	Name: "empty_runs", Title: "Empty runs", Period: true, Day: true,
	About: "How long a vehicle needs between two terminals or depots without passengers. A row holds both ways, unless the way back has its own.",
	Columns: withOrigin(
		names("from", "From", PlaceNames).key().required(),
		names("to", "To", PlaceNames).key().required(),
		minutes("minutes", "Time (min)"),
		number("km", "Distance (km)", 0, mostKm),
		yesNo("allowed", "Allowed"),
	),
}

var tracksTable = &Table{
	Name: "tracks", Title: "Tracks", Period: true,
	About: "Where the track is single, how closely trips may follow, and where they may overtake. Stops that are not neighbours mean every track between them.",
	Columns: withOrigin(
		names("from", "From", StopNames).key().required(),
		names("to", "To", StopNames).key().required(),
		yesNo("single", "Single"),
		minutes("headway", "Headway (min)"),
		yesNo("overtaking", "Overtaking"),
		text("id", "Track ID").key(),
	),
}

var stopsTable = &Table{
	Name: "stops", Title: "Stops", Period: true,
	About: "How many vehicles may stand at a stop at once, how long a turn there may last, and how long passengers need to change.",
	Columns: withOrigin(
		names("stop", "Stop", StopNames).key().required(),
		count("platforms", "Platforms", 0),
		minutes("max_turn", "Longest turn (min)"),
		minutes("min_transfer", "Least transfer (min)"),
	),
}

var connectionsTable = &Table{
	Name: "connections", Title: "Connections", Period: true, Day: true,
	About: "Changes that passengers must be able to make, with the least and the longest wait. Set Keep to no to give one up.",
	Columns: withOrigin(
		names("stop", "Stop", StopNames).key().required(),
		names("from", "From", ServiceNames).key().required(),
		names("to", "To", ServiceNames).key().required(),
		minutes("least", "Least wait (min)"),
		minutes("most", "Longest wait (min)"),
		yesNo("keep", "Keep"),
	),
}

var turnsTable = &Table{
	Name: "turns", Title: "Turns", Period: true, Day: true,
	About: "Two trips that one vehicle must run in a row. Set Keep to no to forbid that turn instead.",
	Columns: withOrigin(
		names("from", "From", TripNames).key().required(),
		names("to", "To", TripNames).key().required(),
		yesNo("keep", "Keep"),
	),
}

var editsTable = &Table{
	Name: "edits", Title: "Edits", Period: true,
	About: "What if a line ran at another frequency, took more or fewer minutes each way, or did not run? An edited line is free of today's times.",
	Columns: withOrigin(
		names("line", "Line", LineNames).key().required(),
		count("frequency", "Frequency (trips a period)", 1),
		Column{Name: "minutes", Heading: "Added running time (min)", Kind: Minutes, least: -mostMinutes, most: mostMinutes},
		yesNo("drop", "Drop"),
	),
}

var newLineColumns = []Column{
	text("id", "Line").key().required(),
	text("name", "Name"),
	count("frequency", "Frequency (trips a period)", 1),
	names("fleet", "Group", GroupNames),
	minutes("turnaround", "Turnaround (min)"),
	{Name: "spacing", Heading: "Spacing", Kind: Text, Choices: []string{"even", "free"}},
	yesNo("one_way", "One way"),
	yesNo("empty", "Empty"),
	minutes("symmetry", "Symmetry (min)"),
}

var callColumns = []Column{
	names("stop", "Stop", StopNames).required(),
	{Name: "run", Heading: "Run (min)", Kind: MinutesRange, most: mostMinutes},
	{Name: "dwell", Heading: "Dwell (min)", Kind: MinutesRange, most: mostMinutes},
	yesNo("pass", "Pass"),
	text("track", "Track ID"),
}

var directionColumn = Column{Name: "direction", Heading: "Direction", Kind: Text, Choices: []string{"forward", "backward"}}

// newLinesTable has a row for each call, whereas JSON nests the calls in their line.
var newLinesTable = &Table{
	Name: "new_lines", Title: "New lines", Period: true,
	About:   "Lines to fit into today's timetable, with a row for each stop in order. Run is the time from the stop before, such as 12 or 12..14; if blank, it is today's.",
	Columns: withOrigin(slices.Concat(newLineColumns[:1], callColumns, []Column{directionColumn}, newLineColumns[1:])...),
}

var vehiclesTable = &Table{
	Name: "vehicles", Title: "Vehicles", Day: true,
	About: "The types of vehicle. Cost decides between plans with equally many. A vehicle starts the day with its full range, and charges in its depot.",
	Columns: withOrigin(
		text("id", "Vehicle").key().required(),
		number("cost", "Cost", 0, mostCount),
		number("range_km", "Range (km)", 0, mostKm),
		number("charge_km_per_hour", "Charging (km per hour)", 0, mostKm),
		number("max_hours", "Longest time out (hours)", 0, mostMinutes/60),
	),
}

var depotsTable = &Table{
	Name: "depots", Title: "Depots", Day: true,
	About: "Where vehicles start and end their day. Runs to a depot are estimated from its position, unless Empty runs has them.",
	Columns: withOrigin(
		text("id", "Depot").key().required(),
		number("lat", "Latitude (degrees)", -90, 90),
		number("lon", "Longitude (degrees)", -180, 180),
	),
}

var capacitiesTable = &Table{
	Name: "capacities", Title: "Capacities", Day: true,
	About: "The most vehicles in a depot, of a type, or of a type in a depot.",
	Columns: withOrigin(
		names("depot", "Depot", DepotNames).key(),
		names("vehicle", "Vehicle", VehicleNames).key(),
		count("count", "Count (vehicles)", 0).required(),
	),
}

func withOrigin(columns ...Column) []Column {
	return append(columns, Column{Name: "source", Heading: "Source", Kind: Remark}, Column{Name: "evidence", Heading: "Evidence", Kind: Remark})
}

func text(name, heading string) Column {
	return Column{Name: name, Heading: heading, Kind: Text}
}

func names(name, heading string, list List) Column {
	return Column{Name: name, Heading: heading, Kind: Text, List: list}
}

func yesNo(name, heading string) Column {
	return Column{Name: name, Heading: heading, Kind: YesNo}
}

func minutes(name, heading string) Column {
	return Column{Name: name, Heading: heading, Kind: Minutes, most: mostMinutes}
}

func number(name, heading string, least, most float64) Column {
	return Column{Name: name, Heading: heading, Kind: Number, least: least, most: most}
}

func count(name, heading string, least float64) Column {
	return Column{Name: name, Heading: heading, Kind: Count, least: least, most: mostCount}
}

func (c Column) key() Column {
	c.Key = true
	return c
}

func (c Column) required() Column {
	c.Required = true
	return c
}

func tableNamed(name string) *Table {
	for _, table := range tables {
		if table.Name == name {
			return table
		}
	}
	return nil
}

func tableNames() []string {
	all := make([]string, len(tables))
	for i, table := range tables {
		all[i] = table.Name
	}
	return all
}
