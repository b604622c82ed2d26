package source

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/names"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// List joins the first few items and counts the rest.
func List(items []string, most int) string { return words.List(items, most) }

// Names gives out IDs that differ from each other.
type Names = names.Unique
