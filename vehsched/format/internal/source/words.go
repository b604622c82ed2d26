package source

import (
	"fmt"
	"strings"
)

// List joins the first few items and counts the rest.
func List(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// Names gives out IDs that differ from each other.
type Names map[string]int

// Take returns wanted if it is free, and else "wanted (2)" and so on.
func (n Names) Take(wanted string) string {
	name := wanted
	for n[name] > 0 {
		n[wanted]++
		name = fmt.Sprintf("%s (%d)", wanted, n[wanted])
	}
	n[name] = 1
	return name
}
