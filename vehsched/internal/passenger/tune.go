package passenger

var tune = struct {
	PerFlow, Grow, Age, Route, Long, Log                                                                int
	Cluster, Whole, CutEnd, Follow, Hopeless, Cold, Tol0, Tol1, Stretch, Whole1, Step, Mag, Until, Heat float64
}{PerFlow: 6, Grow: 4, Route: 6, Cluster: 0.2, Whole: 0.55, CutEnd: 0.5, Follow: 0.6, Hopeless: 0.2, Cold: 0.001, Tol0: 0.9, Tol1: 0.5, Step: 0.03, Until: 0.7, Stretch: 20, Age: 100000, Whole1: 0.15, Mag: 0.2, Heat: 0.1, Long: 500}
