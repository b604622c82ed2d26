package columns

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Name is the user's word that a column has a role.
type Name struct {
	Role string
	Unit string // as in run:s, or empty
	// Title and Number pick the column: the Number-th with that title, or
	// without one the Number-th of the table. Both count from 1.
	Title  string
	Number int
}

var (
	roleAhead = regexp.MustCompile(`(?:^|,)\s*([A-Za-z][A-Za-z _-]*)(?::([A-Za-z.:]+))?=`)
	numbered  = regexp.MustCompile(`^(.*)#([1-9]\d{0,3})$`)
)

// ParseNames reads a list such as "from=Start,run:s=Time#2". A title may hold commas.
func ParseNames(list string) ([]Name, error) {
	list = strings.Trim(list, ", ")
	found := roleAhead.FindAllStringSubmatchIndex(list, -1)
	if list != "" && (found == nil || found[0][0] != 0) {
		return nil, fmt.Errorf("%q is not a list such as from=Start,departure=Time", list)
	}
	var names []Name
	for i, at := range found {
		end := len(list)
		if i+1 < len(found) {
			end = found[i+1][0]
		}
		name := Name{Role: list[at[2]:at[3]], Title: strings.Trim(list[at[1]:end], `"' `), Number: 1}
		if at[4] >= 0 {
			name.Unit = list[at[4]:at[5]]
		}
		if name.Title == "" {
			return nil, fmt.Errorf("%s= has no title after it", name.Role)
		}
		if match := numbered.FindStringSubmatch(name.Title); match != nil {
			name.Title = match[1]
			name.Number, _ = strconv.Atoi(match[2]) // the pattern admits only digits
		}
		names = append(names, name)
	}
	return names, nil
}

// In returns the index of the named column in a header, or -1. Case, spaces and
// punctuation do not matter, unless they alone tell two titles apart.
func (n Name) In(header []string) int {
	for _, same := range []func(a, b string) bool{strings.EqualFold, table.SameKey} {
		seen := 0
		for i, title := range header {
			if n.Title == "" || !same(title, n.Title) {
				continue
			}
			seen++
			if seen == n.Number {
				return i
			}
		}
	}
	return -1
}

// NameOf returns what picks a column of a header, spelled so that no shell needs quotes.
func NameOf(header []string, index int) string {
	title := ""
	if index < len(header) {
		title = strings.Join(strings.FieldsFunc(header[index], func(r rune) bool {
			return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
		}), "_")
	}
	for number := 1; title != "" && number <= len(header); number++ {
		switch {
		case (Name{Title: title, Number: number}).In(header) != index:
		case number == 1:
			return title
		default:
			return fmt.Sprintf("%s#%d", title, number)
		}
	}
	return fmt.Sprintf("#%d", index+1)
}
