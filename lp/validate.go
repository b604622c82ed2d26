package lp

import (
	"errors"
	"fmt"
	"math"
)

// Validate reports the first number or index that makes no sense. A lower bound
// above its upper bound does make sense: the problem is infeasible.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("lp: the problem is nil")
	}
	if !finite(p.Offset) {
		return fmt.Errorf("lp: the offset is %v", p.Offset)
	}
	for j, column := range p.Columns {
		if err := column.validate(); err != nil {
			return located("column", j, column.Name, err)
		}
	}
	for i, row := range p.Rows {
		if err := row.validate(len(p.Columns)); err != nil {
			return located("row", i, row.Name, err)
		}
	}
	return nil
}

func (c Column) validate() error {
	if !finite(c.Cost) {
		return fmt.Errorf("the cost is %v", c.Cost)
	}
	return validateBounds(c.Lower, c.Upper)
}

func (r Row) validate(columns int) error {
	for _, term := range r.Terms {
		if err := validateEntry("column", term.Column, columns, term.Value); err != nil {
			return err
		}
	}
	return validateBounds(r.Lower, r.Upper)
}

func validateEntry(kind string, index, count int, value float64) error {
	if index < 0 || index >= count {
		return fmt.Errorf("there is no %s %d", kind, index)
	}
	if !finite(value) {
		return fmt.Errorf("the coefficient for %s %d is %v", kind, index, value)
	}
	return nil
}

func validateBounds(lower, upper float64) error {
	if lower < math.Inf(1) && upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("the bounds are %v and %v", lower, upper)
}

func finite(value float64) bool {
	return math.Abs(value) <= math.MaxFloat64
}

func located(kind string, index int, name string, err error) error {
	if name == "" {
		return fmt.Errorf("lp: %s %d: %w", kind, index, err)
	}
	return fmt.Errorf("lp: %s %d (%s): %w", kind, index, name, err)
}
