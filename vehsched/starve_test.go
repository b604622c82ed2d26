package vehsched

// Starved returns the options with far less work than a unit of Effort.
func Starved(o Options, work int64) Options {
	o.work = work
	return o
}
