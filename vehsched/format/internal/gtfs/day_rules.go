package gtfs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

const roadSpeed = 20 // km/h, for an empty bus

func (d *Day) addRules() (err error) {
	options := d.feed.options
	if d.Service.Turnaround, err = source.ParseTurnaround(options.Turnaround); err != nil {
		return err
	}
	if options.EmptyRuns != "" {
		runs, err := sheet.ReadEmptyRuns(d.feed.ctx, options, &d.Log)
		if err != nil {
			return err
		}
		if err := source.AddEmptyRuns(d.Service, runs, &d.Log); err != nil {
			return err
		}
	}
	return d.setSpeeds(options.EmptySpeed)
}

func (d *Day) setSpeeds(text string) error {
	s := d.Service
	speed, err := source.ParseSpeed(cmp.Or(text, fmt.Sprint(roadSpeed)))
	if err != nil {
		return err
	}
	for i := range s.Fleets {
		s.Fleets[i].EmptySpeed = speed
	}
	for r, at := range d.routeAt {
		if mode := modeName(r.Type); text == "" && mode != "bus" && mode != "trolleybus" {
			s.Fleets[s.Routes[at].Fleet].EmptySpeed = 0
		}
	}
	unplaced := map[string]bool{}
	for _, t := range s.Trips {
		for _, stop := range []int{t.Origin(), t.Destination()} {
			if !s.Stops[stop].Placed && s.Fleets[s.Routes[t.Route].Fleet].EmptySpeed > 0 {
				unplaced[s.Stops[stop].Name] = true
			}
		}
	}
	if len(unplaced) > 0 {
		d.Warnf("no empty run can be estimated for %s without a position: %s",
			words.Count(len(unplaced), "terminal"), words.List(slices.Sorted(maps.Keys(unplaced)), mostExamples))
	}
	return nil
}
