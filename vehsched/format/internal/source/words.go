package source

import "github.com/taktfleet/taktfleet/vehsched/internal/names"

// Names gives out IDs that differ from each other.
type Names = names.Unique
