package pesp

// Network is a periodic event-activity network. Its events are 0 to Events-1.
type Network struct {
	Period     int
	Events     int
	Activities []Activity
}

// Activity asks that the time from one event to another, plus some multiple of
// the period, lie in [Lower, Upper]. Its slack is the least such time minus Lower.
type Activity struct {
	From, To     int
	Lower, Upper int
	Weight       float64
}
