package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// group is a kind of problem, with a table of its own.
type group string

const (
	paper        group = "paper"
	requirements group = "requirements"
	depots       group = "depots"
)

// row is a case with the flags of its rule.
type row struct {
	group       group
	name, flags string
}

func (r row) linked() bool {
	return strings.Contains(r.flags, "--linked")
}

// paperRows returns the rows of reference.tsv where HiGHS reached the bound, but not quickly.
func paperRows(table string, leastSeconds float64) ([]row, error) {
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
		if cells[4] != cells[2] {
			continue
		}
		seconds, err := strconv.ParseFloat(cells[5], 64)
		if err != nil {
			return nil, fmt.Errorf("reference.tsv: line %d: %w", number+2, err)
		}
		if seconds >= leastSeconds {
			rows = append(rows, row{paper, cells[0], cells[1]})
		}
	}
	return rows, nil
}

// otherRows returns every network with requirements, and the first depot benchmark of 500 trips with four depots and with eight.
func otherRows() (rows []row) {
	for _, name := range []string{"olten", "cairns", "swiss", "erding", "zug", "belgium"} {
		rows = append(rows, row{group: requirements, name: name})
	}
	return append(rows, row{group: depots, name: "m4n500s0"}, row{group: depots, name: "m8n500s0"})
}

// selectRows keeps the rows of some groups or cases, or all without any.
func selectRows(rows []row, names []string) ([]row, error) {
	if len(names) == 0 {
		return rows, nil
	}
	rows = slices.DeleteFunc(rows, func(r row) bool {
		return !slices.Contains(names, r.name) && !slices.Contains(names, string(r.group))
	})
	if len(rows) == 0 {
		return nil, errors.New("no row is selected: name cases, or the groups paper, requirements and depots")
	}
	return rows, nil
}
