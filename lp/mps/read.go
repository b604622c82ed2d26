package mps

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/lp"
)

const (
	infinite     = 1e30
	objectiveRow = -1
)

type reader struct {
	problem       lp.Problem
	section       string
	rows, columns map[string]int
	sides         []side // by row
	bounded       []bool // by column: BOUNDS mentions it
	hasObjective  bool
	integer       bool
	maximise      bool
}

// side is a row's bounds as the file gives them.
type side struct {
	kind         string
	value, width float64
	ranged       bool
}

// Read reads a problem. An error names the line.
func Read(input io.Reader) (*lp.Problem, error) {
	r := &reader{rows: map[string]int{}, columns: map[string]int{}}
	scanner := bufio.NewScanner(input)
	number := 0
	for r.section != "ENDATA" && scanner.Scan() {
		number++
		if err := r.line(strings.TrimPrefix(scanner.Text(), "\uFEFF")); err != nil {
			return nil, fmt.Errorf("mps: line %d: %w", number, err)
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("mps: line %d: %w", number+1, err)
	}
	if r.section != "ENDATA" {
		return nil, fmt.Errorf("mps: line %d: the file ends without ENDATA", number)
	}
	r.finish()
	if err := r.problem.Validate(); err != nil {
		return nil, fmt.Errorf("mps: %w", err)
	}
	return &r.problem, nil
}

func (r *reader) line(text string) error {
	fields := strings.Fields(text)
	if len(fields) == 0 || text[0] == '*' {
		return nil
	}
	if text[0] != ' ' && text[0] != '\t' {
		return r.header(fields)
	}
	switch r.section {
	case "OBJSENSE":
		return r.sense(fields[0])
	case "ROWS":
		return r.row(fields)
	case "COLUMNS":
		return r.column(fields)
	case "RHS", "RANGES":
		return r.pairs(fields[len(fields)%2:], r.setSide) // the set's name may be left out
	case "BOUNDS":
		return r.bound(fields)
	}
	return errors.New("data outside a section")
}

func (r *reader) header(fields []string) error {
	r.section = strings.ToUpper(fields[0])
	switch {
	case r.section == "NAME":
		r.problem.Name = strings.Join(fields[1:], " ")
	case r.section == "OBJSENSE" && len(fields) > 1:
		return r.sense(fields[1])
	case !slices.Contains([]string{"OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}, r.section):
		return fmt.Errorf("section %q is not supported", fields[0])
	}
	return nil
}

func (r *reader) sense(word string) error {
	word = strings.ToUpper(word)
	if r.maximise = strings.HasPrefix(word, "MAX"); !r.maximise && !strings.HasPrefix(word, "MIN") {
		return fmt.Errorf("the sense is %q, not MIN or MAX", word)
	}
	return nil
}

func (r *reader) row(fields []string) error {
	kind := strings.ToUpper(fields[0])
	if len(fields) != 2 || !slices.Contains([]string{"N", "L", "G", "E"}, kind) {
		return errors.New("a row needs a type (N, L, G or E) and a name without spaces")
	}
	name := fields[1]
	if _, ok := r.rows[name]; ok {
		return fmt.Errorf("row %q is declared twice", name)
	}
	if kind == "N" && !r.hasObjective {
		r.rows[name], r.hasObjective = objectiveRow, true
		return nil
	}
	r.rows[name] = len(r.sides)
	r.problem.Rows, r.sides = append(r.problem.Rows, lp.Row{Name: name}), append(r.sides, side{kind: kind})
	return nil
}

func (r *reader) column(fields []string) error {
	if len(fields) == 3 && fields[1] == "'MARKER'" {
		if r.integer = fields[2] == "'INTORG'"; !r.integer && fields[2] != "'INTEND'" {
			return fmt.Errorf("marker %s is not supported", fields[2])
		}
		return nil
	}
	j, ok := r.columns[fields[0]]
	if !ok {
		j = len(r.problem.Columns)
		r.columns[fields[0]], r.bounded = j, append(r.bounded, false)
		r.problem.Columns = append(r.problem.Columns, lp.Column{Name: fields[0], Upper: math.Inf(1), Integer: r.integer})
	}
	return r.pairs(fields[1:], func(row int, value float64) {
		if row == objectiveRow {
			r.problem.Columns[j].Cost += value
		} else {
			r.problem.Rows[row].Terms = append(r.problem.Rows[row].Terms, lp.Term{Column: j, Value: value})
		}
	})
}

// pairs reads row names with values.
func (r *reader) pairs(fields []string, use func(row int, value float64)) error {
	if len(fields) == 0 || len(fields)%2 != 0 {
		return errors.New("expected pairs of a row and a value")
	}
	for pair := range slices.Chunk(fields, 2) {
		row, ok := r.rows[pair[0]]
		if !ok {
			return fmt.Errorf("row %q is not declared", pair[0])
		}
		value, err := parseNumber(pair[1])
		if err != nil {
			return err
		}
		use(row, value)
	}
	return nil
}

func (r *reader) setSide(row int, value float64) {
	switch {
	case row == objectiveRow && r.section == "RHS":
		r.problem.Offset = -value
	case row == objectiveRow:
	case r.section == "RHS":
		r.sides[row].value = value
	default:
		r.sides[row].width, r.sides[row].ranged = value, true
	}
}

func (r *reader) bound(fields []string) error {
	kind, rest, value := strings.ToUpper(fields[0]), fields[1:], 0.0
	valued := !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind)
	if len(rest) == 0 || len(rest) > 3 || valued && len(rest) == 1 {
		return errors.New("a bound needs a type, a column and, for most types, a value")
	}
	if valued || len(rest) == 3 {
		var err error
		if value, err = parseNumber(rest[len(rest)-1]); err != nil {
			return err
		}
		rest = rest[:len(rest)-1]
	}
	j, ok := r.columns[rest[len(rest)-1]]
	if !ok {
		return fmt.Errorf("column %q is not declared", rest[len(rest)-1])
	}
	c := &r.problem.Columns[j]
	if (kind == "UP" || kind == "UI") && value < 0 && !r.bounded[j] {
		c.Lower = math.Inf(-1)
	}
	r.bounded[j] = true
	return setBound(c, kind, value)
}

func setBound(c *lp.Column, kind string, value float64) error {
	switch kind {
	case "UP", "UI":
		c.Upper = value
	case "LO", "LI":
		c.Lower = value
	case "FX":
		c.Lower, c.Upper = value, value
	case "FR":
		c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.Lower = math.Inf(-1)
	case "PL":
		c.Upper = math.Inf(1)
	case "BV":
		c.Lower, c.Upper = 0, 1
	default:
		return fmt.Errorf("bound type %q is not supported", kind)
	}
	c.Integer = c.Integer || kind == "UI" || kind == "LI" || kind == "BV"
	return nil
}

func parseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	if math.Abs(value) >= infinite {
		value = math.Copysign(math.Inf(1), value)
	}
	return value, nil
}

func (r *reader) finish() {
	for i, s := range r.sides {
		r.problem.Rows[i].Lower, r.problem.Rows[i].Upper = s.bounds()
	}
	for j := range r.problem.Columns {
		c := &r.problem.Columns[j]
		if c.Integer && !r.bounded[j] {
			c.Upper = 1
		}
		if r.maximise {
			c.Cost = -c.Cost
		}
	}
	if r.maximise {
		r.problem.Offset = -r.problem.Offset
	}
}

func (s side) bounds() (lower, upper float64) {
	width := math.Abs(s.width)
	if !s.ranged && s.kind != "E" {
		width = math.Inf(1)
	}
	switch {
	case s.kind == "N" || math.IsInf(s.value, 0) && s.kind != "E":
		return math.Inf(-1), math.Inf(1)
	case s.kind == "L" || s.kind == "E" && s.width < 0:
		return s.value - width, s.value
	}
	return s.value, s.value + width
}
