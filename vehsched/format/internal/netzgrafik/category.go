package netzgrafik

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// What the editor assumes when it opens a file whose categories lack the values.
const (
	usualTurnaround = 8 * minute
	usualHeadway    = 2 * minute
	freightHeadway  = 3 * minute
)

func (c *category) label() string {
	return cmp.Or(string(c.ShortName), string(c.Name), "category "+c.ID.String())
}

func (c *category) turnaround() seconds { return c.Turnaround.or(usualTurnaround) }
func (c *category) headway() seconds    { return c.Headway.or(c.usualHeadway()) }

func (c *category) nodeHeadway(pass bool) seconds {
	if pass {
		return c.PassHeadway.or(c.usualHeadway())
	}
	return c.StopHeadway.or(c.usualHeadway())
}

func (c *category) usualHeadway() seconds {
	if c.ShortName == "G" || c.ShortName == "GEX" {
		return freightHeadway
	}
	return usualHeadway
}

// trackUse is what runs on a track.
type trackUse struct {
	from, to   string
	headway    int      // the largest of its categories
	departures [2][]int // on the clock face, by direction
}

// addHeadways gives each track the headway of its categories. The file does
// not say how many rails there are, so where today's trains are closer than
// that, today's gap is the headway.
func (b *builder) addHeadways() {
	var lowered []string
	for _, use := range b.trackUses() {
		headway := min(use.headway, b.leastGap(use.departures[0]), b.leastGap(use.departures[1]))
		if headway < use.headway {
			lowered = append(lowered, use.from+"–"+use.to)
		}
		if headway > 0 {
			b.linePlan.Tracks = append(b.linePlan.Tracks, lineplan.Track{From: use.from, To: use.to, Headway: &headway})
		}
	}
	if lowered != nil {
		b.in.Notef("on %s today's trains are closer than their category's headway, so today's gap is the headway there (%s keeps it for the other trains): %s",
			words.Count(len(lowered), "track"), notice.Set("keep", "intervals"), words.List(lowered, mostExamples))
	}
}

func (b *builder) trackUses() []*trackUse {
	headways := map[string]int{}
	for _, c := range b.chains {
		headways[c.id] = b.units(c.category.headway())
	}
	var uses []*trackUse
	index := map[[2]string]*trackUse{}
	for _, trip := range b.in.Timetable {
		for i, next := range trip.Calls[1:] {
			key, direction := [2]string{trip.Calls[i].Stop, next.Stop}, 0
			if key[0] > key[1] {
				key, direction = [2]string{key[1], key[0]}, 1
			}
			if index[key] == nil {
				index[key] = &trackUse{from: key[0], to: key[1]}
				uses = append(uses, index[key])
			}
			use := index[key]
			use.headway = max(use.headway, headways[trip.Line])
			use.departures[direction] = append(use.departures[direction], model.Mod(*trip.Calls[i].Departure, b.linePlan.Period))
		}
	}
	return uses
}

func (b *builder) leastGap(departures []int) int {
	slices.Sort(departures)
	return source.LeastGap(departures, b.linePlan.Period)
}
