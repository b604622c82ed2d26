package turns

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// triesPerTrip bounds the search of MatchRule.
const triesPerTrip = 150

// MatchRule returns turns for fixed times whose circulations keep the rule. With
// a rule the problem is hard, so this is a short deterministic local search: the
// fleet may not be the smallest, and false does not prove that no turns exist.
func MatchRule(m *model.Model, times model.Times, rule plan.Rule) (next []int, ok bool) {
	free := Match(m, times)
	if free == nil {
		return nil, false
	}
	s := newRuleSearch(newClock(m, times), rule, free)
	if s.totalExcess() == 0 {
		return free, true
	}
	leastWait := s.totalWait()
	if next := s.lineByLine(); next != nil {
		s.next = next
	}
	excess, wait := s.totalExcess(), s.totalWait()
	for try := 0; try < triesPerTrip*len(free)+2000 && (excess > 0 || wait > leastWait); try++ {
		addedExcess, addedWait := s.step()
		excess, wait = excess+addedExcess, wait+addedWait
	}
	if excess > 0 {
		return nil, false
	}
	s.shortenWithinRule()
	return s.next, true
}

// ruleSearch swaps turns to lower first the excess over the rule, then the waiting.
type ruleSearch struct {
	*clock
	judge   *Judge
	next    []int
	arrives [][]int // the trips that end at each terminal
	rng     *rand.Rand
	cycle   []int
}

func newRuleSearch(c *clock, rule plan.Rule, next []int) *ruleSearch {
	s := &ruleSearch{
		clock: c, judge: NewJudge(c.Model, rule), next: next,
		arrives: make([][]int, len(c.Terminals)), rng: rand.New(rand.NewPCG(1, 2)),
	}
	for trip := range next {
		to := c.RouteOf(trip).To
		s.arrives[to] = append(s.arrives[to], trip)
	}
	return s
}

// lineByLine matches each line that balances on its own, and the rest together. It returns nil if they have no permitted turns.
func (s *ruleSearch) lineByLine() []int {
	next, lines := make([]int, len(s.Trips)), make([][]int, len(s.Source.Lines))
	for trip := range next {
		line := s.RouteOf(trip).Line
		lines[line] = append(lines[line], trip)
	}
	var rest []int
	for _, trips := range lines {
		if !s.match(trips, next) {
			rest = append(rest, trips...)
		}
	}
	if !s.match(rest, next) {
		return nil
	}
	s.shorten(next)
	return next
}

func (s *ruleSearch) totalExcess() (total int) {
	for _, cycle := range model.Cycles(s.next) {
		total += s.judge.Excess(s.next, cycle[0], cycle[0])
	}
	return total
}

func (s *ruleSearch) totalWait() (total int64) {
	for trip, next := range s.next {
		total += s.wait(trip, next)
	}
	return total
}

// swap exchanges the successors of two trips and returns what that adds.
func (s *ruleSearch) swap(a, b int) (excess int, wait int64) {
	excess, wait = -s.judge.Excess(s.next, a, b), s.swapCost(s.next, a, b)
	s.next[a], s.next[b] = s.next[b], s.next[a]
	return excess + s.judge.Excess(s.next, a, b), wait
}

// step tries a random swap and, if that alone is worse, a second one that cuts
// the joined circulation elsewhere. It returns what the kept swaps add.
func (s *ruleSearch) step() (excess int, wait int64) {
	a := s.rng.IntN(len(s.next))
	b := s.pick(s.arrives[s.RouteOf(a).To])
	if a == b {
		return 0, 0
	}
	if excess, wait = s.swap(a, b); noWorse(excess, wait) {
		return excess, wait
	}
	if c, d := s.pairIn(a); c != d {
		moreExcess, moreWait := s.swap(c, d)
		if noWorse(excess+moreExcess, wait+moreWait) {
			return excess + moreExcess, wait + moreWait
		}
		s.next[c], s.next[d] = s.next[d], s.next[c]
	}
	s.next[a], s.next[b] = s.next[b], s.next[a]
	return 0, 0
}

func noWorse(excess int, wait int64) bool {
	return excess < 0 && wait < forbidden/2 || excess == 0 && wait <= 0
}

func (s *ruleSearch) pick(trips []int) int {
	return trips[s.rng.IntN(len(trips))]
}

// pairIn draws two trips of a trip's circulation that end at one terminal.
func (s *ruleSearch) pairIn(trip int) (a, b int) {
	s.cycle = append(s.cycle[:0], trip)
	for t := s.next[trip]; t != trip; t = s.next[t] {
		s.cycle = append(s.cycle, t)
	}
	a = s.pick(s.cycle)
	others := s.cycle[:0]
	for _, t := range s.cycle {
		if t != a && s.RouteOf(t).To == s.RouteOf(a).To {
			others = append(others, t)
		}
	}
	if len(others) == 0 {
		return a, a
	}
	return a, s.pick(others)
}

// Shorten cuts the circulations of a schedule that keeps the rule in two,
// wherever both parts keep it too and the fleet does not grow.
func Shorten(m *model.Model, schedule *model.Schedule, rule plan.Rule) {
	newRuleSearch(newClock(m, schedule.Times), rule, schedule.Next).shortenWithinRule()
}

func (s *ruleSearch) shortenWithinRule() {
	for again := true; again; {
		again = false
		for a := range s.next {
			for b := s.next[a]; b != a; b = s.next[b] {
				if s.RouteOf(a).To != s.RouteOf(b).To || s.swapCost(s.next, a, b) > 0 {
					continue
				}
				if excess, _ := s.swap(a, b); excess == 0 {
					again = true
					break
				}
				s.next[a], s.next[b] = s.next[b], s.next[a]
			}
		}
	}
}
