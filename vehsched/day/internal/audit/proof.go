package audit

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// Proof claims that no valid block collects more weight than Unit plus the Prices of the capacities that it counts in.
type Proof struct {
	Weights []int64 // by trip
	Prices  []int64 // by capacity
	Unit    int64
	Bound   int
}

// largest keeps the sums of a block's weights and of a kind's prices within 64 bits.
const largest = 1 << 40

// Proof returns a fault unless the claim holds and gives the bound. The error is the context's.
//
// Add up the claim over the blocks of a plan: all weights are at most a unit for each
// block, plus each price times the blocks that count in its capacity, which are at most its count.
func (d *Day) Proof(ctx context.Context, p Proof) (*Fault, error) {
	outOfRange := func(n int64) bool { return n < -largest || n > largest }
	switch {
	case len(p.Prices) != len(d.Capacities):
		return faultf(ProofFault, "the proof has %d prices for %d capacities", len(p.Prices), len(d.Capacities)), nil
	case p.Unit <= 0 || slices.ContainsFunc(p.Prices, func(price int64) bool { return price < 0 }):
		return faultf(ProofFault, "the proof's unit must be above 0, and no price below it"), nil
	case slices.ContainsFunc(slices.Concat(p.Weights, p.Prices, []int64{p.Unit}), outOfRange):
		return faultf(ProofFault, "the proof has a number beyond %d", int64(largest)), nil
	}
	follows := d.boundOf(p)
	if follows.Cmp(big.NewInt(int64(p.Bound))) != 0 {
		return faultf(ProofFault, "the proof claims a bound of %d, and its weights give %s", p.Bound, follows), nil
	}
	for kind := range d.Kinds {
		allowed := p.Unit
		for i, capacity := range d.Capacities {
			if capacity.Kinds[kind] {
				allowed += p.Prices[i]
			}
		}
		fault, err := d.checkKind(ctx, kind, p.Weights, allowed)
		if fault != nil || err != nil {
			return fault, err
		}
	}
	return nil, nil
}

func (d *Day) boundOf(p Proof) *big.Int {
	total := big.NewInt(p.Unit - 1)
	for _, weight := range p.Weights {
		total.Add(total, big.NewInt(weight))
	}
	for i, price := range p.Prices {
		total.Sub(total, new(big.Int).Mul(big.NewInt(price), big.NewInt(int64(d.Capacities[i].Count))))
	}
	return total.Div(total, big.NewInt(p.Unit))
}

// checkKind looks ever more closely. Each look but the last lets vehicles do more
// than they can, so if it finds no block too heavy, there is none.
func (d *Day) checkKind(ctx context.Context, kind int, weights []int64, allowed int64) (*Fault, error) {
	k := d.Kinds[kind]
	free := Kind{Depot: k.Depot}
	looks := []search{{kind: &free, mostLabels: math.MaxInt}}
	if k.RangeKm > 0 || k.MaxHours > 0 {
		for _, labels := range []int{32, 1024, math.MaxInt} {
			looks = append(looks, search{kind: &k, mostLabels: labels})
		}
	}
	var found heavy
	for i, s := range looks {
		s.Day = d
		s.admitted = kind
		s.weights = weights
		found = s.heavierThan(ctx, allowed)
		if ctx.Err() != nil || found.last == None {
			return nil, ctx.Err()
		}
		if i > 0 && !found.merged {
			break
		}
	}
	return faultf(ProofFault, "the proof fails: a block with %s that ends with trip %s collects %d, and may collect %d",
		k.Name, d.Trips[found.last].ID, found.weight, allowed), nil
}
