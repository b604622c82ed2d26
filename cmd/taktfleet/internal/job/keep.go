package job

import (
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// qualities returns what the setting Keep names.
func (j *Job) qualities() keep.Set {
	if len(j.Keep) == 0 {
		return nil
	}
	set, _ := keep.Parse(strings.Join(j.Keep, ",")) // validate has seen it
	return set
}

// warnOfIdleQualities names those of a whole day that are asked of a period by name.
func (j *Job) warnOfIdleQualities() {
	asked := j.qualities()
	idle := asked.Without(asked.InPeriod()...)
	if len(idle) > 0 && len(keep.All().Without(asked...)) > 0 {
		j.tell(notice.Warnf("%s bears only on a whole day, and has no effect on a period", notice.Set("keep", idle.String())))
	}
}

// keptNotice counts what one line plan requires beyond another.
func keptNotice(before, after *lineplan.LinePlan) notice.Notice {
	var parts []string
	had := tally(before)
	for i, has := range tally(after) {
		added := has.count - had[i].count
		if added > 0 {
			parts = append(parts, words.Counted(added, has.noun))
		}
	}
	if parts == nil {
		return notice.New(notice.Assumed,
			"%s adds no requirement: today's timetable has nothing of the kind that the line plan does not ask already", notice.Set("keep"))
	}
	return notice.New(notice.Assumed, "kept from today's timetable: %s", strings.Join(parts, ", "))
}

type nounCount struct {
	noun  string
	count int
}

func tally(l *lineplan.LinePlan) []nounCount {
	named := func(name string) int {
		return countIf(l.Activities, func(a lineplan.Activity) bool { return a.Name == name })
	}
	headways := named("headway")
	connections := named("connection")
	crossings := named("crossing")
	orders := named("order")
	layovers := countIf(l.Stops, func(s lineplan.Stop) bool { return s.Turnaround != nil }) +
		countIf(l.Lines, func(line lineplan.Line) bool { return line.TurnaroundAfter.Forward != nil }) +
		countIf(l.Lines, func(line lineplan.Line) bool { return line.TurnaroundAfter.Backward != nil })
	return []nounCount{
		{"connection", len(l.Connections) + connections},
		{"interval", len(l.Intervals)},
		{"headway", headways},
		{"symmetric line", countIf(l.Lines, func(line lineplan.Line) bool { return line.Symmetry != nil })},
		{"fixed time", len(l.FixedTimes)},
		{"overtaking ban", countIf(l.Tracks, func(t lineplan.Track) bool { return t.Overtaking != nil && !*t.Overtaking }) + orders},
		{"crossing ban", crossings},
		{"platform count", countIf(l.Stops, func(s lineplan.Stop) bool { return s.Platforms != nil })},
		{"layover", layovers},
		{"other time range", len(l.Activities) - headways - connections - crossings - orders},
	}
}

func countIf[T any](items []T, holds func(T) bool) int {
	count := 0
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}
