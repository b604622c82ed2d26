package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// runHighs solves an MPS file with the default options, but for a gap of zero.
func (b *bench) runHighs(ctx context.Context, file string, seconds float64) (outcome, error) {
	options := filepath.Join(b.scratch, "options.txt")
	if err := os.WriteFile(options, []byte("mip_rel_gap = 0\nlog_file = "+filepath.Join(b.scratch, "highs.log")+"\n"), 0o600); err != nil {
		return outcome{}, err
	}
	cmd := exec.CommandContext(ctx, b.highs, "--options_file", options, "--time_limit", fmt.Sprint(seconds), file)
	// Reaching the time limit is an exit code, but also a result.
	log, failure := output(cmd)
	if bytes.Contains(log, []byte("Parser reached timeout")) {
		return outcome{seconds: seconds}, nil
	}
	result, unreadable := readReport(string(log))
	if unreadable != nil {
		return outcome{}, errors.Join(failure, unreadable)
	}
	return result, nil
}

var (
	versionLine = regexp.MustCompile(`Running HiGHS (\S+)`)
	reportLines = regexp.MustCompile(`(?s)Solving report.*?Status +([^\n]+)\n +Primal bound +(\S+)\n +Dual bound +(\S+)\n.*?Timing +(\S+)`)
)

// readReport reads the end of the log of a mixed-integer program with a whole objective.
func readReport(log string) (outcome, error) {
	version := versionLine.FindStringSubmatch(log)
	report := reportLines.FindStringSubmatch(log)
	if version == nil || report == nil {
		return outcome{}, fmt.Errorf("HiGHS gave no solving report:\n%s", log)
	}
	var numbers [3]float64
	for i, text := range report[2:] {
		number, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return outcome{}, fmt.Errorf("the solving report of HiGHS: %w", err)
		}
		if !math.IsInf(number, 0) {
			numbers[i] = number
		}
	}
	const tolerance = 1e-4
	return outcome{
		version: version[1], proven: report[1] == "Optimal",
		value: int(math.Round(numbers[0])), bound: int(math.Ceil(numbers[1] - tolerance)), seconds: numbers[2],
	}, nil
}
