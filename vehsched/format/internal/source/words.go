package source

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// List joins the first few items and counts the rest.
func List(items []string, most int) string { return words.List(items, most) }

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
