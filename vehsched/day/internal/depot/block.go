package depot

import (
	"cmp"
	"math"
	"slices"
)

// Block is one vehicle's jobs, in order.
type Block struct {
	Kind    int
	Jobs    []int32
	Visits  []int32 // the jobs after which it turns through its depot
	Seconds int     // of empty running
	Kept    int     // turns
}

// renamed returns the block of a part in the numbers of the whole.
func (b Block) renamed(names []int32) Block {
	rename := func(jobs []int32) []int32 {
		renamed := make([]int32, len(jobs))
		for i, job := range jobs {
			renamed[i] = names[job]
		}
		return renamed
	}
	b.Jobs = rename(b.Jobs)
	b.Visits = rename(b.Visits)
	return b
}

// turning is the ways from one job to the next.
type turning struct {
	direct        Way // takes Never if there is none
	through, kept bool
}

func (t turning) possible() bool { return t.through || t.direct.Seconds < Never }

func (j *Job) listed(to int32) (Turn, bool) {
	at, found := slices.BinarySearchFunc(j.Turns, to, func(t Turn, to int32) int { return int(t.To - to) })
	if !found {
		return Turn{}, false
	}
	return j.Turns[at], true
}

// turning says how a vehicle of a depot can run job b after job a.
func (p *Problem) turning(depot int, a, b int32) turning {
	from, to := &p.Jobs[a], &p.Jobs[b]
	t := turning{direct: Way{Seconds: Never}}
	turn, listed := from.listed(b)
	if a >= b || from.Tied && !listed || to.Led && !from.Tied {
		return t
	}
	if !listed && (from.Group == None || from.Group != to.Group || from.Ready > to.Leaves || slices.Contains(from.Barred, b)) {
		return t
	}
	t.through = depot != None && from.Ready+p.pullIn(depot, a).Seconds+p.pullOut(depot, b).Seconds <= to.Leaves
	t.kept = turn.Kept
	if listed && (turn.Way.Seconds < Never || from.Tied) {
		t.direct = turn.Way
		return t
	}
	way := p.Between(from.To, to.From)
	if from.Ready+way.Seconds <= to.Leaves && (!t.through || to.Leaves-from.Arrives-way.Seconds <= p.MaxWait) {
		t.direct = way
	}
	return t
}

// progress is one way in which a vehicle has come to the end of a job.
type progress struct {
	reserve
	seconds int
	before  int32 // its place among the ways to the job before
	through bool  // whether it came from there through the depot
}

// start returns the progress of a vehicle whose first job this is.
func (p *Problem) start(kind int, job int32) (progress, bool) {
	k := &p.Kinds[kind]
	if p.Jobs[job].Led || !p.Jobs[job].Kinds[kind] {
		return progress{}, false
	}
	return p.comeOut(k, progress{reserve: k.full()}, job)
}

func (p *Problem) comeOut(k *Kind, at progress, job int32) (progress, bool) {
	out := p.pullOut(k.Depot, job)
	at.reserve = k.leaving(at.reserve, p.Jobs[job].Leaves-out.Seconds)
	return p.drive(at, out, job)
}

func (p *Problem) drive(at progress, way Way, job int32) (progress, bool) {
	left, lasts := at.after(way.Km+p.Jobs[job].Km, p.Jobs[job].Arrives)
	at.reserve = left
	at.seconds += int(way.Seconds)
	return at, lasts && way.Seconds < Never
}

func (p *Problem) goHome(k *Kind, at progress, job int32) (progress, bool) {
	in := p.pullIn(k.Depot, job)
	left, lasts := at.after(in.Km, p.Jobs[job].Arrives+in.Seconds)
	at.reserve = left
	at.seconds += int(in.Seconds)
	return at, lasts && in.Seconds < Never
}

// advance appends to next the ways to job b that go on from those to job a, but for any that another beats.
func (p *Problem) advance(k *Kind, ways []progress, a, b int32, t turning, next []progress) []progress {
	first := len(next)
	offer := func(way progress, valid bool) {
		beats := func(x, y progress) bool { return x.seconds <= y.seconds && x.covers(y.reserve) }
		if !valid || slices.ContainsFunc(next[first:], func(other progress) bool { return beats(other, way) }) {
			return
		}
		rest := slices.DeleteFunc(next[first:], func(other progress) bool { return beats(way, other) })
		next = append(next[:first+len(rest)], way)
	}
	for i, way := range ways {
		way.before = int32(i)
		way.through = false
		offer(p.drive(way, t.direct, b))
		if !t.through {
			continue
		}
		home, valid := p.goHome(k, way, a)
		if valid {
			stay := p.Jobs[b].Leaves - p.Jobs[a].Arrives - p.pullIn(k.Depot, a).Seconds - p.pullOut(k.Depot, b).Seconds
			home.reserve = k.rested(home.reserve, stay)
			home.through = true
			offer(p.comeOut(k, home, b))
		}
	}
	return next
}

// cheapestHome returns which of the ways to a job ends a block with the least empty running, or None.
func (p *Problem) cheapestHome(k *Kind, ways []progress, job int32) (best, seconds int) {
	best = None
	for i, way := range ways {
		home, valid := p.goHome(k, way, job)
		if valid && (best == None || home.seconds < seconds) {
			best = i
			seconds = home.seconds
		}
	}
	return best, seconds
}

// Block returns the block of a kind that runs these jobs with the least empty running, if there is one.
func (p *Problem) Block(kind int, jobs []int32) (Block, bool) {
	k := &p.Kinds[kind]
	first, valid := p.start(kind, jobs[0])
	last := jobs[len(jobs)-1]
	if !valid || p.Jobs[last].Tied {
		return Block{}, false
	}
	block := Block{Kind: kind, Jobs: jobs}
	ways := append(make([]progress, 0, 2*len(jobs)), first)
	starts := make([]int, len(jobs)) // by job, in ways
	for i := 1; i < len(jobs); i++ {
		t := p.turning(k.Depot, jobs[i-1], jobs[i])
		starts[i] = len(ways)
		ways = p.advance(k, ways[starts[i-1]:], jobs[i-1], jobs[i], t, ways)
		if len(ways) == starts[i] || !p.Jobs[jobs[i]].Kinds[kind] {
			return Block{}, false
		}
		if t.kept {
			block.Kept++
		}
	}
	at, seconds := p.cheapestHome(k, ways[starts[len(jobs)-1]:], last)
	if at == None {
		return Block{}, false
	}
	block.Seconds = seconds
	for i := len(jobs) - 1; i > 0; i-- {
		way := ways[starts[i]+at]
		if way.through {
			block.Visits = append(block.Visits, jobs[i-1])
		}
		at = int(way.before)
	}
	slices.Reverse(block.Visits)
	return block, true
}

// Score is what blocks reach, in the order of the aims. They are a valid plan if nothing is Missing or Over.
type Score struct {
	Missing  int // jobs
	Over     int // blocks beyond the capacities, added up
	Vehicles int // at least Problem.Enough
	Cost     float64
	Kept     int
	Seconds  int
}

// Valid reports whether the blocks run every job and keep the capacities.
func (s Score) Valid() bool { return s.Missing == 0 && s.Over == 0 }

func (p *Problem) score(blocks []Block) Score {
	s := Score{Missing: len(p.Jobs), Vehicles: max(len(blocks), p.Enough)}
	for _, block := range blocks {
		s.Missing -= len(block.Jobs)
		s.Cost += p.Kinds[block.Kind].Cost
		s.Kept += block.Kept
		s.Seconds += block.Seconds
	}
	for i, used := range p.Used(blocks) {
		s.Over += max(used-p.Capacities[i].Count, 0)
	}
	return s
}

// compare is negative if a is the better score.
func (p *Problem) compare(a, b Score) int {
	validity := cmp.Or(a.Missing-b.Missing, a.Over-b.Over)
	if p.OnlySeconds {
		return cmp.Or(validity, a.Seconds-b.Seconds)
	}
	return cmp.Or(validity, a.Vehicles-b.Vehicles, compareCosts(a.Cost, b.Cost), b.Kept-a.Kept, a.Seconds-b.Seconds)
}

// compareCosts takes sums that differ only by the order of adding as equal.
func compareCosts(a, b float64) int {
	if math.Abs(a-b) <= 1e-11*(a+b) {
		return 0
	}
	return cmp.Compare(a, b)
}

// Missing lists in order the jobs that no block runs.
func (p *Problem) Missing(blocks []Block) []int32 {
	run := make([]bool, len(p.Jobs))
	for _, block := range blocks {
		for _, job := range block.Jobs {
			run[job] = true
		}
	}
	var jobs []int32
	for job := range p.Jobs {
		if !run[job] {
			jobs = append(jobs, int32(job))
		}
	}
	return jobs
}
