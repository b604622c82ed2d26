package netzgrafik

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// Times are held in seconds, since the editor allows fractions of minutes.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// The limits on a file.
const (
	maxBytes    = 128 << 20
	maxSections = 200_000
	maxMinutes  = 100_000
)

// seconds is a time that the file gives in minutes.
type seconds int

func (s *seconds) UnmarshalJSON(data []byte) error {
	var minutes float64
	if err := json.Unmarshal(data, &minutes); err != nil || math.Abs(minutes) > maxMinutes {
		return unfit[seconds](data)
	}
	*s = seconds(math.Round(minutes * minute))
	return nil
}

// id is a whole number, which other programs may have saved as 3.0.
type id int

func (i *id) UnmarshalJSON(data []byte) error {
	number, err := jsonfile.WholeNumber(data)
	if err != nil && string(data) != "null" {
		return unfit[id](data)
	}
	*i = id(number)
	return nil
}

func (i id) String() string { return strconv.Itoa(int(i)) }

// unfit returns the kind of error that encoding/json adds the field's name to.
func unfit[T any](data []byte) error {
	return &json.UnmarshalTypeError{Value: fmt.Sprintf("value %.40s", data), Type: reflect.TypeFor[T]()}
}

// file is the part of the editor's file that we read.
type file struct {
	Nodes     []node
	Sections  []section `json:"trainrunSections"`
	Trainruns []trainrun
	Metadata  struct {
		Categories     []category     `json:"trainrunCategories"`
		Frequencies    []frequency    `json:"trainrunFrequencies"`
		TimeCategories []timeCategory `json:"trainrunTimeCategories"`
	}
	document *jsonfile.Document
}

type node struct {
	ID          id
	Code        string `json:"betriebspunktName"`
	FullName    string
	PositionX   float64
	PositionY   float64
	Ports       []struct{}
	Connections []struct{}
	Transitions []struct {
		Port1ID, Port2ID id
		IsNonStopTransit bool
	}
	ConnectionTime *seconds
	LeastDwells    map[string]struct{ Haltezeit seconds } `json:"trainrunCategoryHaltezeiten"`
}

type section struct {
	TrainrunID                     id
	SourceNodeID, TargetNodeID     id
	SourcePortID, TargetPortID     id
	SourceSymmetry, TargetSymmetry *bool
	SourceDeparture, SourceArrival moment
	TargetDeparture, TargetArrival moment
	TravelTime, BackwardTravelTime moment
}

type moment struct {
	Time            *seconds
	ConsecutiveTime *seconds // counts on along the trainrun
}

type trainrun struct {
	ID             id
	Name           string
	CategoryID     id
	FrequencyID    id
	TimeCategoryID id `json:"trainrunTimeCategoryId"`
	Direction      string
}

type category struct {
	ID              id
	Name, ShortName string
	DwellClass      string   `json:"fachCategory"`
	Turnaround      *seconds `json:"minimalTurnaroundTime"`
	Headway         *seconds `json:"sectionHeadway"`
}

type frequency struct {
	ID       id
	Interval seconds `json:"frequency"`
	Offset   seconds
}

type timeCategory struct {
	ID              id
	DayTimeInterval []struct{}
	Weekday         []float64
}

func parse(text []byte) (*file, error) {
	if len(text) > maxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20)
	}
	document, err := jsonfile.Parse(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	f := &file{document: document}
	var wrongType *json.UnmarshalTypeError
	if err := json.Unmarshal(text, f); errors.As(err, &wrongType) {
		err = fmt.Errorf("%s: the editor allows no %s here", strings.ToLower(wrongType.Field), wrongType.Value)
		if before := text[:min(int(wrongType.Offset), len(text))]; len(before) > 0 {
			err = fmt.Errorf("line %d: %w", 1+bytes.Count(before, []byte("\n")), err)
		}
		return nil, err
	} else if err != nil {
		return nil, err
	}
	if len(f.Sections) > maxSections {
		return nil, fmt.Errorf("the file has %d trainrun sections, and the limit is %d", len(f.Sections), maxSections)
	}
	return f, nil
}

// fault returns an error at a field of an element of one of the root's lists.
func (f *file) fault(list string, index int, field, format string, args ...any) error {
	return f.document.Locate(jsonfile.Path{list, jsonfile.Index(index), field}, fmt.Errorf(format, args...))
}

// byID finds elements by their IDs. It is an error if two have the same.
func byID[T any](what string, elements []T, idOf func(*T) id) (map[id]*T, error) {
	index := make(map[id]*T, len(elements))
	for i := range elements {
		key := idOf(&elements[i])
		if index[key] != nil {
			return nil, fmt.Errorf("two %s have the id %d", what, key)
		}
		index[key] = &elements[i]
	}
	return index, nil
}
