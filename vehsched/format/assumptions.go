package format

import (
	"bytes"
	"context"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ReadAssumptions reads a file of assumptions.
func (s Source) ReadAssumptions(_ context.Context, _ Options) (*assume.Set, error) {
	place, err := s.open()
	if err != nil {
		return nil, notice.At(s.name, err)
	}
	defer place.Close()
	return assume.Read(s.name, bytes.NewReader(place.Data))
}
