package cover

import (
	"math"
	"slices"
)

// component is a connected part of the trip graph.
type component struct {
	routes []int
	whole  piece // all its trips as one circulation; its vehicles are the Euler bound
	// own is the component with the proven cuts inside it. Joint is set once a
	// proven cut ties it to others.
	own, joint *scope
	// rough says that its circulations have not been polished since they changed.
	rough bool

	// These are made when a proof first needs them.
	network      *network
	tight, loose *relaxation
	division     *division
	tooWide      bool // for a division
}

func (c *component) has(route int) bool {
	_, found := slices.BinarySearch(c.routes, route)
	return found
}

// scope is one or more components with proven cuts on them: a problem with a bound
// of its own.
type scope struct {
	components []*component
	routes     []int
	cuts       []*cut
	proven     int
	// witness is a cover that keeps the rule and the cuts, the cheapest known. The
	// draft can cost more, as it also keeps guesses and other scopes' cuts.
	witness []*piece
	// unlisted says that no limit keeps the circulations few enough for a proof.
	unlisted bool

	// Annealing and proving take turns, each with twice the work of its last.
	proofIsNext           bool
	annealWork, proofWork int64
	failedWork            int64 // of the last proof that decided nothing
	savedWork             int64 // spent on annealing since then
}

func newScope(components []*component) *scope {
	s := &scope{components: components}
	for _, c := range components {
		s.routes = append(s.routes, c.routes...)
	}
	s.restart()
	return s
}

func (s *scope) restart() {
	s.annealWork, s.proofWork = annealWorkPerRoute*int64(len(s.routes)), firstProofWork+proofWorkPerRoute*int64(len(s.routes))
	s.failedWork = 0
}

// separateBound is the sum of the components' own bounds.
func (s *scope) separateBound() int {
	bound := 0
	for _, c := range s.components {
		bound += c.own.proven
	}
	return bound
}

func (s *scope) bound() int {
	return max(s.proven, s.separateBound())
}

// upper returns the witness's vehicles, or a large number without one.
func (s *scope) upper() int {
	if s.witness == nil {
		return math.MaxInt
	}
	return vehiclesOf(s.witness)
}

// consider takes a cover that keeps the scope's cuts as the witness, if it is better.
func (s *scope) consider(pieces []*piece) {
	if keepRule(pieces) && vehiclesOf(pieces) <= s.upper() {
		s.witness = pieces
	}
}

func (s *scope) settled() bool {
	return s.upper() <= s.bound() || s.unlisted
}

// add takes a proven cut.
func (s *scope) add(c *cut) {
	s.cuts = append(s.cuts, c)
	s.check(c)
}

// check drops the witness if a proven cut rules it out.
func (s *scope) check(c *cut) {
	if s.witness != nil && c.rulesOut(s.witness) {
		if s.settled() {
			s.restart()
			s.proofIsNext = true
		}
		s.witness = nil
	}
}

// allCuts returns the cuts of the scope and of those inside it.
func (s *scope) allCuts() []*cut {
	cuts := slices.Clone(s.cuts)
	for _, c := range s.components {
		if c.own != s {
			cuts = append(cuts, c.own.cuts...)
		}
	}
	return cuts
}

// widest returns the largest scope that holds the component.
func (c *component) widest() *scope {
	if c.joint != nil {
		return c.joint
	}
	return c.own
}

// join makes one scope of several that share no component.
func join(scopes []*scope) *scope {
	if len(scopes) == 1 {
		return scopes[0]
	}
	var components []*component
	for _, s := range scopes {
		components = append(components, s.components...)
	}
	joint := newScope(components)
	joint.proofIsNext = true
	for _, s := range scopes {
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
