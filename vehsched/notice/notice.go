// Package notice describes notes, warnings and errors as data: what is to be
// said, where in the input it lies, and which settings change it. A front end
// decides how a setting is spelled, since a page has no flags.
package notice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Level says how much a notice matters.
type Level string

// The levels, worst first.
const (
	Error   Level = "error"   // there is no result
	Warning Level = "warning" // something looks wrong
	Assumed Level = "assumed" // the result rests on it, so it is always shown
	Note    Level = "note"    // something was chosen, added or left out
)

// Setting is an option of a run, and perhaps a value for it. Its name is that of
// the command line's flag.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value,omitempty"`
}

// Set returns a setting, with any words of its value.
func Set(name string, value ...string) Setting {
	return Setting{Name: name, Value: strings.Join(value, " ")}
}

// String spells the setting as a flag.
func (s Setting) String() string {
	return strings.TrimSpace("--" + s.Name + " " + s.Value)
}

// Notice is one thing that a run has to say.
type Notice struct {
	Level Level `json:"level"`
	// Place is a file, a row or the like. It may be empty.
	Place string `json:"place,omitempty"`
	// Text has each of Settings in it, spelled as a flag.
	Text     string    `json:"text"`
	Settings []Setting `json:"settings,omitempty"`
}

// New formats a notice. The arguments that are a [Setting] become its settings,
// and so do those of an argument that is a notice or an error.
func New(level Level, format string, args ...any) Notice {
	return Notice{Level: level, Text: fmt.Sprintf(format, args...), Settings: settingsAmong(args)}
}

// Notef is [New] for a note.
func Notef(format string, args ...any) Notice { return New(Note, format, args...) }

// Warnf is [New] for a warning.
func Warnf(format string, args ...any) Notice { return New(Warning, format, args...) }

// Plain returns a notice for each of some texts that name no setting.
func Plain(level Level, texts ...string) []Notice {
	var notices []Notice
	for _, text := range texts {
		notices = append(notices, Notice{Level: level, Text: text})
	}
	return notices
}

// Texts returns the notices of a level as the command line words them.
func Texts(level Level, notices []Notice) []string {
	var texts []string
	for _, n := range notices {
		if n.Level == level {
			texts = append(texts, n.String())
		}
	}
	return texts
}

// At returns the notice with a place before any that it has.
func (n Notice) At(place string) Notice {
	n.Place = joined(place, n.Place)
	return n
}

// String returns the place and the text, with settings spelled as flags.
func (n Notice) String() string { return joined(n.Place, n.Text) }

// Spell is String with the settings in a front end's own words.
func (n Notice) Spell(spelling func(Setting) string) string {
	// One setting may start like another, so the longest is tried first.
	longestFirst := slices.SortedStableFunc(slices.Values(n.Settings), func(a, b Setting) int {
		return cmp.Compare(len(b.String()), len(a.String()))
	})
	var pairs []string
	for _, setting := range longestFirst {
		pairs = append(pairs, setting.String(), spelling(setting))
	}
	return joined(n.Place, strings.NewReplacer(pairs...).Replace(n.Text))
}

func joined(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + ": " + inner
}

func settingsAmong(args []any) []Setting {
	var settings []Setting
	for _, arg := range args {
		switch arg := arg.(type) {
		case Setting:
			settings = append(settings, arg)
		case Notice:
			settings = append(settings, arg.Settings...)
		case error:
			settings = append(settings, settingsOf(arg)...)
		}
	}
	return settings
}
