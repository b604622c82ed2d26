package pesp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/taktfleet/taktfleet/lp"
)

// maxCycleTerms keeps the cycle model, with its search, under about a gigabyte.
const maxCycleTerms = 5_000_000

var errCyclesTooLong = errors.New("the network is too large for the cycle model")

// CycleModel returns the network as a mixed-integer program whose objective is
// the weighted slack. Column i is the slack of activity i. Each later column is
// the number of periods around one cycle of an integral basis, within Odijk's
// bounds. Activities that have no weight and allow any time are in no cycle.
func CycleModel(n *Network) (*lp.Problem, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	return newCycleTree(n).model(context.Background())
}

// CycleTimes returns the timetable that a solution of CycleModel stands for.
func CycleTimes(n *Network, x []float64) ([]int, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if len(x) < len(n.Activities) {
		return nil, fmt.Errorf("the solution has %d values for %d activities", len(x), len(n.Activities))
	}
	times := newCycleTree(n).times(x)
	return times, Check(n, times)
}

func (t *cycleTree) model(ctx context.Context) (*lp.Problem, error) {
	n, p := t.network, &lp.Problem{Name: "pesp"}
	for i, a := range n.Activities {
		p.Columns = append(p.Columns, lp.Column{Name: "slack" + strconv.Itoa(i), Cost: a.Weight, Upper: float64(a.maxSlack(n.Period))})
	}
	terms := 0
	for _, chord := range t.chords {
		column, row := t.cycle(chord, len(p.Columns))
		p.Columns, p.Rows = append(p.Columns, column), append(p.Rows, row)
		if terms += len(row.Terms); terms > maxCycleTerms {
			return nil, errCyclesTooLong
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// cycle returns the column and the row which say that a chord's cycle takes a
// whole number of periods.
func (t *cycleTree) cycle(chord, column int) (lp.Column, lp.Row) {
	n, row := t.network, lp.Row{Name: "cycle" + strconv.Itoa(chord)}
	base, least, most := 0, 0, 0
	t.walk(chord, func(i, sign int) {
		a := n.Activities[i]
		row.Terms = append(row.Terms, lp.Term{Column: i, Value: float64(sign)})
		base = (base + sign*a.Lower) % n.Period
		least, most = least+min(0, sign*a.maxSlack(n.Period)), most+max(0, sign*a.maxSlack(n.Period))
	})
	period := float64(n.Period)
	row.Terms = append(row.Terms, lp.Term{Column: column, Value: -period})
	row.Lower, row.Upper = float64(-base), float64(-base)
	// Where no number fits, the row says so; crossed bounds would upset other solvers.
	lower := math.Ceil(float64(base+least) / period)
	upper := max(lower, math.Floor(float64(base+most)/period))
	return lp.Column{Name: "periods" + strconv.Itoa(chord), Lower: lower, Upper: upper, Integer: true}, row
}

// times adds up the slacks down the forest. Rounding all times alike keeps every
// whole-numbered bound on their differences.
func (t *cycleTree) times(x []float64) []int {
	n := t.network
	exact, times := make([]float64, n.Events), make([]int, n.Events)
	for _, event := range t.order {
		if i := t.above[event]; i >= 0 {
			parent, sign := t.parent(event)
			exact[event] = exact[parent] + float64(sign)*(float64(n.Activities[i].Lower%n.Period)+x[i])
			times[event] = (int(math.Floor(exact[event]+0.01))%n.Period + n.Period) % n.Period
		}
	}
	return times
}
