package lintim

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// readRequirements takes the network's activities, and then the headways of edges.
func (d *dataset) readRequirements(ctx context.Context) error {
	if d.network != nil {
		if err := d.network.AddRequirements(d.Input, d.options.LinTimHeadways != "off"); err != nil {
			return fmt.Errorf("%s: %w", d.layout().Activities, err)
		}
	}
	return d.readHeadways(ctx)
}

// readHeadways follows the setting from which LinTim builds its network, unless
// that has its headways already. ean_model_headway only records what was built last.
func (d *dataset) readHeadways(ctx context.Context) error {
	name, setting := d.file("default_headways_file", headwaysFile), d.config.Text(headwayTarget, noHeadways)
	asked := !strings.EqualFold(setting, noHeadways)
	switch option := d.options.LinTimHeadways; {
	case option == "off":
		d.Notef("Headways do not apply, as %s is off.", notice.Set("lintim-headways"))
	case option == "on":
		d.Notef("The headways of %s apply, as %s is on.", name, notice.Set("lintim-headways"))
		return d.applyHeadways(ctx, name)
	case option != "":
		return notice.Errorf("%s is %q, and must be on or off", notice.Set("lintim-headways"), option)
	case d.network != nil && d.network.Has(ean.Headway):
		if d.Has(name) {
			d.Notef("The network's headway activities apply in place of %s; add that with %s.", name, notice.Set("lintim-headways", "on"))
		}
	case asked && d.Has(name):
		d.Notef("The headways of %s apply, as %s is %s.", name, headwayTarget, setting)
		return d.applyHeadways(ctx, name)
	case asked:
		d.Warnf("no headways apply: %s is %s, but %s is missing", headwayTarget, setting, name)
	case d.Has(name):
		d.Notef("The headways of %s do not apply, as %s is %s; apply them with %s.",
			name, headwayTarget, noHeadways, notice.Set("lintim-headways", "on"))
	default:
		d.Notef("No headways apply: the dataset has none.")
	}
	return nil
}

func (d *dataset) applyHeadways(ctx context.Context, name string) error {
	err := d.Records(ctx, name, []string{"edge-id", "headway"}, func(r *ean.Record) { d.edgeIn(r, 0).headway = new(r.Int(1)) })
	if err != nil {
		return err
	}
	names, ofNetwork := map[*edge]string{}, d.LinePlan.Tracks
	d.LinePlan.Tracks = nil
	for _, parallel := range d.usedEdges() {
		first, last := parallel[0], parallel[len(parallel)-1]
		opposite := len(parallel) == 2 && d.directed() && first.left == last.right && sameHeadway(first, last)
		if len(parallel) == 1 || opposite {
			d.LinePlan.Tracks = append(d.LinePlan.Tracks, lineplan.Track{From: first.left, To: first.right, Headway: first.headway})
			continue
		}
		for _, e := range parallel {
			names[e] = strconv.Itoa(e.id)
			d.LinePlan.Tracks = append(d.LinePlan.Tracks, lineplan.Track{ID: names[e], From: e.left, To: e.right, Headway: e.headway})
		}
	}
	keepHeadways(d.LinePlan, ofNetwork)
	for _, line := range d.LinePlan.Lines {
		for i, e := range d.routes[line.ID] {
			if line.Forward[i+1].Track = names[e]; len(line.Backward) > 0 {
				line.Backward[len(line.Backward)-1-i].Track = names[e]
			}
		}
	}
	return nil
}

// keepHeadways makes the tracks as strict as the given ones between the same stops.
func keepHeadways(linePlan *lineplan.LinePlan, given []lineplan.Track) {
	between := map[[2]string]lineplan.Track{}
	for _, track := range given {
		between[[2]string{track.From, track.To}], between[[2]string{track.To, track.From}] = track, track
	}
	for i := range linePlan.Tracks {
		track := &linePlan.Tracks[i]
		if other, known := between[[2]string{track.From, track.To}]; known {
			if track.Overtaking = other.Overtaking; track.Headway == nil || *track.Headway < *other.Headway {
				track.Headway = other.Headway
			}
		}
	}
}

func sameHeadway(a, b *edge) bool {
	return a.headway == b.headway || a.headway != nil && b.headway != nil && *a.headway == *b.headway
}

// usedEdges groups the edges that lines run on by the two stops that they join.
func (d *dataset) usedEdges() [][]*edge {
	var groups [][]*edge
	index := map[[2]string]int{}
	for _, line := range d.LinePlan.Lines {
		for _, e := range d.routes[line.ID] {
			ends := [2]string{min(e.left, e.right), max(e.left, e.right)}
			if i, known := index[ends]; !known {
				index[ends], groups = len(groups), append(groups, []*edge{e})
			} else if !slices.Contains(groups[i], e) {
				groups[i] = append(groups[i], e)
			}
		}
	}
	return groups
}
