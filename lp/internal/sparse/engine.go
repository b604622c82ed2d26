// Package sparse is a bounded simplex on sparse factors.
//
// Each row gets a logical variable, so that the constraints read Ax + s = 0.
// The dual simplex does most of the work. Where a basis is not dual feasible,
// costs are shifted until it is, and the primal simplex takes the shifts out
// again; so neither needs a first phase. Wide programs are sifted: pivots see
// only a working set of columns, which grows until no other can help.
package sparse

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
	"github.com/taktfleet/taktfleet/lp/internal/lu"
)

const (
	primalTolerance = 1e-8
	pivotTolerance  = 1e-7
	zeroTolerance   = 1e-12
	opsPerWork      = 6
	none            = -1
)

// Directions in which a variable can leave its place.
const (
	stuck    int8 = 0 // basic or fixed
	upward   int8 = 1
	downward int8 = -1
	anyWay   int8 = 2
)

// Engine solves one program, again and again as it changes.
type Engine struct {
	program *linear.Program

	// By column and by row of the program.
	ofColumn, ofRow       []int32 // the variable
	columnScale, rowScale []float64

	// By variable, scaled. A solve may shift cost, lower and upper.
	columns                 [][]linear.Entry
	trueCost                []float64
	cost, lower, upper      []float64
	x, reduced              []float64
	edgeWeight, devex       []float64 // pricing weights of the dual and the primal simplex
	direction               []int8
	isBasic, atUpper, inUse []bool

	// By position in the basis.
	basic                         []int32
	value, basicLower, basicUpper []float64
	weight                        []float64
	duals, rho, column, scratch   []float64

	working []int32          // the variables that pivots see
	rows    [][]linear.Entry // their entries
	alpha   []float64        // scratch for computeRow
	row     []linear.Entry   // the pivot row, without stuck variables
	ratios  []breakpoint

	factors      lu.Factors
	basisColumns [][]linear.Entry
	factorised   bool
	factorOps    int64 // what the last factorisation took
	opsAtFactor  int64

	dualTolerance float64
	random        *rand.Rand
	run
}

// run is the state of one solve.
type run struct {
	limits                      linear.Limits
	ops, checkedOps             int64
	iterations, nextCutoffCheck int
	objective                   float64
	costsShifted, boundsShifted bool
	perturbation                float64
	shrunk                      bool
	shrunkAt                    float64 // the objective when the working set last shrank
}

// New returns an engine that reads the program at each solve.
func New(program *linear.Program) *Engine {
	return &Engine{program: program, random: rand.New(rand.NewPCG(1, 2))}
}

// Solve solves the program as it is now, from the last basis.
func (e *Engine) Solve(ctx context.Context, limits linear.Limits) linear.Result {
	e.opsAtFactor -= e.factors.Ops
	e.run, e.factors.Ops = run{limits: limits}, 0
	if ctx.Err() != nil {
		return linear.Result{Status: linear.Stopped, Objective: math.Inf(-1)}
	}
	e.extend()
	result := e.attempt(ctx)
	if result.Status == linear.Failed {
		e.SetBasis(Basis{})
		result = e.attempt(ctx)
	}
	result.Iterations, result.Work = e.iterations, e.work()
	return result
}

func (e *Engine) attempt(ctx context.Context) linear.Result {
	e.objective = math.Inf(-1)
	status := e.optimise(ctx)
	if status != linear.Optimal {
		return linear.Result{Status: status, Objective: e.objective}
	}
	x := e.solution()
	if !e.program.Holds(x, 1e-6) {
		return linear.Result{Status: linear.Failed}
	}
	return linear.Result{Objective: e.program.Objective(x), X: x, Duals: e.unscaled(e.duals, 1)}
}

// optimise alternates between the two methods until a basis is optimal with
// nothing shifted and no column left out.
func (e *Engine) optimise(ctx context.Context) linear.Status {
	const maxRounds = 60
	e.loadBounds()
	e.loadCosts()
	if ctx.Err() != nil {
		return linear.Stopped
	}
	e.prepareWorkingSet()
	for round := 0; round < maxRounds; round++ {
		e.perturbation = 1e-6 / float64(1+round*round)
		if !e.refresh(ctx) {
			return linear.Stopped
		}
		feasible := e.chooseLeaving() == none
		if feasible && e.chooseEntering() == none {
			if !e.admitImproving() {
				return linear.Optimal
			}
			round = 0
		}
		var status linear.Status
		if feasible {
			status = e.primal(ctx)
		} else {
			status = e.dual(ctx)
		}
		if status != linear.Optimal {
			return status
		}
		if e.costsShifted {
			e.loadCosts()
		}
		if e.boundsShifted {
			e.loadBounds()
		}
	}
	return linear.Failed
}

func (e *Engine) work() int64 {
	return 1 + (e.ops+e.factors.Ops)/opsPerWork
}

// interrupted reports whether to give up before the next iteration, and why.
func (e *Engine) interrupted(ctx context.Context) (linear.Status, bool) {
	if ops := e.ops + e.factors.Ops; ops-e.checkedOps > 1<<16 {
		if e.checkedOps = ops; ctx.Err() != nil {
			return linear.Stopped, true
		}
	}
	if e.limits.Work > 0 && e.work() >= e.limits.Work || e.limits.Iterations > 0 && e.iterations >= e.limits.Iterations {
		return linear.Stopped, true
	}
	return linear.Failed, false
}

// patience is how many iterations a phase may take before it counts as cycling.
func (e *Engine) patience() int {
	return 10000 + 200*len(e.basic) + 10*len(e.working)
}

func (e *Engine) solution() []float64 {
	for p, v := range e.basic {
		e.x[v] = e.value[p]
	}
	x := make([]float64, len(e.ofColumn))
	for j, v := range e.ofColumn {
		if x[j] = e.x[v] * e.columnScale[j]; x[j] < e.program.Lower[j] {
			x[j] = e.program.Lower[j]
		} else if x[j] > e.program.Upper[j] {
			x[j] = e.program.Upper[j]
		}
	}
	e.ops += int64(8 * len(x))
	return x
}

// unscaled returns a multiple of row multipliers, in the program's terms.
func (e *Engine) unscaled(multipliers []float64, factor float64) []float64 {
	y := make([]float64, len(multipliers))
	for i, value := range multipliers {
		y[i] = factor * value * e.rowScale[i]
	}
	return y
}
