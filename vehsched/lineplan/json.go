package lineplan

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// Read reads a line plan in UTF-8 or UTF-16 and validates it. An error gives the
// line, the column and the path of each value at fault.
func Read(r io.Reader) (*LinePlan, error) {
	document, err := jsonfile.Parse(r)
	if err != nil {
		return nil, err
	}
	if err := document.CheckFormat(Format); err != nil {
		return nil, err
	}
	l := &LinePlan{}
	if err := jsonfile.Decode(document, l); err != nil {
		return nil, err
	}
	if err := l.validate(document.Locate); err != nil {
		return nil, err
	}
	return l, l.markDoubleTracks(document)
}

// saidSingle is a track's "single" if it has one.
type saidSingle struct{ single *bool }

func (s *saidSingle) UnmarshalJSON(data []byte) error {
	var track struct{ Single *bool }
	err := json.Unmarshal(data, &track)
	s.single = track.Single
	return err
}

// markDoubleTracks tells a track that is said not to be single from one of which nothing is said.
func (l *LinePlan) markDoubleTracks(document *jsonfile.Document) error {
	if len(l.Tracks) == 0 {
		return nil
	}
	var said []saidSingle
	_, err := jsonfile.DecodeMember(document, "tracks", &said)
	for i, track := range said[:min(len(said), len(l.Tracks))] {
		if track.single != nil && !*track.single {
			l.Tracks[i].Double = true
		}
	}
	return err
}

// Write writes a line plan with one stop, track, call or flow a line.
func Write(w io.Writer, l *LinePlan) error {
	if l == nil {
		return errNoLinePlan
	}
	out := *l
	out.Format = Format
	if out.Lines == nil {
		out.Lines = []Line{}
	}
	if l.Demand != nil && l.Demand.Flows == nil {
		demand := *l.Demand
		demand.Flows = []Flow{}
		out.Demand = &demand
	}
	return jsonfile.Write(w, out)
}

var errNoLinePlan = errors.New("there is no line plan")

// MarshalJSON writes a number if Min equals Max, and else [min, max].
func (d Duration) MarshalJSON() ([]byte, error) {
	if d.Min == d.Max {
		return fmt.Append(nil, d.Min), nil
	}
	return fmt.Appendf(nil, "[%d,%d]", d.Min, d.Max), nil
}

// UnmarshalJSON reads a whole number or [min, max].
func (d *Duration) UnmarshalJSON(data []byte) error {
	ends := []json.RawMessage{data, data}
	if len(data) > 0 && data[0] == '[' {
		ends = nil
		if json.Unmarshal(data, &ends) != nil || len(ends) != 2 {
			return jsonfile.Mismatch("a whole number or [min, max]", data)
		}
	}
	var err error
	if d.Min, err = jsonfile.WholeNumber(ends[0]); err != nil {
		return err
	}
	d.Max, err = jsonfile.WholeNumber(ends[1])
	return err
}
