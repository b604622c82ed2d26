package lineplan

// Requirements name trips as "2/forward", which is all trips of a line in one
// direction, or as "2/forward/1", which is one of them. A name with a stop
// selects every departure, or every arrival, of those trips there. A time lies
// in a range if it does so after adding some whole number of periods.

// FixedTime asks that at least one selected departure, or arrival, lie in a
// range of the clock. It has one of the two.
type FixedTime struct {
	Trips     string    `json:"trips" read:"required"`
	Stop      string    `json:"stop" read:"required"`
	Arrival   *Duration `json:"arrival,omitempty"`
	Departure *Duration `json:"departure,omitempty"`
}

// Connection asks that, for at least one arrival of From and one departure of
// To, the time between them lie in Wait.
type Connection struct {
	Stop string   `json:"stop" read:"required"`
	From string   `json:"from" read:"required"`
	To   string   `json:"to" read:"required"`
	Wait Duration `json:"wait" read:"required"`
}

// Interval asks that any two selected departures be AtLeast apart, round the clock.
type Interval struct {
	Stop    string   `json:"stop" read:"required"`
	Trips   []string `json:"trips" read:"required"`
	AtLeast int      `json:"at_least" read:"required"`
}

// Turn asks that each trip of From turn into a trip of Only, or into none of
// Never. It has one of the two.
type Turn struct {
	From  string   `json:"from" read:"required"`
	Only  []string `json:"only,omitempty"`
	Never []string `json:"never,omitempty"`
}

// Activity asks that the time from one event to another lie in a range, for at
// least one trip of each name. It says what the other requirements cannot, such
// as a time between two arrivals, or at the second visit to a stop.
type Activity struct {
	Name string   `json:"name,omitempty"` // what messages call it
	From *Event   `json:"from,omitempty"` // absent means time 0 of the clock
	To   Event    `json:"to" read:"required"`
	Time Duration `json:"time" read:"required"`
}

// Event is the departure, or else the arrival, of some trips at one of their calls.
type Event struct {
	Trips   string `json:"trips" read:"required"`
	Call    int    `json:"call" read:"required"` // from 1
	Arrival bool   `json:"arrival,omitempty"`
}
