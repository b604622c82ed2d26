package jsonfile

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
)

// Marshal is json.Marshal, except that <, > and & stay as they are.
func Marshal[T any](value T) ([]byte, error) {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(compact.Bytes()), err
}

// Write gives a line to each member of the root object and to each object in a
// list, except in the lists that inline names.
func Write[T any](w io.Writer, value T, inline ...string) error {
	compact, err := Marshal(value)
	if err != nil {
		return err
	}
	l := layout{cursor: cursor{text: compact}, inline: inline}
	l.out.Grow(len(compact) + len(compact)/5) // for the spaces
	l.value(true)
	l.out.WriteByte('\n')
	_, err = l.out.WriteTo(w)
	return err
}

type layout struct {
	cursor
	out    bytes.Buffer
	inline []string
	depth  int
}

// value copies the next value; broken puts each of its elements on a new line.
func (l *layout) value(broken bool) {
	opening := l.peek()
	if opening != '{' && opening != '[' {
		l.out.Write(l.raw())
		return
	}
	l.out.WriteByte(opening)
	if broken {
		l.depth++
	}
	l.offset++
	for i := 0; l.more(); i++ {
		l.separate(i == 0, broken)
		l.value(opening == '{' && l.key())
	}
	if broken {
		l.depth--
		l.separate(true, true)
	}
	l.out.WriteByte(l.text[l.offset-1])
}

// key copies a member's name and reports whether its value is to be broken.
func (l *layout) key() bool {
	name := l.raw()
	l.out.Write(name)
	l.out.WriteString(": ")
	return l.peek() == '[' && l.text[l.offset+1] == '{' && !slices.Contains(l.inline, string(name[1:len(name)-1]))
}

func (l *layout) separate(first, broken bool) {
	if !first {
		l.out.WriteByte(',')
	}
	if broken {
		l.out.WriteString("\n" + strings.Repeat("  ", l.depth))
	} else if !first {
		l.out.WriteByte(' ')
	}
}
