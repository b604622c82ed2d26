package cover

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
)

// component is a connected part of the trip graph.
type component struct {
	routes []int
	whole  circulation.Rated // all its trips as one circulation; its vehicles are the Euler bound
	// own is the component with the proven cuts inside it. Joint is set once a
	// proven cut ties it to others.
	own, joint *subproblem
	// unpolished says that its circulations have not been polished since they changed.
	unpolished bool

	// These are made when a proof first needs them.
	network      *listing.Graph
	tight, loose *colgen.Relaxation
	division     *division
	tooWide      bool // for a division
}

func (c *component) has(route int) bool {
	_, found := slices.BinarySearch(c.routes, route)
	return found
}

// subproblem is one or more components with proven cuts on them: a problem with a bound
// of its own.
type subproblem struct {
	components []*component
	routes     []int
	cuts       []*circulation.Cut
	proven     int
	// incumbent is a cover that keeps the rule and the cuts, the cheapest known. The
	// working cover can cost more, as it also keeps guesses and other subproblems' cuts.
	incumbent []*circulation.Rated
	// unlisted says that no limit keeps the circulations few enough for a proof.
	unlisted bool

	// Annealing and proving take turns, each with twice the work of its last.
	proofIsNext           bool
	annealWork, proofWork int64
	failedWork            int64 // of the last proof that decided nothing
	savedWork             int64 // spent on annealing since then
}

func newSubproblem(components []*component) *subproblem {
	s := &subproblem{components: components}
	for _, c := range components {
		s.routes = append(s.routes, c.routes...)
	}
	s.restart()
	return s
}

func (s *subproblem) restart() {
	s.annealWork, s.proofWork = annealWorkPerRoute*int64(len(s.routes)), firstProofWork+proofWorkPerRoute*int64(len(s.routes))
	s.failedWork = 0
}

// separateBound is the sum of the components' own bounds. It is a bound, as no
// vehicle serves two of them.
func (s *subproblem) separateBound() int {
	bound := 0
	for _, c := range s.components {
		bound += c.own.proven
	}
	return bound
}

func (s *subproblem) bound() int {
	return max(s.proven, s.separateBound())
}

// upper returns the incumbent's vehicles, or a large number without one.
func (s *subproblem) upper() int {
	if s.incumbent == nil {
		return math.MaxInt
	}
	return circulation.VehiclesOf(s.incumbent)
}

// consider takes a cover that keeps the subproblem's cuts as the incumbent, if it is better.
func (s *subproblem) consider(rated []*circulation.Rated) {
	if circulation.KeepRule(rated) && circulation.VehiclesOf(rated) <= s.upper() {
		s.incumbent = rated
	}
}

func (s *subproblem) settled() bool {
	return s.upper() <= s.bound() || s.unlisted
}

// add takes a proven cut.
func (s *subproblem) add(c *circulation.Cut) {
	s.cuts = append(s.cuts, c)
	s.check(c)
}

// check drops the incumbent if a proven cut rules it out.
func (s *subproblem) check(c *circulation.Cut) {
	if s.incumbent != nil && c.RulesOut(s.incumbent) {
		if s.settled() {
			s.restart()
			s.proofIsNext = true
		}
		s.incumbent = nil
	}
}

// allCuts returns the cuts of the subproblem and of those inside it.
func (s *subproblem) allCuts() []*circulation.Cut {
	cuts := slices.Clone(s.cuts)
	for _, c := range s.components {
		if c.own != s {
			cuts = append(cuts, c.own.cuts...)
		}
	}
	return cuts
}

// widest returns the largest subproblem that holds the component.
func (c *component) widest() *subproblem {
	if c.joint != nil {
		return c.joint
	}
	return c.own
}

// join makes one subproblem of several that share no component, so their bounds add up.
func join(subproblems []*subproblem) *subproblem {
	if len(subproblems) == 1 {
		return subproblems[0]
	}
	var components []*component
	for _, s := range subproblems {
		components = append(components, s.components...)
	}
	joint := newSubproblem(components)
	joint.proofIsNext = true
	for _, s := range subproblems {
		joint.proven += s.bound()
		joint.unlisted = joint.unlisted || s.unlisted
		if len(s.components) > 1 {
			joint.cuts = append(joint.cuts, s.cuts...)
		}
	}
	for _, c := range components {
		c.joint = joint
	}
	return joint
}

func (s *subproblem) markUnpolished() {
	for _, c := range s.components {
		c.unpolished = true
	}
}
