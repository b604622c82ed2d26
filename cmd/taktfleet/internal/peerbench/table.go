package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (o outcome) String() string {
	switch {
	case o.value == 0:
		return "none"
	case o.proven:
		return fmt.Sprint(o.value, ", proven")
	case o.bound > 0:
		return fmt.Sprint(o.bound, "..", o.value)
	}
	return strconv.Itoa(o.value)
}

// markdown returns a table for each group.
func markdown(results []comparison) string {
	var tables []string
	for _, g := range []group{paper, requirements, depots} {
		own := slices.DeleteFunc(slices.Clone(results), func(c comparison) bool { return c.group != g })
		if len(own) > 0 {
			tables = append(tables, tableOf(own))
		}
	}
	return strings.Join(tables, "\n")
}

// tableOf gives the ratio of the times where taktfleet has a proof, with ≥ where HiGHS has none.
func tableOf(results []comparison) string {
	value := "fleet"
	if results[0].group == depots {
		value = "cost"
	}
	lines := []string{
		fmt.Sprintf("| Case | Rule | Model | HiGHS %s | HiGHS s | taktfleet %s | taktfleet s | Ratio |", value, value),
		"|---|---|---|---|--:|---|--:|--:|",
	}
	var logs []float64
	version := ""
	for _, c := range results {
		version = cmp.Or(version, c.peer.version)
		rule := "none"
		if c.flags != "" {
			rule = "`" + c.flags + "`"
		}
		ratio := "-"
		if c.ours.proven {
			times := c.peer.seconds / c.ours.seconds
			logs = append(logs, math.Log(times))
			ratio = fmt.Sprintf("%.0f", times)
		}
		if c.ours.proven && !c.peer.proven {
			ratio = "≥ " + ratio
		}
		lines = append(lines, fmt.Sprintf("| %s | %s | %s | %s | %.2f | %s | %.3f | %s |",
			c.name, rule, c.model(), c.peer, c.peer.seconds, c.ours, c.ours.seconds, ratio))
	}
	summary := fmt.Sprintf("Group %s, against HiGHS %s.", results[0].group, version)
	if len(logs) > 0 {
		summary += fmt.Sprintf(" The geometric mean of the ratios is %.0f.", math.Exp(mean(logs)))
	}
	return strings.Join(lines, "\n") + "\n\n" + summary + "\n"
}

func mean(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total / float64(len(values))
}

func (r row) model() string {
	switch {
	case r.group == depots:
		return "flow"
	case r.linked():
		return "sequential"
	}
	return "integrated"
}
