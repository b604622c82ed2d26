package source

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Log collects what a reader has to say.
type Log struct {
	Notices []notice.Notice
}

// Add appends notices.
func (l *Log) Add(notices ...notice.Notice) {
	l.Notices = append(l.Notices, notices...)
}

// AddFirst puts notices before all others.
func (l *Log) AddFirst(notices ...notice.Notice) {
	l.Notices = slices.Concat(notices, l.Notices)
}

// Notef adds a note: something that the reader chose or left out.
func (l *Log) Notef(format string, args ...any) { l.Add(notice.Notef(format, args...)) }

// Warnf adds a warning: something that looks wrong in the input.
func (l *Log) Warnf(format string, args ...any) { l.Add(notice.Warnf(format, args...)) }

// WarnAt adds a warning about a place, such as a file of a folder.
func (l *Log) WarnAt(place, format string, args ...any) {
	l.Add(notice.Warnf(format, args...).At(place))
}

// Notes returns the texts of all notices but the warnings.
func (l *Log) Notes() []string {
	var texts []string
	for _, n := range l.Notices {
		if n.Level != notice.Warning {
			texts = append(texts, n.String())
		}
	}
	return texts
}

// Warnings returns the texts of the warnings.
func (l *Log) Warnings() []string { return notice.Texts(notice.Warning, l.Notices) }
