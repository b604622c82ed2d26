package advice

import (
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
)

// crossings has an item for each track on which Keep lets no trips meet, since it may be single.
func (a *adviser) crossings() obstacle {
	m := a.m
	bans := map[int][]model.Requirement{} // by track
	for _, r := range m.Requirements {
		if r.Kind == model.Activity && len(r.From) > 0 && m.Source.Activities[r.Entry].Name == today.CrossingName {
			track := m.Routes[r.From[0].Route].Legs[r.From[0].Event/2].Track
			bans[track] = append(bans[track], r)
		}
	}
	o := obstacle{kind: Crossings, items: slices.Sorted(maps.Keys(bans)), describe: a.describeCrossings}
	o.concede = func(tracks []int) problem {
		lifted := map[int]bool{}
		for _, track := range tracks {
			for _, r := range bans[track] {
				lifted[r.Entry] = true
			}
		}
		l := *m.Source
		l.Activities = nil
		for entry, activity := range m.Source.Activities {
			if !lifted[entry] {
				l.Activities = append(l.Activities, activity)
			}
		}
		return a.problemOf(&l, a.options.Near)
	}
	o.needs = func(s *model.Schedule) []int {
		broken := func(r model.Requirement) bool { return a.wait(r, s.Times) > r.Range.Max }
		return slices.DeleteFunc(slices.Clone(o.items), func(track int) bool { return !slices.ContainsFunc(bans[track], broken) })
	}
	return o
}

func (a *adviser) describeCrossings(way *Way, tracks []int, _ *model.Schedule) {
	way.Rows = &assume.Set{}
	var names []string
	for _, index := range tracks {
		track := a.m.Tracks[index]
		row := assume.Track{From: a.m.Stops[track.From].ID, To: a.m.Stops[track.To].ID, ID: track.ID, Single: new(false)}
		way.Rows.Tracks = append(way.Rows.Tracks, row)
		names = append(names, a.now.StopName(track.From)+" – "+a.now.StopName(track.To))
	}
	way.Text = "let trips meet on " + listed(names) + ", if that is double track"
}
