package spacing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

func TestALagGivesTheCountsOfItsOffset(t *testing.T) {
	for period := 1; period <= 12; period++ {
		for frequency := 1; frequency <= 15; frequency++ {
			r := newRhythm(period, frequency)
			for lag := -period; lag <= period; lag += r.copies {
				trips := make([]int, period)
				for repetition := range frequency {
					trips[r.time(r.offset(lag), repetition)]++
				}
				for time, want := range trips {
					if got := r.count(time, lag) - r.count(time-1, lag); got != want {
						t.Fatalf("%+v, lag %d: %d trips at %d, want %d", r, lag, got, time, want)
					}
				}
			}
		}
	}
}

// randomQuestion has closed walks of arcs, some of them alike, with few enough
// offsets for brute force.
func randomQuestion(random *rand.Rand, terminals int) *question {
	q := &question{period: 4 + random.IntN(9), terminals: terminals}
	for combinations := 1; ; {
		r, first := newRhythm(q.period, 1+random.IntN(1+random.IntN(7))), random.IntN(terminals)
		var walk []arc
		for at := first; at != first || walk == nil; at = walk[len(walk)-1].to {
			walk = append(walk, arc{rhythm: r, from: at, to: random.IntN(terminals), weight: r.copies * (random.IntN(3*r.cycle) - r.cycle)})
		}
		if random.IntN(4) == 0 {
			walk = append(walk, walk...)
		}
		for range walk {
			combinations = min(combinations*r.cycle, 1e6)
		}
		if combinations <= 12_000 {
			q.arcs = append(q.arcs, walk...)
		} else if len(q.arcs) > 1 {
			return q
		} else {
			q.arcs, combinations = nil, 1
		}
	}
}

// leastIdleOf tries all offsets but for the first arc's.
func leastIdleOf(q *question) int {
	offsets, least := make([]int, len(q.arcs)), math.MaxInt
	for i := 1; i < len(offsets); {
		least = min(least, q.idleAt(offsets))
		for i = 1; i < len(offsets); i++ {
			if offsets[i] = (offsets[i] + 1) % q.arcs[i].cycle; offsets[i] > 0 {
				break
			}
		}
	}
	return least
}

func TestExactSearchAgreesWithBruteForce(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(1, 1)), effort.NewMeter(t.Context())
	refuted := 0
	for round := range 1800 {
		q := randomQuestion(random, 1+round%3)
		least := leastIdleOf(q)
		q.idle = least
		if result, offsets := newExactSearch(q.folded(), &meter).run(&meter, effort.Unlimited); result != yes || q.idleAt(offsets) != least {
			t.Fatalf("round %d, %+v: answer %d with offsets %v", round, q, result, offsets)
		}
		if q.idle -= q.period; q.idle >= 0 {
			refuted++
			if result, _ := newExactSearch(q.folded(), &meter).run(&meter, effort.Unlimited); result != no {
				t.Fatalf("round %d, %+v: answer %d, want no", round, q, result)
			}
		}
	}
	if refuted < 100 {
		t.Errorf("only %d questions had forced waits", refuted)
	}
}

// plantedQuestion has more arcs than brute force can take, and an idle time that
// is hard to reach but known to be possible: the least that a local search found.
func plantedQuestion(t *testing.T, random *rand.Rand, terminals int) *question {
	t.Helper()
	q, total := &question{period: 12 + random.IntN(13), terminals: terminals}, 0
	for len(q.arcs) < 7 {
		r := newRhythm(q.period, 1+random.IntN(1+random.IntN(6)))
		a := arc{rhythm: r, from: random.IntN(terminals), to: random.IntN(terminals), weight: r.copies * random.IntN(r.cycle)}
		q.arcs, total = append(q.arcs, a), total+a.weight
		if !a.isLoop() {
			a.from, a.to = a.to, a.from
			q.arcs, total = append(q.arcs, a), total+a.weight
		}
	}
	meter := effort.NewMeter(t.Context())
	for q.idle = model.Mod(-total, q.period); ; q.idle += q.period {
		if result, offsets := newRepair(q, q.tourOffsets(), random, &meter).run(&meter, meter.Work+20_000); result == yes {
			if idle := q.idleAt(offsets); idle > q.idle {
				t.Fatalf("%+v: the local search claims offsets %v, which take %d", q, offsets, idle)
			}
			return q
		}
	}
}

func TestExactSearchFindsWhatTheLocalSearchDoes(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(2, 1)), effort.NewMeter(t.Context())
	for round := range 600 {
		q := plantedQuestion(t, random, 1+round%3)
		s := newExactSearch(q.folded(), &meter)
		result, offsets := undecided, []int(nil)
		for result == undecided {
			result, offsets = s.run(&meter, meter.Work+500)
		}
		if result != yes || q.idleAt(offsets) > q.idle {
			t.Fatalf("round %d, %+v: answer %d with offsets %v", round, q, result, offsets)
		}
	}
}

// Loops of one trip are cut from the gaps that other loops leave, so they cover the
// clock with no time to spare, and only in few ways.
func TestExactSearchFindsAPerfectCover(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(3, 1)), effort.NewMeter(t.Context())
	for round := range 300 {
		q := &question{period: 60, terminals: 1}
		need := slices.Repeat([]int{2}, q.period)
		for range 2 {
			a := arc{rhythm: newRhythm(q.period, 2+random.IntN(2)), weight: 6 * (1 + random.IntN(9))}
			q.arcs = append(q.arcs, a)
			offset := random.IntN(q.period)
			for time := range need {
				need[time] -= 1 - (a.count(time-offset, 0) - a.count(time-offset, a.weight))
			}
		}
		for start := range need {
			for need[start] > 0 {
				end := start
				for ; end < min(q.period, start+q.period/2) && need[end] > 0; end++ {
					need[end]--
				}
				q.arcs = append(q.arcs, arc{rhythm: newRhythm(q.period, 1), weight: q.period - (end - start)})
			}
		}
		if result, _ := newExactSearch(q, &meter).run(&meter, meter.Work+200_000); result == no {
			t.Fatalf("round %d: %+v is refuted", round, q)
		}
	}
}
