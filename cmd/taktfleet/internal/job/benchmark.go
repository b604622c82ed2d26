package job

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// IsBenchmark reports whether a path names an instance of the multi-depot benchmark.
func IsBenchmark(path string) bool { return strings.EqualFold(filepath.Ext(path), ".inp") }

// Benchmark is the blocks for such an instance.
type Benchmark struct {
	Answer
	Plan *day.BenchmarkPlan
}

// WriteJSON writes the blocks.
func (b *Benchmark) WriteJSON(w io.Writer) error { return WriteJSON(w, b.Plan) }

// Benchmark finds the cheapest blocks for an .inp file.
func (j *Job) Benchmark(ctx context.Context) (*Benchmark, error) {
	if err := j.validate(); err != nil {
		return nil, err
	}
	for _, name := range j.Given() {
		if !slices.Contains([]string{"time-limit", "effort", "threads", "seed"}, name) {
			return nil, notice.Errorf("a benchmark file has no use for %s", notice.Set(name))
		}
	}
	var instance *day.Benchmark
	err := j.readFile(j.input.path, func(r io.Reader) (err error) {
		instance, err = day.ReadBenchmark(r)
		return err
	})
	if err != nil {
		return nil, err
	}
	j.tell(notice.Notef("read a multi-depot benchmark of %s", instance))
	search := j.blockSearch(0)
	search.Progress = func(p day.Progress) {
		text := fmt.Sprintf("best cost %s, with %s", words.Grouped(float64(p.EmptySeconds)), words.Counted(p.Vehicles, "vehicle"))
		j.listener.Progress(Progress{Text: text, Vehicles: p.Vehicles})
	}
	j.startSearch()
	p, err := search.Benchmark(ctx, instance)
	j.endSearch(ctx, err, bestSoFar)
	if err != nil {
		return nil, j.aboutInput(err)
	}
	text := fmt.Sprintf("Cost %s with %s", words.Grouped(float64(p.Cost)), words.Counted(p.Vehicles, "vehicle"))
	b := &Benchmark{Answer: Answer{Status: p.Status, Vehicles: p.Vehicles, Headline: notice.Notef("%s, proven minimal", text)}, Plan: p}
	if p.Status != plan.Optimal {
		b.Headline = notice.Notef("%s; no blocks can cost less than %s", text, words.Grouped(float64(p.CostBound)))
	}
	return b, nil
}
