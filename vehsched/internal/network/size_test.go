package network_test

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Free spacing gives each pair of trips a constraint of its own, whatever joins them.
func TestManyFreeTripsAreRefusedBeforeTheyTakeGigabytes(t *testing.T) {
	for name, join := range map[string]func(*lineplan.LinePlan){
		"headway":  func(l *lineplan.LinePlan) { l.Defaults.Headway = 1 },
		"symmetry": func(l *lineplan.LinePlan) { l.Lines[0].Symmetry = new(0.0) },
		"connection": func(l *lineplan.LinePlan) {
			l.Connections = []lineplan.Connection{{Stop: "B", From: "1/forward", To: "1/backward", Wait: lineplan.Duration{Min: 2, Max: 3}}}
		},
		"interval": func(l *lineplan.LinePlan) {
			l.Intervals = []lineplan.Interval{{Stop: "A", Trips: []string{"1/forward"}, AtLeast: 1}}
		},
	} {
		for _, c := range []struct {
			frequency int
			spacing   lineplan.Spacing
			refused   bool
		}{{1200, lineplan.Free, true}, {400, lineplan.Free, false}, {1200, lineplan.Even, false}} {
			l := &lineplan.LinePlan{Period: 86400, Lines: []lineplan.Line{{
				ID: "1", Frequency: c.frequency, Spacing: c.spacing,
				Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 5, Max: 5}}},
			}}}
			join(l)
			if err := network.CheckSize(model.New(l)); (err != nil) != c.refused {
				t.Errorf("%s, %+v: the error is %v", name, c, err)
			}
		}
	}
}
