package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

var (
	pesplibFolder = flag.String("pesplib", filepath.Join("..", "..", "..", "shared", "data", "pesplib"), "folder of PESPlib instances, with best-known.tsv")
	pesplibTime   = flag.Duration("pesplib-time", time.Minute, "time limit for each PESPlib instance")
)

// pesplibInstance is a file that has a record.
type pesplibInstance struct {
	name, path string
	record     float64
}

func pesplibInstances(tb testing.TB) (instances []pesplibInstance) {
	tb.Helper()
	table, err := os.ReadFile(filepath.Join(*pesplibFolder, "best-known.tsv"))
	if err != nil {
		tb.Skipf("PESPlib is absent: %v", err)
	}
	for line := range strings.Lines(string(table)) {
		name, number, _ := strings.Cut(strings.TrimSpace(line), "\t")
		path := filepath.Join(*pesplibFolder, name+".txt")
		record, err := strconv.ParseFloat(number, 64)
		if _, missing := os.Stat(path); err == nil && missing == nil {
			instances = append(instances, pesplibInstance{name, path, record})
		}
	}
	return instances
}

// solve returns the checked weighted slack and its gap to the record, in percent.
func (p pesplibInstance) solve(tb testing.TB, options pesp.Options) (slack, gap float64) {
	tb.Helper()
	network, err := format.ReadNetwork(tb.Context(), p.path, format.NetworkOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	result, err := pesp.Solve(tb.Context(), network.Network, options)
	if err == nil {
		err = pesp.Check(network.Network, result.Times)
	}
	if err != nil {
		tb.Fatalf("%s is %s: %v", p.name, result.Status, err)
	}
	slack = pesp.WeightedSlack(network.Network, result.Times)
	return slack, 100 * (slack/p.record - 1)
}

func TestLittleEffortComesNearThePESPlibRecords(t *testing.T) {
	for _, instance := range pesplibInstances(t) {
		if _, gap := instance.solve(t, pesp.Options{Effort: 2, Threads: 1}); gap > 25 {
			t.Errorf("%s is %.1f%% above its record", instance.name, gap)
		}
	}
}

// BenchmarkPESPlib prints a Markdown table. Reading counts towards the time to
// the first timetable.
//
//	go test ./cmd/taktfleet -run '^$' -bench PESPlib -benchtime 1x -timeout 1h
func BenchmarkPESPlib(b *testing.B) {
	instances := pesplibInstances(b)
	fmt.Println("\n| Instance | First timetable | Weighted slack | Record | Gap |\n|---|--:|--:|--:|--:|")
	sums, counts := map[string]float64{}, map[string]float64{}
	for _, instance := range instances {
		started, first := time.Now(), time.Duration(0)
		slack, gap := instance.solve(b, pesp.Options{TimeLimit: *pesplibTime, Progress: func(pesp.Progress) {
			if first == 0 {
				first = time.Since(started)
			}
		}})
		fmt.Printf("| %s | %.2f s | %s | %s | %+.2f%% |\n", instance.name, first.Seconds(), words.Grouped(slack), words.Grouped(instance.record), gap)
		family := instance.name[:max(0, strings.IndexAny(instance.name, "0123456789"))]
		sums[family] += gap
		counts[family]++
	}
	for _, family := range []string{"R", "BL"} {
		if counts[family] > 0 {
			fmt.Printf("| Average of %s | | | | %+.2f%% |\n", family, sums[family]/counts[family])
		}
	}
}
