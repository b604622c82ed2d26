package mps_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/lp/mps"
)

const library = "../../../shared/data/mps"

// eachKnownProblem runs a check on the Netlib and MIPLIB files. The optimum of an
// infeasible one is +Inf.
func eachKnownProblem(t *testing.T, check func(t *testing.T, p *lp.Problem, optimum float64)) {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(library, "optima.tsv"))
	if err != nil {
		t.Skipf("the Netlib and MIPLIB files are not here: %v", err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		name, value, _ := strings.Cut(line, "\t")
		t.Run(name, func(t *testing.T) {
			optimum, err := strconv.ParseFloat(strings.Replace(value, "infeasible", "Inf", 1), 64)
			if err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(filepath.Join(library, name))
			if err != nil {
				t.Fatal(err)
			}
			p, err := mps.Read(bytes.NewReader(data))
			if err != nil {
				t.Fatal(err)
			}
			check(t, p, optimum)
		})
	}
}

func near(got, want float64) bool {
	return got == want || math.Abs(got-want) <= 1e-7*(1+math.Abs(got))
}

func TestKnownOptimaAreReached(t *testing.T) {
	eachKnownProblem(t, func(t *testing.T, p *lp.Problem, optimum float64) {
		result, err := bnb.Solve(t.Context(), p, bnb.Options{Engine: lp.Sparse, WorkLimit: 1e9})
		want := bnb.Optimal
		if math.IsInf(optimum, 1) {
			want = bnb.Infeasible
		}
		if err != nil || result.Status != want || !near(result.Objective, optimum) {
			t.Errorf("got %v %v (bound %v, error %v), want %v %v", result.Status, result.Objective, result.Bound, err, want, optimum)
		}
		t.Logf("%d nodes, work %d", result.Nodes, result.Work)
	})
}

func TestEnginesAgreeOnKnownRelaxations(t *testing.T) {
	eachKnownProblem(t, func(t *testing.T, p *lp.Problem, optimum float64) {
		sparse, err := lp.Solve(t.Context(), p, lp.Sparse)
		want := lp.Optimal
		if math.IsInf(optimum, 1) {
			want = lp.Infeasible
		}
		if err != nil || sparse.Status != want || sparse.Objective > optimum && !near(sparse.Objective, optimum) {
			t.Fatalf("sparse: got %v %v (error %v), want %v, at most %v", sparse.Status, sparse.Objective, err, want, optimum)
		}
		t.Logf("%d iterations, work %d", sparse.Iterations, sparse.Work)
		if len(p.Rows) > 70 || len(p.Columns) > 100 {
			return
		}
		dense, err := lp.Solve(t.Context(), p, lp.Gonum)
		if err != nil || dense.Status != want || want == lp.Optimal && !near(dense.Objective, sparse.Objective) {
			t.Errorf("gonum: got %v %v (error %v), want %v %v", dense.Status, dense.Objective, err, want, sparse.Objective)
		}
	})
}

func TestKnownProblemsSurviveWriting(t *testing.T) {
	eachKnownProblem(t, func(t *testing.T, p *lp.Problem, _ float64) {
		if again := rewritten(t, p); !reflect.DeepEqual(again.Rows, p.Rows) || !reflect.DeepEqual(again.Columns, p.Columns) || again.Offset != p.Offset {
			t.Error("the problem changed")
		}
	})
}

func rewritten(t *testing.T, p *lp.Problem) *lp.Problem {
	t.Helper()
	var text bytes.Buffer
	if err := mps.Write(&text, p); err != nil {
		t.Fatal(err)
	}
	again, err := mps.Read(&text)
	if err != nil {
		t.Fatal(err)
	}
	return again
}
