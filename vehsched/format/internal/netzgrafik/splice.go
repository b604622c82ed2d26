package netzgrafik

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// value is a JSON value at its place in a document whose syntax is right.
// Changing a document by splicing keeps every other byte as it was.
type value struct {
	key   string
	start int
	text  json.RawMessage
}

func (v value) end() int { return v.start + len(v.text) }

// children returns the members of an object or the elements of a list.
func (v value) children() values {
	decoder := json.NewDecoder(bytes.NewReader(v.text))
	opening, _ := decoder.Token() // nil at worst, which has no children
	var children values
	for _, nested := opening.(json.Delim); nested && decoder.More(); {
		var child value
		if opening == json.Delim('{') {
			key, _ := decoder.Token() // the Decode below fails too
			child.key, _ = key.(string)
		}
		if decoder.Decode(&child.text) != nil {
			break
		}
		child.start = v.start + int(decoder.InputOffset()) - len(child.text)
		children = append(children, child)
	}
	return children
}

// field returns the text of a member of an object, or nil.
func (v value) field(key string) []byte {
	member, _ := v.children().member(key)
	return member.text
}

type values []value

// member finds a key as encoding/json does: in any case, and the last if there are several.
func (vs values) member(key string) (found value, ok bool) {
	for _, v := range vs {
		if strings.EqualFold(v.key, key) {
			found, ok = v, true
		}
	}
	return found, ok
}

func (vs values) inside(key string) values {
	v, _ := vs.member(key)
	return v.children()
}

type splice struct {
	start, end int
	text       string
}

type splices []splice

// set gives a member of an object a new value, or adds it.
func (s *splices) set(object values, key, text string) {
	if v, ok := object.member(key); ok {
		*s = append(*s, splice{v.start, v.end(), text})
	} else {
		s.add(object, `"`+key+`": `+text)
	}
}

// add appends to an object or list. One that is empty, which takes a key that
// the file has twice, stays as it is.
func (s *splices) add(siblings values, text string) {
	if len(siblings) == 0 {
		return
	}
	end := siblings[len(siblings)-1].end()
	*s = append(*s, splice{end, end, ", " + text})
}

// edit drops elements from a list that is a member of an object, and adds others.
// Those that stay keep their text and the space before them.
func (s *splices) edit(object values, key string, drop func(value) bool, more []string) {
	list, _ := object.member(key)
	text, done, count := "[", list.start+1, 0
	if !bytes.HasPrefix(list.text, []byte("[")) {
		if len(more) > 0 {
			s.set(object, key, "["+strings.Join(more, ", ")+"]")
		}
		return
	}
	for _, element := range list.children() {
		if kept := string(list.text[done-list.start : element.end()-list.start]); drop == nil || !drop(element) {
			if count++; count == 1 {
				kept = strings.Replace(kept[:len(kept)-len(element.text)], ",", "", 1) + string(element.text)
			}
			text += kept
		}
		done = element.end()
	}
	if count > 0 && len(more) > 0 {
		text += ", "
	}
	*s = append(*s, splice{list.start, list.end(), text + strings.Join(more, ", ") + string(list.text[done-list.start:])})
}

// apply returns the text of v with the changes, which lie inside it.
func (s splices) apply(v value) []byte {
	slices.SortStableFunc(s, func(a, b splice) int { return a.start - b.start })
	var result []byte
	done := 0
	for _, change := range s {
		result = append(append(result, v.text[done:change.start-v.start]...), change.text...)
		done = change.end - v.start
	}
	return append(result, v.text[done:]...)
}
