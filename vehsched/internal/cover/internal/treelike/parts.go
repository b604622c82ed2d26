package treelike

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
)

// choose takes an option's trips and stacks the parts that are left, from mark on.
func (d *Solver) choose(top int, o *option) (mark int) {
	mark = len(d.loose)
	for _, e := range o.entries {
		d.left[e.row] -= e.count
		d.add(e.row, top, d.unit[e.row], -e.count)
	}
	for _, e := range o.entries {
		if d.left[e.row] > 0 {
			continue
		}
		for _, below := range d.touched[e.row] {
			if d.waiting[below]--; d.waiting[below] == 0 && d.left[below] > 0 {
				d.loose = append(d.loose, below)
			}
		}
	}
	if d.left[top] > 0 {
		d.loose = append(d.loose, top)
	}
	slices.Sort(d.loose[mark:])
	for _, part := range d.loose[mark:] {
		d.add(d.parent[part], top, d.content[part], -1)
	}
	return mark
}

func (d *Solver) unchoose(top int, o *option, mark int) {
	for _, part := range slices.Backward(d.loose[mark:]) {
		d.add(d.parent[part], top, d.content[part], 1)
	}
	d.loose = d.loose[:mark]
	for _, e := range o.entries {
		if d.left[e.row] == 0 {
			for _, below := range d.touched[e.row] {
				d.waiting[below]++
			}
		}
		d.left[e.row] += e.count
		d.add(e.row, top, d.unit[e.row], e.count)
	}
}

// collect adds the circulations of a part that is solved.
func (d *Solver) collect(top int, circulations []circulation.Circulation) []circulation.Circulation {
	o := &d.columns[top][d.finding(top).option]
	circulations = append(circulations, o.Circulation)
	mark := d.choose(top, o)
	for i, end := mark, len(d.loose); i < end; i++ {
		circulations = d.collect(d.loose[i], circulations)
	}
	d.unchoose(top, o, mark)
	return circulations
}
