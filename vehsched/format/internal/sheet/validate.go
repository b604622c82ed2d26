package sheet

import (
	"errors"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// from records the row of the latest entry in a list of the line plan.
func (r *reader) from(list string, at layout.Row) { r.origins[list] = append(r.origins[list], at) }

// validate gives the line plan's problems the rows and columns that they stem from.
func (r *reader) validate() error {
	err := r.LinePlan.Validate()
	joined, several := err.(interface{ Unwrap() []error })
	if !several {
		return err
	}
	var located []error
	for _, problem := range joined.Unwrap() {
		located = append(located, r.locate(problem))
	}
	return errors.Join(located...)
}

func (r *reader) locate(problem error) error {
	found, ok := errors.AsType[*jsonfile.PathError](problem)
	if !ok || len(found.Path) < 3 {
		return problem
	}
	rows := r.origins[found.Path[0]]
	index, err := strconv.Atoi(strings.Trim(found.Path[1], "[]"))
	if err != nil || index >= len(rows) {
		return problem
	}
	return rows[index].Errorf(field.Role(strings.ReplaceAll(found.Path[2], "_", " ")), "%w", problem)
}
