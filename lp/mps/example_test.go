package mps_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/taktfleet/taktfleet/lp/mps"
)

func Example() {
	problem, err := mps.Read(strings.NewReader(`NAME small
ROWS
 N cost
 G demand
COLUMNS
 x cost 2 demand 1
RHS
 rhs demand 4
ENDATA`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n%+v\n", problem.Columns, problem.Rows)
	// Output:
	// [{Name:x Cost:2 Lower:0 Upper:+Inf Integer:false}]
	// [{Name:demand Lower:4 Upper:+Inf Terms:[{Column:0 Value:1}]}]
}
