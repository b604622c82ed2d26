package lineplan

import (
	"cmp"

	"github.com/taktfleet/taktfleet/vehsched/internal/names"
)

// Labels returns what to call each line before people, by ID. That is the ID, with the
// termini where it is only a category, or a name that several lines share. No two are equal.
func (l *LinePlan) Labels() map[string]string {
	stopNames := map[string]string{}
	for _, stop := range l.Stops {
		stopNames[stop.ID] = stop.Name
	}
	lines := make([]names.Line, len(l.Lines))
	for i, line := range l.Lines {
		lines[i] = names.Line{ID: line.ID, Name: line.ID, Fleet: line.Fleet}
		if len(line.Forward) > 0 {
			from := line.Forward[0].Stop
			to := line.Forward[len(line.Forward)-1].Stop
			lines[i].From = cmp.Or(stopNames[from], from)
			lines[i].To = cmp.Or(stopNames[to], to)
		}
	}
	labels := make(map[string]string, len(lines))
	for i, label := range names.Lines(lines) {
		labels[lines[i].ID] = label
	}
	return labels
}
