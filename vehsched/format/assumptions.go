package format

import (
	"bytes"
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/assumed"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ReadAssumptions reads assumptions from JSON, a workbook or CSV, and uses the option Encoding.
// Faults in the tables are an [assume.Errors], which comes with the set as far as it could be read.
// The notices name what was left out.
func (s Source) ReadAssumptions(ctx context.Context, options Options) (*assume.Set, []notice.Notice, error) {
	place, err := s.open()
	if err != nil {
		return nil, nil, notice.At(s.name, err)
	}
	defer place.Close()
	if place.IsJSON() {
		set, err := assume.Read(s.name, bytes.NewReader(place.Data))
		return set, nil, err
	}
	return assumed.Read(ctx, place, options.Encoding)
}

// Assumptions is a set with what a sheet needs for a planner to go on with it.
type Assumptions struct {
	Set *assume.Set
	// Names fill the drop-down lists.
	Names map[assume.List][]string
	// OnDay chooses the tables that are written even without a row: those of a whole day, or else of a period.
	OnDay bool
}

// WriteAssumptions returns a file of the kind JSON, XLSX or CSV.
func WriteAssumptions(ctx context.Context, kind Kind, a Assumptions) (File, error) {
	file := File{Name: "assumptions." + string(kind)}
	wanted := func(t assume.Table) bool { return a.OnDay && t.Day || !a.OnDay && t.Period }
	var err error
	switch kind {
	case JSON:
		var text bytes.Buffer
		err = assume.Write(&text, a.Set)
		file.Data = text.Bytes()
	case XLSX:
		file.Data, err = assumed.Workbook(ctx, a.Set, wanted, a.Names)
	case CSV:
		file.Data, err = assumed.CSV(a.Set, wanted)
	default:
		err = fmt.Errorf("assumptions cannot be written as %q; choose from csv, json, xlsx", kind)
	}
	return file, err
}
