package main

import (
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

// sayDay prints what follows the answer about a plan.
func (a *app) sayDay(p *day.Plan) {
	for _, remark := range p.Remarks {
		a.say(remark)
	}
	if fleets := p.FleetSizes(); len(fleets) > 1 {
		var parts []string
		for _, fleet := range fleets {
			parts = append(parts, fmt.Sprintf("%s %d", fleet.Fleet, fleet.Vehicles))
		}
		a.say("By fleet: " + words.SomeOf(parts, 8))
	}
	text := "No empty runs"
	if len(p.Runs) > 0 {
		text = fmt.Sprintf("%s of %s min in all", words.Counted(len(p.Runs), "empty run"), words.Grouped(float64((p.EmptySeconds()+59)/60)))
	}
	text += "; " + words.Counted(p.RouteChanges, "change") + " of route"
	if p.PublishedTurns > 0 {
		text += fmt.Sprintf("; %d of %s kept", p.KeptTurns, words.Counted(p.PublishedTurns, "published turn"))
	}
	a.say(text)
}

// sayInUse prints the most blocks that are out in each few hours.
func (a *app) sayInUse(p *day.Plan, published day.Published) {
	const hour, mostColumns = 3600, 12
	levels := p.InUse()
	from, until := levels[0].Time/hour, (levels[len(levels)-1].Time+hour-1)/hour
	every := (until - from + mostColumns - 1) / mostColumns
	row := func(name string, cell func(hour int) string) []string {
		cells := []string{name}
		for h := from; h < until; h += every {
			cells = append(cells, cell(h))
		}
		return cells
	}
	peaks := func(levels []day.Level) func(int) string {
		return func(h int) string {
			most := 0
			for i, level := range levels[:len(levels)-1] {
				if level.Time < (h+every)*hour && levels[i+1].Time > h*hour {
					most = max(most, level.Vehicles)
				}
			}
			return strconv.Itoa(most)
		}
	}
	rows := [][]string{row("from hour", func(h int) string { return fmt.Sprintf("%02d", h) }), row("blocks out", peaks(levels))}
	if published.Vehicles > 0 {
		rows = append(rows, row("published", peaks(p.Service.InUse(published.Blocks))))
	}
	a.sayTable(len(rows[0]), rows)
}
