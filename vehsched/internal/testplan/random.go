package testplan

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Shape sizes a random line plan. The zero value gives a small one with every
// feature but demand.
type Shape struct {
	Lines        int // exactly this many; 3 if zero
	Stops        int // at most this many; 4 if zero
	Period       int // 10 if zero
	MaxFrequency int // 2 if zero
	MaxLegs      int // of a line; 2 if zero
	MaxRun       int // the largest minimum of a run; half the period if zero

	TwoWay        bool // only two-way lines between different stops, as in the paper
	OneFleet      bool
	NoHeadways    bool // no headway, single track or ban on overtaking: there is always a timetable
	NoTurnarounds bool
	Demand        bool
}

// Random returns a valid line plan that is balanced at every terminal. With
// headways it may have no timetable, and with one-way lines a tight rule may
// admit no circulations.
func Random(rng *rand.Rand, shape Shape) *lineplan.LinePlan {
	shape.Lines, shape.Stops, shape.Period = cmp.Or(shape.Lines, 3), max(cmp.Or(shape.Stops, 4), 2), cmp.Or(shape.Period, 10)
	shape.MaxFrequency, shape.MaxLegs = cmp.Or(shape.MaxFrequency, 2), cmp.Or(shape.MaxLegs, 2)
	shape.MaxRun = cmp.Or(shape.MaxRun, (shape.Period+1)/2)
	g := generator{rng, shape, &lineplan.LinePlan{Format: lineplan.Format, Period: shape.Period}}
	g.plan.Defaults.Dwell = *g.duration(0, 1)
	if g.oneIn(6) {
		g.plan.Defaults.Spacing = lineplan.Free
	}
	for len(g.plan.Lines) < shape.Lines {
		g.addLines()
	}
	g.addStops()
	if !shape.NoTurnarounds {
		g.addTurnarounds()
	}
	if !shape.NoHeadways {
		g.addHeadways()
	}
	if shape.Demand {
		g.addDemand()
	}
	return g.plan
}

type generator struct {
	rng   *rand.Rand
	shape Shape
	plan  *lineplan.LinePlan
}

func (g *generator) oneIn(n int) bool { return g.rng.IntN(n) == 0 }

func (g *generator) duration(low, high int) *lineplan.Duration {
	least := low + g.rng.IntN(high-low+1)
	return &lineplan.Duration{Min: least, Max: least + g.rng.IntN(3)}
}

// stopBut draws a stop other than the given ones, if there is any.
func (g *generator) stopBut(taken ...string) string {
	for _, i := range g.rng.Perm(g.shape.Stops) {
		if id := fmt.Sprintf("S%d", i+1); !slices.Contains(taken, id) {
			return id
		}
	}
	return ""
}

// addLines adds a two-way line, a loop, or a ring of one-way lines.
func (g *generator) addLines() {
	line := lineplan.Line{Frequency: 1 + g.rng.IntN(g.shape.MaxFrequency)}
	if g.oneIn(4) {
		line.Spacing = []lineplan.Spacing{lineplan.Even, lineplan.Free}[g.rng.IntN(2)]
	}
	if !g.shape.OneFleet && g.oneIn(6) {
		line.Fleet = "other"
	}
	start := g.stopBut()
	if g.shape.TwoWay || !g.oneIn(4) {
		g.addLine(line, start, g.stopBut(start))
		return
	}
	count := min(1+g.rng.IntN(3), g.shape.Lines-len(g.plan.Lines))
	line.OneWay = count > 1 || g.oneIn(2)
	from := start
	for range count - 1 {
		to := g.stopBut(from)
		g.addLine(line, from, to)
		from = to
	}
	g.addLine(line, from, start)
}

func (g *generator) addLine(line lineplan.Line, from, to string) {
	line.ID = fmt.Sprintf("L%d", len(g.plan.Lines)+1)
	line.Forward = g.calls(from, to)
	if !line.OneWay && g.oneIn(4) {
		line.Backward = g.calls(to, from)
	}
	g.plan.Lines = append(g.plan.Lines, line)
}

func (g *generator) calls(from, to string) []lineplan.Call {
	calls := []lineplan.Call{{Stop: from}}
	for between := g.rng.IntN(g.shape.MaxLegs); between > 0 || from == to; between-- {
		if from = g.stopBut(calls[len(calls)-1].Stop, to); from == "" {
			break
		}
		call := lineplan.Call{Stop: from, Run: g.run(), Pass: g.oneIn(8)}
		if g.oneIn(3) {
			call.Dwell = g.duration(0, 2)
		}
		calls = append(calls, call)
	}
	return append(calls, lineplan.Call{Stop: to, Run: g.run()})
}

// run is now and then longer than the period, unless the shape limits it.
func (g *generator) run() *lineplan.Duration {
	if period := g.shape.Period; g.shape.MaxRun == (period+1)/2 && g.oneIn(12) {
		return g.duration(period, period+g.shape.MaxRun)
	}
	return g.duration(1, g.shape.MaxRun)
}

// eachLeg visits the calls that end a leg, with the stop before.
func (g *generator) eachLeg(visit func(from string, call *lineplan.Call)) {
	for _, line := range g.plan.Lines {
		for _, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			for i := 1; i < len(calls); i++ {
				visit(calls[i-1].Stop, &calls[i])
			}
		}
	}
}

func (g *generator) addStops() {
	seen := map[string]bool{}
	g.eachLeg(func(from string, call *lineplan.Call) {
		for _, id := range []string{from, call.Stop} {
			if !seen[id] {
				seen[id] = true
				g.plan.Stops = append(g.plan.Stops, lineplan.Stop{ID: id})
			}
		}
	})
}

func (g *generator) addTurnarounds() {
	most := g.shape.Period/3 + 1
	g.plan.Defaults.Turnaround = g.rng.IntN(most)
	for i := range g.plan.Stops {
		if g.oneIn(5) {
			g.plan.Stops[i].Turnaround = new(g.rng.IntN(most + 1))
		}
	}
	for i := range g.plan.Lines {
		if g.oneIn(5) {
			g.plan.Lines[i].Turnaround = new(g.rng.IntN(most + 1))
		}
	}
}

func (g *generator) addHeadways() {
	most := g.shape.Period/10 + 1
	if g.oneIn(3) {
		g.plan.Defaults.Headway = 1 + g.rng.IntN(most)
	}
	if g.oneIn(6) {
		g.plan.Defaults.Overtaking = new(false)
	}
	for i := range g.plan.Stops {
		if g.oneIn(5) {
			g.plan.Stops[i].Headway = 1 + g.rng.IntN(most)
		}
	}
	seen := map[[2]string]bool{}
	g.eachLeg(func(from string, call *lineplan.Call) {
		track := lineplan.Track{From: from, To: call.Stop, Headway: new(g.rng.IntN(most + 1))}
		if g.oneIn(2) {
			track.Overtaking = new(g.oneIn(3))
		}
		track.Single = 4*call.Run.Min <= g.shape.Period && g.oneIn(2)
		ends := [2]string{min(from, call.Stop), max(from, call.Stop)}
		switch {
		case g.oneIn(10):
			track.ID = fmt.Sprintf("T%d", len(g.plan.Tracks)+1)
			call.Track = track.ID
		case seen[ends] || g.oneIn(2):
			return
		default:
			seen[ends] = true
		}
		g.plan.Tracks = append(g.plan.Tracks, track)
	})
}

func (g *generator) addDemand() {
	demand := &lineplan.Demand{MinTransfer: g.rng.IntN(3), ChangePenalty: g.rng.IntN(4)}
	for _, origin := range g.plan.Stops {
		for _, destination := range g.plan.Stops {
			if origin.ID != destination.ID && !g.oneIn(3) {
				demand.Flows = append(demand.Flows, lineplan.Flow{
					Origin: origin.ID, Destination: destination.ID, Passengers: float64(1 + g.rng.IntN(20)),
				})
			}
		}
	}
	g.plan.Demand = demand
}
