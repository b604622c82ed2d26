package cover

import "github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"

// These are tripgraph's, for callers that do not import it yet.
var (
	CheckBalance = tripgraph.CheckBalance
	AllRoutes    = tripgraph.AllRoutes
	Components   = tripgraph.Components
	EulerBound   = tripgraph.EulerBound
)
