package main

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed highs.cjs
var peerScript []byte

type bench struct {
	binary, peer, cases, scratch string
	limit                        time.Duration
	runs                         int
}

// outcome is what one side reached, as highs.cjs prints it.
type outcome struct {
	Version  string  `json:"version"`
	Proven   bool    `json:"proven"`
	Vehicles int     `json:"objective"` // zero without a plan
	Seconds  float64 `json:"seconds"`
}

type comparison struct {
	row
	peer, ours outcome
}

func (b *bench) compare(ctx context.Context, r row) (comparison, error) {
	c := comparison{row: r}
	var err error
	if c.ours, err = b.solve(ctx, r); err != nil {
		return c, err
	}
	if r.linked() {
		c.peer, err = b.sequential(ctx, r)
	} else {
		c.peer, err = b.runPeer(ctx, r, "integrated", b.limit.Seconds())
	}
	c.peer.Seconds = min(c.peer.Seconds, b.limit.Seconds())
	if err == nil && c.peer.Vehicles > 0 && c.peer.Vehicles < r.bound {
		err = fmt.Errorf("the peer's %d vehicles are below the known bound", c.peer.Vehicles)
	}
	return c, err
}

// sequential proves a fleet minimal if the timetable needs no more vehicles than
// the circulations do.
func (b *bench) sequential(ctx context.Context, r row) (outcome, error) {
	first, err := b.runPeer(ctx, r, "circulations", b.limit.Seconds())
	if err != nil || !first.Proven || first.Seconds >= b.limit.Seconds() {
		return outcome{Version: first.Version, Seconds: first.Seconds}, err
	}
	second, err := b.runPeer(ctx, r, "timetable", b.limit.Seconds()-first.Seconds)
	second.Proven, second.Seconds = second.Vehicles == first.Vehicles, second.Seconds+first.Seconds
	return second, err
}

func (b *bench) runPeer(ctx context.Context, r row, model string, seconds float64) (outcome, error) {
	var result outcome
	script, file := filepath.Join(b.scratch, "highs.cjs"), filepath.Join(b.scratch, model+".mps")
	if err := os.WriteFile(script, peerScript, 0o600); err != nil {
		return result, err
	}
	if _, err := b.taktfleet(ctx, "convert", r, "--to", "mps", "--model", model, "--out", file); err != nil {
		return result, err
	}
	text, err := output(exec.CommandContext(ctx, "node", script, b.peer, file, fmt.Sprint(seconds)))
	if err == nil {
		err = json.Unmarshal(text, &result)
	}
	return result, err
}

// solve returns the run of median time, which counts as proven if all were.
func (b *bench) solve(ctx context.Context, r row) (outcome, error) {
	runs := make([]outcome, b.runs)
	for seed := range runs {
		start := time.Now()
		text, err := b.taktfleet(ctx, "solve", r, "--json", "--seed", strconv.Itoa(seed))
		seconds := time.Since(start).Seconds()
		var plan struct {
			Status   string `json:"status"`
			Vehicles int    `json:"vehicles"`
		}
		// Running out of time is an exit code, but also a result.
		if unreadable := json.Unmarshal(text, &plan); unreadable != nil {
			return outcome{}, cmp.Or(err, unreadable)
		}
		runs[seed] = outcome{Proven: plan.Status == "optimal", Vehicles: plan.Vehicles, Seconds: seconds}
	}
	slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.Seconds, b.Seconds) })
	median := runs[len(runs)/2]
	median.Proven = !slices.ContainsFunc(runs, func(o outcome) bool { return !o.Proven })
	return median, ctx.Err()
}

func (b *bench) taktfleet(ctx context.Context, command string, r row, more ...string) ([]byte, error) {
	args := []string{command, filepath.Join(b.cases, r.name+".json"), "--quiet", "--time-limit", b.limit.String()}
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
