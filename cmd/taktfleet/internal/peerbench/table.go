package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// row is a case with the flags of its rule.
type row struct {
	name, flags string
	bound       int
}

func (r row) linked() bool {
	return strings.Contains(r.flags, "--linked")
}

// selectRows returns the rows where HiGHS reached the bound, but not quickly. If
// there are names, it keeps only those cases.
func selectRows(table string, leastSeconds float64, names []string) ([]row, error) {
	const header = "case\tflags\tbound\tbest\thighs\thighs_seconds"
	lines := strings.Split(strings.TrimSpace(table), "\n")
	if lines[0] != header {
		return nil, fmt.Errorf("reference.tsv does not start with %q", header)
	}
	var rows []row
	for number, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		if len(cells) != 6 {
			return nil, fmt.Errorf("reference.tsv: line %d has %d cells, not 6", number+2, len(cells))
		}
		if cells[4] != cells[2] || len(names) > 0 && !slices.Contains(names, cells[0]) {
			continue
		}
		bound, badBound := strconv.Atoi(cells[2])
		seconds, badSeconds := strconv.ParseFloat(cells[5], 64)
		if err := errors.Join(badBound, badSeconds); err != nil {
			return nil, fmt.Errorf("reference.tsv: line %d: %w", number+2, err)
		}
		if seconds >= leastSeconds {
			rows = append(rows, row{cells[0], cells[1], bound})
		}
	}
	if rows == nil {
		return nil, errors.New("no row is selected")
	}
	return rows, nil
}

func (o outcome) fleet() string {
	switch {
	case o.Vehicles == 0:
		return "none"
	case o.Proven:
		return fmt.Sprint(o.Vehicles, ", proven")
	}
	return strconv.Itoa(o.Vehicles)
}

// markdown marks with ≥ the ratios where the peer ended without a proof.
func markdown(results []comparison) string {
	lines := []string{
		"| Case | Rule | Model | HiGHS fleet | HiGHS s | `solve` fleet | `solve` s | Ratio |",
		"|---|---|---|---|--:|---|--:|--:|",
	}
	logs, slowLogs, slow := 0.0, 0.0, 0
	for _, c := range results {
		model, rule, atLeast, ratio := "integrated", "none", "", c.peer.Seconds/c.ours.Seconds
		if c.linked() {
			model = "sequential"
		}
		if c.flags != "" {
			rule = "`" + c.flags + "`"
		}
		if c.ours.Proven && !c.peer.Proven {
			atLeast = "≥ "
		}
		lines = append(lines, fmt.Sprintf("| %s | %s | %s | %s | %.2f | %s | %.3f | %s%.0f |",
			c.name, rule, model, c.peer.fleet(), c.peer.Seconds, c.ours.fleet(), c.ours.Seconds, atLeast, ratio))
		if logs += math.Log(ratio); c.peer.Seconds >= 5 {
			slowLogs, slow = slowLogs+math.Log(ratio), slow+1
		}
	}
	summary := fmt.Sprintf("Geometric mean of the ratios against HiGHS %s (WebAssembly): %.0f", results[0].peer.Version, math.Exp(logs/float64(len(results))))
	if slow > 0 && slow < len(results) {
		summary += fmt.Sprintf("; where it took at least 5 s here (%d of %d rows): %.0f", slow, len(results), math.Exp(slowLogs/float64(slow)))
	}
	return strings.Join(lines, "\n") + "\n\n" + summary + ".\n"
}
