// Peerbench times taktfleet beside native HiGHS, and prints Markdown tables.
//
//	micromamba create -y -p ../peer -c conda-forge highs
//	go build ./cmd/taktfleet
//	go run ./cmd/taktfleet/internal/peerbench -highs ../peer/bin/highs [GROUP or CASE...]
//
// There are three groups of rows:
//
//   - paper: the rows of reference.tsv on which HiGHS needed at least five seconds to
//     reach the smallest fleet. Linked rows run the paper's two sequential models, and
//     the others its integrated one.
//   - requirements: real networks with their requirements, in the integrated model.
//   - depots: multi-depot benchmarks, as a flow of each depot's vehicles over all turns.
//
// HiGHS is charged for its solver alone, and at most the cap. Taktfleet is charged
// for its whole process.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"time"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "peerbench:", err)
		os.Exit(1)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.binary, "binary", "./taktfleet", "the built program")
	flag.StringVar(&b.highs, "highs", "highs", "the program of HiGHS")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with cases/ and data/")
	flag.DurationVar(&b.limit, "cap", 15*time.Second, "the time that each side may take for a row")
	flag.IntVar(&b.runs, "runs", 3, "runs of solve for a row, each with its own seed; the median counts")
	least := flag.Float64("least", 5, "the least seconds that the reference run of HiGHS took for a row of the paper's models")
	flag.Parse()
	if b.runs < 1 || b.limit <= 0 {
		return errors.New("-runs and -cap must be positive")
	}
	table, err := os.ReadFile(filepath.Join(b.shared, "cases", "reference.tsv"))
	if err != nil {
		return err
	}
	rows, err := paperRows(string(table), *least)
	if err != nil {
		return err
	}
	rows, err = selectRows(append(rows, otherRows()...), flag.Args())
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "peerbench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	var results []comparison
	for _, r := range rows {
		fmt.Fprintln(os.Stderr, r.group, r.name, r.flags)
		result, err := b.compare(ctx, r)
		if err != nil {
			return fmt.Errorf("%s %s: %w", r.name, r.flags, err)
		}
		results = append(results, result)
	}
	_, err = os.Stdout.WriteString(markdown(results))
	return err
}
