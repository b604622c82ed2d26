package network

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// maxMeetings bounds the pairs of trips that a headway keeps apart. The Dutch
// national network has about 4,000.
const maxMeetings = 3_000_000

// CheckSize fails, without building it, if a model's network would be too large.
func CheckSize(m *model.Model) error {
	// A route whose repetitions map onto each other counts once.
	onWay, atStop := make([]int, 2*len(m.Tracks)), make([]int, len(m.Stops))
	meetings := 0
	for _, route := range m.Routes {
		uses := route.Frequency
		if route.Even && m.Period%route.Frequency == 0 {
			uses = 1
		}
		add := func(count *int) {
			meetings += uses * *count
			if !route.Even {
				meetings += uses * (uses - 1) / 2
			}
			*count += uses
		}
		for _, leg := range route.Legs {
			if m.Tracks[leg.Track].Separates() {
				add(&onWay[m.Way(leg)])
			}
			if m.Stops[leg.From].Headway > 0 {
				add(&atStop[leg.From])
			}
		}
	}
	if meetings > maxMeetings {
		return fmt.Errorf("the headways join %d pairs of trips, and the limit is %d: set headways only on the tracks and stops that need them, or space the lines evenly",
			meetings, maxMeetings)
	}
	return nil
}
