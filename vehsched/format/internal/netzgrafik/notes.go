package netzgrafik

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const mostExamples = 6

func (b *builder) addNotes() {
	in := b.in
	in.Notef("read %s with a period of %d minutes; allowances on today's times: runs %s, dwells %s (%s, %s)",
		words.Count(len(b.chains), "trainrun"), b.linePlan.Period*b.unit/minute, b.run.Text, b.dwell.Text, notice.Set("run-allowance"), notice.Set("dwell-allowance"))
	if b.unit != minute {
		in.Notef("some times are fractions of minutes, so the unit is %d seconds; give durations as in %s", b.unit, notice.Set("turnaround", "5m"))
	}
	b.noteLines(notice.Notef("no turnaround for the category, so the editor's 8 minutes apply (%s)", notice.Set("turnaround")),
		func(c *chain) bool { return !c.category.Turnaround.given && !c.ring && b.options.Turnaround == "" })
	b.noteLines(notice.Notef("no headway for the category, so the editor's 2 minutes apply, or 3 for freight (%s)", notice.Set("headway")),
		func(c *chain) bool { return !c.category.Headway.given && b.options.Headway == "" })
	b.noteLines(notice.Notef("counted although they run only at some times"), b.partTime)
	b.noteLines(notice.Notef("rings, whose vehicles go on round without a turnaround"), func(c *chain) bool { return c.ring })
	b.noteLines(notice.Notef("one direction is in the hour that consecutiveTime gives, and the editor will draw it in another"),
		func(c *chain) bool { return !c.agree(b.today(c), b.derived(c)) })
	if b.portless {
		in.Notef("the file has no ports, so sections are joined in their order, and pass a node where they spend no time")
	}
	if b.undrawn != nil {
		in.Notef("left out trainruns with no section: %s", words.List(b.undrawn, mostExamples))
	}
	if b.unchosen != nil {
		in.Notef("left out by %s, with their headways and connections: %s", notice.Set("route"), words.List(b.unchosen, mostExamples))
	}
	if b.loops != nil {
		in.Warnf("left out sections that end where they start, as the editor does: %s", words.List(b.loops, mostExamples))
	}
	if b.unknown != nil {
		in.Warnf("these fields are not known, and were left out: %s", words.List(b.unknown, mostExamples))
	}
	b.warnOfTravelTimes()
}

func (b *builder) noteLines(text notice.Notice, applies func(*chain) bool) {
	var lines []string
	for _, c := range b.chains {
		if applies(c) {
			lines = append(lines, c.id)
		}
	}
	if len(lines) == len(b.chains) {
		b.in.Notef("%s: all lines", text)
	} else if lines != nil {
		b.in.Notef("%s: %s", text, words.List(lines, mostExamples))
	}
}

func (b *builder) partTime(c *chain) bool {
	const week = 7
	return slices.ContainsFunc(b.timeList, func(t timeCategory) bool {
		return t.ID == c.trainrun.TimeCategoryID && (len(t.DayTimeInterval) > 0 || len(t.Weekday) < week)
	})
}

func (b *builder) warnOfTravelTimes() {
	var places []string
	for _, c := range b.chains {
		steps, today := c.directions(), b.today(c)
		for _, direction := range c.served() {
			for i, s := range steps[direction] {
				// A second of difference is the rounding of fractions.
				if run, travel := seconds(today[direction][2*i+1]-today[direction][2*i]), s.travel().Time; travel != nil && max(run-*travel, *travel-run) > 1 {
					places = append(places, fmt.Sprintf("%s %s–%s", c.id, b.stopIDs[s.start()], b.stopIDs[s.end()]))
				}
			}
		}
	}
	if places != nil {
		b.in.Warnf("the travel time differs from the minutes of departure and arrival, which were used: %s", words.List(places, mostExamples))
	}
}
