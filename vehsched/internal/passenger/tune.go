package passenger

var tune = struct {
	PerFlow, Grow, Route, Long, Log                                        int
	Cluster, Whole, CutEnd, Follow, Hopeless, Cold, Tol0, Tol1, Step, Heat float64
}{PerFlow: 6, Grow: 4, Route: 6, Cluster: 0.15, Whole: 0.2, CutEnd: 0.5, Follow: 0.6, Hopeless: 2, Cold: 0.001, Tol0: 0.9, Tol1: 0.5, Step: 0.03, Heat: 0.1, Long: 500}
