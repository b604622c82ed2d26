package jsonfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// Decode fills target from the document. Unlike encoding/json it refuses unknown,
// repeated and differently cased fields, and null. A field's "read" tag may say
// "required", "nullable" or "positive".
func Decode[T any](d *Document, target *T) error {
	return d.decoder().value(reflect.ValueOf(target).Elem())
}

// DecodeMember is Decode for one member of the root, and reports whether it is there.
func DecodeMember[T any](d *Document, name string, target *T) (bool, error) {
	dec := d.decoder()
	if !dec.enter(name) {
		return false, nil
	}
	dec.path = Path{name}
	return true, dec.value(reflect.ValueOf(target).Elem())
}

// CheckFormat refuses a document whose "format" is another one than want, which
// explains a mixed-up file better than its first unknown field would.
func (d *Document) CheckFormat(want string) error {
	var format string
	if found, err := DecodeMember(d, "format", &format); err != nil || !found || format == want {
		return err
	}
	return d.Locate(Path{"format"}, fmt.Errorf("the format is %q, and %q is expected here", format, want))
}

type decoder struct {
	cursor
	document *Document
	path     Path
	shapes   map[reflect.Type]*shape
}

// shape lists the JSON name and the "read" tag of each field of a struct.
type shape struct {
	names, rules []string
}

func (d *Document) decoder() *decoder {
	return &decoder{cursor: cursor{text: d.text}, document: d, shapes: map[reflect.Type]*shape{}}
}

func (d *decoder) fail(offset int, err error) error {
	return d.document.errorAt(offset, d.path, err)
}

func (d *decoder) value(v reflect.Value) error {
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	first := d.peek()
	start := d.offset
	var err error
	switch custom, isCustom := reflect.TypeAssert[json.Unmarshaler](v.Addr()); {
	case isCustom:
		err = custom.UnmarshalJSON(d.raw())
	case v.Kind() == reflect.Struct && first == '{':
		return d.object(v)
	case v.Kind() == reflect.Slice && first == '[':
		return d.list(v)
	case v.Kind() == reflect.String && first == '"':
		v.SetString(d.unquote())
	case v.Kind() == reflect.Bool && (first == 't' || first == 'f'):
		v.SetBool(string(d.raw()) == "true")
	case v.CanInt():
		var n int
		n, err = WholeNumber(d.raw())
		v.SetInt(int64(n))
	case v.CanFloat():
		var x float64
		x, err = number(d.raw())
		v.SetFloat(x)
	default:
		err = Mismatch(expectations[v.Kind()], d.raw())
	}
	if err != nil {
		return d.fail(start, err)
	}
	return nil
}

var expectations = map[reflect.Kind]string{
	reflect.Struct: "an object in { }",
	reflect.Slice:  "a list in [ ]",
	reflect.String: "text in quotes",
	reflect.Bool:   "true or false",
}

func (d *decoder) list(v reflect.Value) error {
	d.offset++
	for i := 0; d.more(); i++ {
		v.Grow(1)
		v.SetLen(i + 1)
		d.path = append(d.path, Index(i))
		if err := d.value(v.Index(i)); err != nil {
			return err
		}
		d.path = d.path[:len(d.path)-1]
	}
	return nil
}

func (d *decoder) object(v reflect.Value) error {
	fields, start := d.shapeOf(v.Type()), d.offset
	var seen uint64
	for d.offset++; d.more(); {
		at := d.offset
		name := d.unquote()
		field := slices.Index(fields.names, name)
		if field < 0 {
			return d.fail(at, unknownField(name, fields.names))
		}
		if seen&(1<<field) != 0 {
			return d.fail(at, fmt.Errorf("field %q is given twice", name))
		}
		seen |= 1 << field
		d.path = append(d.path, name)
		if err := d.field(v.Field(field), fields.rules[field]); err != nil {
			return err
		}
		d.path = d.path[:len(d.path)-1]
	}
	for field, rules := range fields.rules {
		if seen&(1<<field) == 0 && strings.Contains(rules, "required") {
			return d.fail(start, fmt.Errorf("field %q is missing", fields.names[field]))
		}
	}
	return nil
}

func (d *decoder) field(v reflect.Value, rules string) error {
	first := d.peek()
	start := d.offset
	if first == 'n' && strings.Contains(rules, "nullable") {
		d.raw()
		return nil
	}
	if err := d.value(v); err != nil {
		return err
	}
	if strings.Contains(rules, "positive") && v.Int() < 1 {
		return d.fail(start, fmt.Errorf("%s is %d, and must be at least 1", d.path[len(d.path)-1], v.Int()))
	}
	return nil
}

func (d *decoder) shapeOf(t reflect.Type) *shape {
	s := d.shapes[t]
	if s == nil {
		s = &shape{}
		for field := range t.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			s.names, s.rules = append(s.names, name), append(s.rules, field.Tag.Get("read"))
		}
		d.shapes[t] = s
	}
	return s
}

func unknownField(name string, known []string) error {
	hint := suggest.Hint(name, known)
	if hint == "" {
		hint = "; the fields here are " + strings.Join(known, ", ")
	}
	return fmt.Errorf("unknown field %.60q%s", name, hint)
}

// WholeNumber reads a JSON value that must be an integer. It may be written as 5.0.
func WholeNumber(raw []byte) (int, error) {
	x, err := number(raw)
	switch {
	case errors.Is(err, errTooLarge), math.Abs(x) >= min(1<<53, math.MaxInt):
		return 0, errTooLarge
	case err != nil, x != math.Trunc(x):
		return 0, Mismatch("a whole number", raw)
	}
	return int(x), nil
}

var errTooLarge = errors.New("the number is too large")

func number(raw []byte) (float64, error) {
	x, err := strconv.ParseFloat(string(raw), 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, errTooLarge
	case err != nil:
		return 0, Mismatch("a number", raw)
	}
	return x, nil
}

// Mismatch says what was expected in the place of a JSON value.
func Mismatch(expected string, raw []byte) error {
	const shown = 40
	found := fmt.Sprintf("%.*s", shown, raw)
	if len(found) < len(raw) {
		found += "…"
	}
	return fmt.Errorf("expected %s, found %s", expected, strings.Join(strings.Fields(found), " "))
}
