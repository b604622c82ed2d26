package netzgrafik

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// Times are held in seconds, since the editor allows fractions of minutes.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

const maxMinutes = 100_000

// bare takes the quotes off a number. The editor saves some as they were typed.
func bare(data []byte) []byte { return bytes.TrimSpace(bytes.Trim(data, `"`)) }

// decimal is a number, which may be saved as text.
type decimal float64

func (d *decimal) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	number, err := strconv.ParseFloat(string(bare(data)), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return unfit[decimal](data)
	}
	*d = decimal(number)
	return nil
}

// seconds is a time that the file gives in minutes.
type seconds int

func (s *seconds) UnmarshalJSON(data []byte) error {
	var minutes decimal
	if err := minutes.UnmarshalJSON(data); err != nil || math.Abs(float64(minutes)) > maxMinutes {
		return unfit[seconds](data)
	}
	*s = seconds(math.Round(float64(minutes) * minute))
	return nil
}

// id is a whole number, which other programs may have saved as 3.0.
type id int

func (i *id) UnmarshalJSON(data []byte) error {
	number, err := jsonfile.WholeNumber(bare(data))
	if err != nil && string(data) != "null" {
		return unfit[id](data)
	}
	*i = id(number)
	return nil
}

func (i id) String() string { return strconv.Itoa(int(i)) }

// field is a number in a form of the editor, where it can be left blank.
type field[T seconds | id] struct {
	value T
	given bool
}

func (f *field[T]) UnmarshalJSON(data []byte) error {
	if f.given = string(data) != "null" && len(bare(data)) > 0; !f.given {
		return nil
	}
	return json.Unmarshal(data, &f.value)
}

func (f field[T]) or(usual T) T {
	if f.given {
		return f.value
	}
	return usual
}

// name is text, which other programs may have saved as a number.
type name string

func (n *name) UnmarshalJSON(data []byte) error {
	var text string
	if _, err := strconv.ParseFloat(string(data), 64); err == nil {
		text = string(data)
	} else if json.Unmarshal(data, &text) != nil {
		return unfit[name](data)
	}
	*n = name(bytes.TrimSpace([]byte(text)))
	return nil
}

// unfit returns the kind of error that encoding/json adds the field's name to.
func unfit[T any](data []byte) error {
	return &json.UnmarshalTypeError{Value: fmt.Sprintf("value %.40s", data), Type: reflect.TypeFor[T]()}
}
