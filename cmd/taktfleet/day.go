package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

// sayDay prints what follows the answer about a plan, beside today's blocks if those are not nil.
func (a *app) sayDay(p, today *day.Plan) {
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
	if p.Depots != nil {
		a.sayDepots(p)
		if len(p.Runs) > 0 {
			text = words.Counted(len(p.Runs), "empty run")
		}
		text += " between trips"
	} else if len(p.Runs) > 0 {
		text = fmt.Sprintf("%s of %s in all", words.Counted(len(p.Runs), "empty run"), minutesUp(p.EmptySeconds()))
	}
	if p.RouteChanges == 0 {
		text += "; no changes of route"
	} else {
		text += "; " + words.Counted(p.RouteChanges, "change") + " of route"
	}
	if p.PublishedTurns > 0 {
		text += fmt.Sprintf("; %d of %s kept", p.KeptTurns, words.Counted(p.PublishedTurns, "published turn"))
	}
	a.say(text)
	a.sayPrice(p, today)
}

func minutesUp(seconds int) string { return words.Grouped(float64((seconds+59)/60)) + " min" }

// sayPrice prints how long blocks are out, how delay spreads, and what is given up.
func (a *app) sayPrice(p, today *day.Plan) {
	const shownLosses = 4
	beside := func(figure func(*day.Plan) string) string {
		if today == nil {
			return figure(p)
		}
		return fmt.Sprintf("%s (today %s)", figure(p), figure(today))
	}
	hours := func(seconds int) string { return fmt.Sprintf("%.1f h", float64(seconds)/3600) }
	a.say(fmt.Sprintf("Blocks are out for %s, the longest for %s",
		beside(func(p *day.Plan) string { return hours(p.Hours().Total) }), beside(func(p *day.Plan) string { return hours(p.Hours().Longest) })))
	text := "Knock-on delay: " + beside(func(p *day.Plan) string { return fmt.Sprintf("%.1f min", p.KnockOn().Minutes) })
	const roundsToZero = 0.05
	if knockOn := p.KnockOn(); knockOn.Minutes >= roundsToZero {
		text += "; most spreads where " + knockOn.Worst[0].Text
	}
	a.sayRows(wrapped("", text))
	if len(p.GivenUp) == 0 {
		return
	}
	a.say("Given up: " + strings.Join(p.GivenUp.Summary(), ", "))
	var items [][]string
	for _, loss := range p.GivenUp {
		items = append(items, wrapped("  - ", loss.Text))
	}
	a.sayItems(items, shownLosses)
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
