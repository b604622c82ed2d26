// Peerbench times "taktfleet solve" beside HiGHS on the paper's models, and prints
// a Markdown table. It needs Node.js and the npm package "highs":
//
//	npm install --prefix ../peer highs
//	go build ./cmd/taktfleet
//	go run ./cmd/taktfleet/internal/peerbench -peer ../peer [CASE...]
//
// It takes the rows of reference.tsv that native HiGHS needed at least five
// seconds to prove. Linked rows run the two sequential models, and the others the
// integrated one. The peer is charged for its solver alone, and at most the cap;
// taktfleet is charged for its whole process.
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
	flag.StringVar(&b.peer, "peer", "../peer", "the folder that holds node_modules/highs")
	flag.StringVar(&b.cases, "cases", "../shared/cases", "the folder with reference.tsv and its line plans")
	flag.DurationVar(&b.limit, "cap", time.Minute, "the time that each side may take for a row")
	flag.IntVar(&b.runs, "runs", 5, "runs of solve for a row, each with its own seed; the median counts")
	least := flag.Float64("least", 5, "the least seconds that the reference run of HiGHS took for a row")
	flag.Parse()
	if b.runs < 1 || b.limit <= 0 {
		return errors.New("-runs and -cap must be positive")
	}
	table, err := os.ReadFile(filepath.Join(b.cases, "reference.tsv"))
	if err != nil {
		return err
	}
	rows, err := selectRows(string(table), *least, flag.Args())
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "peerbench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	var results []comparison
	for _, r := range rows {
		fmt.Fprintln(os.Stderr, r.name, r.flags)
		result, err := b.compare(ctx, r)
		if err != nil {
			return fmt.Errorf("%s %s: %w", r.name, r.flags, err)
		}
		results = append(results, result)
	}
	_, err = os.Stdout.WriteString(markdown(results))
	return err
}
