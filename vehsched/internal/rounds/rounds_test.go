package rounds

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// diary records each turn, and how many turns it knew of.
type diary struct {
	entries []entry
	forked  int // the entries at the fork
	enough  int
}

type entry struct {
	task, knew int
	work       int64
}

func (d *diary) Fork() *diary {
	return &diary{entries: slices.Clip(d.entries), forked: len(d.entries)}
}
func (d *diary) Merge(fork *diary) { d.entries = append(d.entries, fork.entries[fork.forked:]...) }
func (d *diary) Done() bool        { return d.enough > 0 && len(d.entries) >= d.enough }

func (d *diary) workOf(task int) (work int64) {
	for _, e := range d.entries {
		if e.task == task {
			work += e.work
		}
	}
	return work
}

// writer takes at least some work a turn, and calls during in each.
type writer struct {
	index  int
	share  func(*diary) float64
	least  int64
	during func(context.Context)
}

func (w *writer) Share(d *diary) float64 { return w.share(d) }

func (w *writer) Run(ctx context.Context, d *diary, work int64) int64 {
	if w.during != nil {
		w.during(ctx)
	}
	work = max(work, w.least)
	d.entries = append(d.entries, entry{w.index, len(d.entries), work})
	return work
}

func writers(shares ...float64) (tasks []Task[*diary]) {
	for i, share := range shares {
		tasks = append(tasks, &writer{index: i, share: func(*diary) float64 { return share }})
	}
	return tasks
}

func TestTheResultDoesNotDependOnTiming(t *testing.T) {
	run := func() []entry {
		tasks := writers(3, 1, 1, 0.2)
		for _, task := range tasks {
			task.(*writer).during = func(context.Context) { time.Sleep(rand.N(300 * time.Microsecond)) }
		}
		d := &diary{enough: 60}
		Run(t.Context(), d, tasks, Options{Threads: 3, First: 100, Longest: 1000})
		return d.entries
	}
	first := run()
	for range 3 {
		if again := run(); len(again) != 60 || !slices.Equal(first, again) {
			t.Fatalf("two runs differ:\n%v\n%v", first, again)
		}
	}
}

func TestWorkFollowsTheSharesAndFillsTheThreads(t *testing.T) {
	const limit = 1_000_000
	for _, c := range []struct {
		threads      int
		shares, want []float64
	}{
		{1, []float64{3, 1, 0}, []float64{0.75, 0.25, 0}},
		{2, []float64{100, 2, 1}, []float64{0.8, 0.8, 0.4}},
		{2, []float64{100, 100, 1}, []float64{0.92, 0.92, 0.16}},
		{4, []float64{100, 1}, []float64{1, 1}},
	} {
		d, tasks := &diary{}, writers(c.shares...)
		tasks[1].(*writer).least = 5000 // its excess must be taken from its later turns
		Run(t.Context(), d, tasks, Options{Threads: c.threads, WorkLimit: limit, First: 1000, Longest: 1000})
		for task, want := range c.want {
			if got := float64(d.workOf(task)) / limit; math.Abs(got-want) > 0.01 {
				t.Errorf("%+v: task %d had %.3f of a thread", c, task, got)
			}
		}
	}
}

func TestAThreadDoesNotWaitForTheEndOfARound(t *testing.T) {
	tasks, turns, second := writers(1, 1), 0, make(chan struct{})
	tasks[0].(*writer).during = func(context.Context) {
		turns++
		if turns == 2 {
			close(second)
		}
	}
	// The second task's first turn lasts until the first task has begun its second.
	tasks[1].(*writer).during = func(context.Context) { <-second }
	d := &diary{enough: 4}
	Run(t.Context(), d, tasks, Options{Threads: 2, First: 10, Longest: 10})
	if len(d.entries) != 4 {
		t.Errorf("the turns were %v", d.entries)
	}
}

func TestATaskWakesOnWhatALaterOneFinds(t *testing.T) {
	once := func(after int) func(*diary) float64 {
		return func(d *diary) float64 {
			if len(d.entries) == after {
				return 1
			}
			return 0
		}
	}
	for threads := 1; threads <= 2; threads++ {
		d := &diary{}
		Run(t.Context(), d, []Task[*diary]{&writer{index: 0, share: once(1)}, &writer{index: 1, share: once(0)}}, Options{Threads: threads, First: 10, Longest: 10})
		if len(d.entries) != 2 || d.entries[1].task != 0 {
			t.Errorf("%d threads: the turns were %v", threads, d.entries)
		}
	}
}

func TestACancelKeepsWhatWasFound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	d, tasks := &diary{}, writers(1)
	tasks[0].(*writer).during = func(context.Context) { cancel() }
	Run(ctx, d, tasks, Options{Threads: 2, First: 10, Longest: 10})
	if len(d.entries) != 1 {
		t.Errorf("the turns were %v", d.entries)
	}
}
