package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/lp/mps"
)

type bench struct {
	binary, highs, shared, scratch string
	limit                          time.Duration
	runs                           int
}

// outcome is what one side reached: a fleet or a cost, and its bound. Each is zero where there is none.
type outcome struct {
	version      string
	proven       bool
	value, bound int
	seconds      float64
}

type comparison struct {
	row
	peer, ours outcome
}

func (b *bench) compare(ctx context.Context, r row) (comparison, error) {
	ours, err := b.ours(ctx, r)
	if err != nil {
		return comparison{}, err
	}
	peer, err := b.peer(ctx, r)
	if err != nil {
		return comparison{}, err
	}
	peer.seconds = min(peer.seconds, b.limit.Seconds())
	if peer.value > 0 && peer.value < ours.bound || ours.value > 0 && ours.value < peer.bound {
		return comparison{}, fmt.Errorf("the two contradict each other: HiGHS has %s, and taktfleet %s", peer, ours)
	}
	return comparison{r, peer, ours}, nil
}

func (b *bench) input(r row) string {
	switch r.group {
	case depots:
		return filepath.Join(b.shared, "data", "mdvsp", r.name+".inp")
	case requirements:
		return filepath.Join(b.shared, "cases", "today", r.name+".json")
	default:
		return filepath.Join(b.shared, "cases", r.name+".json")
	}
}

func (b *bench) peer(ctx context.Context, r row) (outcome, error) {
	switch {
	case r.group == depots:
		return b.flow(ctx, r)
	case r.linked():
		return b.sequential(ctx, r)
	}
	return b.exported(ctx, r, "integrated", b.limit.Seconds())
}

// sequential proves a fleet minimal if the timetable needs no more vehicles than the circulations do.
func (b *bench) sequential(ctx context.Context, r row) (outcome, error) {
	first, err := b.exported(ctx, r, "circulations", b.limit.Seconds())
	if err != nil || !first.proven || first.seconds >= b.limit.Seconds() {
		return outcome{version: first.version, seconds: first.seconds}, err
	}
	second, err := b.exported(ctx, r, "timetable", b.limit.Seconds()-first.seconds)
	second.proven = second.value == first.value
	second.bound = first.value
	second.seconds += first.seconds
	return second, err
}

// exported gives HiGHS one of the paper's models.
func (b *bench) exported(ctx context.Context, r row, model string, seconds float64) (outcome, error) {
	file := filepath.Join(b.scratch, model+".mps")
	if _, err := b.taktfleet(ctx, "convert", r, "--to", "mps", "--model", model, "--out", file); err != nil {
		return outcome{}, err
	}
	return b.runHighs(ctx, file, seconds)
}

func (b *bench) flow(ctx context.Context, r row) (outcome, error) {
	text, err := os.ReadFile(b.input(r))
	if err != nil {
		return outcome{}, err
	}
	problem, err := flowModel(string(text))
	if err != nil {
		return outcome{}, err
	}
	var model bytes.Buffer
	if err := mps.Write(&model, problem); err != nil {
		return outcome{}, err
	}
	file := filepath.Join(b.scratch, "flow.mps")
	if err := os.WriteFile(file, model.Bytes(), 0o600); err != nil {
		return outcome{}, err
	}
	return b.runHighs(ctx, file, b.limit.Seconds())
}

// ours returns the run of median time if all end with a proof, and else the first that does not.
func (b *bench) ours(ctx context.Context, r row) (outcome, error) {
	var runs []outcome
	for seed := range b.runs {
		run, err := b.runOurs(ctx, r, seed)
		if err != nil || !run.proven {
			return run, err
		}
		runs = append(runs, run)
	}
	slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func (b *bench) runOurs(ctx context.Context, r row, seed int) (outcome, error) {
	command := "solve"
	if r.group == depots {
		command = "blocks"
	}
	start := time.Now()
	text, failure := b.taktfleet(ctx, command, r, "--json", "--seed", strconv.Itoa(seed))
	seconds := time.Since(start).Seconds()
	var plan struct {
		Status     string `json:"status"`
		Vehicles   int    `json:"vehicles"`
		LowerBound int    `json:"lower_bound"`
		Cost       int    `json:"cost"`
		CostBound  int    `json:"cost_bound"`
	}
	// Running out of time is an exit code, but also a result.
	if unreadable := json.Unmarshal(text, &plan); unreadable != nil {
		return outcome{}, cmp.Or(failure, unreadable)
	}
	result := outcome{proven: plan.Status == "optimal", value: plan.Vehicles, bound: plan.LowerBound, seconds: seconds}
	if r.group == depots {
		result.value = plan.Cost
		result.bound = plan.CostBound
	}
	return result, ctx.Err()
}

func (b *bench) taktfleet(ctx context.Context, command string, r row, more ...string) ([]byte, error) {
	args := []string{command, b.input(r), "--quiet", "--time-limit", b.limit.String()}
	return output(exec.CommandContext(ctx, b.binary, slices.Concat(args, strings.Fields(r.flags), more)...))
}

func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	text, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return text, err
}
