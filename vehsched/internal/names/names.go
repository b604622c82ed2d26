// Package names calls lines what a meeting would call them.
package names

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
)

// Line is what is known of a line, or of a feed's route.
type Line struct {
	ID       string // differs from all others
	Name     string // what the public calls it, if anything
	Fleet    string
	From, To string // the names of its termini
}

// counter is what a reader adds to tell apart two lines of one name.
var counter = regexp.MustCompile(` \(\d+\)$`)

// Lines returns a different label for each line. That is its name, with its termini if the name
// is empty, shared, or only a category such as "IC". Where even that is shared, the ID tells them apart.
func Lines(lines []Line) []string {
	labels := make([]string, len(lines))
	uses := map[string]int{}
	categories := map[string]bool{}
	for i, line := range lines {
		labels[i] = counter.ReplaceAllString(strings.TrimSpace(line.Name), "")
		uses[labels[i]]++
		if category, _, more := strings.Cut(labels[i], " "); more {
			categories[category] = true
		}
	}
	labelUses := map[string]int{}
	for i, line := range lines {
		name := labels[i]
		onlyCategory := (categories[name] || name == line.Fleet && len(name) <= longestCategory) && !strings.ContainsFunc(name, unicode.IsDigit)
		switch {
		case name != "" && uses[name] == 1 && !onlyCategory:
			labels[i] = strings.TrimSpace(line.Name)
		case !strings.Contains(name, line.From+" – "+line.To):
			labels[i] = strings.TrimSpace(name + " " + line.From + " – " + line.To)
		}
		labelUses[labels[i]]++
	}
	for i, line := range lines {
		if labelUses[labels[i]] > 1 {
			labels[i] = toldApart(labels[i], line)
		}
	}
	return labels
}

// longestCategory tells a category from a name that a line shares with a fleet of its own.
const longestCategory = 4

func toldApart(label string, line Line) string {
	if line.Name == line.ID {
		return label + counter.FindString(line.ID)
	}
	return label + " (" + cmp.Or(line.ID, line.Name) + ")"
}
