package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/lp"
)

// flowModel states a multi-depot benchmark as Pepin, Desaulniers, Hertz and Huisman do:
// a binary column for each depot and each move that its vehicles may make. It reads the
// file by itself, so that the peer's model owes nothing to the solver that it is set against.
func flowModel(text string) (*lp.Problem, error) {
	var numbers []int
	for field := range strings.FieldsSeq(text) {
		number, err := strconv.Atoi(field)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	if len(numbers) < 2 {
		return nil, errors.New("the benchmark does not start with its depots and trips")
	}
	depots, trips := numbers[0], numbers[1]
	size := depots + trips
	if depots < 1 || trips < 1 || len(numbers) != 2+depots+size*size {
		return nil, errors.New("the benchmark's matrix does not have a row for each depot and trip")
	}
	capacities := numbers[2 : 2+depots]
	costs := numbers[2+depots:] // the depots come first; -1 forbids a move

	p := &lp.Problem{Name: "depots"}
	served := make([]lp.Row, trips)
	for trip := range served {
		served[trip] = lp.Row{Lower: 1, Upper: 1}
	}
	for depot, capacity := range capacities {
		pullOuts := lp.Row{Upper: float64(capacity)}
		balance := make([]lp.Row, trips)
		for move, cost := range costs {
			from, to := move/size, move%size
			if cost < 0 || from == to || from < depots && from != depot || to < depots && to != depot {
				continue
			}
			column := len(p.Columns)
			p.Columns = append(p.Columns, lp.Column{Cost: float64(cost), Upper: 1, Integer: true})
			if from == depot {
				addTerm(&pullOuts, column, 1)
			} else {
				addTerm(&balance[from-depots], column, -1)
			}
			if to != depot {
				addTerm(&balance[to-depots], column, 1)
				addTerm(&served[to-depots], column, 1)
			}
		}
		p.Rows = append(p.Rows, pullOuts)
		p.Rows = append(p.Rows, balance...)
	}
	p.Rows = append(p.Rows, served...)
	return p, nil
}

func addTerm(row *lp.Row, column int, value float64) {
	row.Terms = append(row.Terms, lp.Term{Column: column, Value: value})
}
