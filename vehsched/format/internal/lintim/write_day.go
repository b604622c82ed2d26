package lintim

import (
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// The files of the rolled-out day. Their times are seconds after midnight.
const (
	dayEventsFile     = "delay-management/Events-expanded.giv"
	dayActivitiesFile = "delay-management/Activities-expanded.giv"
	tripsFile         = "delay-management/Trips.giv"
	scheduleFile      = "vehicle-scheduling/Vehicle_Schedules.vs"

	tripColumns = "aperiodic-start-ID; periodic-start-ID; start-stop-id; start-time; aperiodic-end-ID; periodic-end-ID; end-stop-id; end-time; line-id"
)

// day is a plan that is rolled out.
type day struct {
	*export
	times   model.Times
	seconds int
	tours   []rollout.Tour
	runs    []rollout.Run
	firstID map[rollout.Run]int // the ID of each run's first event
}

func (e *export) writeDay(times model.Times, rounds []rollout.Round, options source.WriteOptions) error {
	from, until, err := options.Span()
	if err != nil {
		return err
	}
	d := day{export: e, times: times, seconds: int(e.Source.Unit() / time.Second), firstID: map[rollout.Run]int{}}
	units := func(t time.Duration) int { return model.CeilDiv(int(t/time.Second), d.seconds) }
	if d.tours, err = rollout.Day(e.Model, times, rounds, units(from), units(until)); err != nil {
		return err
	}
	id := 1
	for i := range d.tours {
		tour := &d.tours[i]
		// An empty run that is no line of the dataset lies in the empty trip between two others.
		tour.Runs = slices.DeleteFunc(tour.Runs, func(run rollout.Run) bool { return run.Trip >= len(e.onNetwork) })
		for _, run := range tour.Runs {
			d.runs, d.firstID[run] = append(d.runs, run), id
			id += len(times[run.Trip])
		}
	}
	d.writeEvents()
	d.writeTrips()
	return nil
}

func (d *day) time(run rollout.Run, event int) int {
	return (d.times[run.Trip][event] + run.Shift) * d.seconds
}

func (d *day) writeEvents() {
	passengers := d.passengers()
	d.write(dayEventsFile, "event-id; periodic-id; type; time; passengers; stop-id", func(row printer) {
		for _, run := range d.runs {
			for i, index := range d.onNetwork[run.Trip].Events {
				event := d.network.Events[index]
				row("%d; %d; %q; %d; %s; %s", d.firstID[run]+i, event.ID, event.Type, d.time(run, i), amount(passengers[index]), event.Stop)
			}
		}
	})
	d.write(dayActivitiesFile, "activity-id; periodic-id; type; tail-event-id; head-event-id; lower-bound; upper-bound; passengers", func(row printer) {
		id := 0
		for _, run := range d.runs {
			for i, a := range d.onNetwork[run.Trip].Activities {
				id++
				tail := d.firstID[run] + i
				row("%d; %d; %q; %d; %d; %d; %d; %s", id, a.ID, a.Type, tail, tail+1, a.Lower*d.seconds, a.Upper*d.seconds, amount(a.Weight))
			}
		}
	})
}

// ends returns the columns for a run's first and last event.
func (d *day) ends(run rollout.Run) (start, end string) {
	columns := func(i int) string {
		event := d.network.Events[d.onNetwork[run.Trip].Events[i]]
		return fmt.Sprintf("%d; %d; %s; %d", d.firstID[run]+i, event.ID, event.Stop, d.time(run, i))
	}
	return columns(0), columns(len(d.times[run.Trip]) - 1)
}

// writeTrips puts an empty trip of no line between two trips of a vehicle, as LinTim does.
func (d *day) writeTrips() {
	line := func(run rollout.Run) int { return d.lines[d.Trips[run.Trip].Route] }
	d.write(tripsFile, tripColumns, func(row printer) {
		for _, run := range d.runs {
			start, end := d.ends(run)
			row("%s; %s; %d", start, end, line(run))
		}
	})
	d.write(scheduleFile, "circulation-ID; vehicle-ID; trip-number of this vehicle; type; "+tripColumns, func(row printer) {
		for vehicle, tour := range d.tours {
			previous := ""
			for i, run := range tour.Runs {
				start, end := d.ends(run)
				if i > 0 {
					row("%d; %d; %d; EMPTY; %s; %s; -1", tour.Circulation+1, vehicle+1, 2*i, previous, start)
				}
				row("%d; %d; %d; TRIP; %s; %s; %d", tour.Circulation+1, vehicle+1, 2*i+1, start, end, line(run))
				previous = end
			}
		}
	})
}
