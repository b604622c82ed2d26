package jsonfile

import "iter"

// Value is the text of a part of a document, for a reader that walks it by itself.
type Value []byte

// Root returns the whole document.
func (d *Document) Root() Value {
	c := cursor{text: d.text}
	return c.raw()
}

// IsObject reports whether the value is in { }.
func (v Value) IsObject() bool { return v[0] == '{' }

// IsList reports whether the value is in [ ].
func (v Value) IsList() bool { return v[0] == '[' }

// Members yields the names and values of an object in their order, repeated names too.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		c := cursor{text: v, offset: 1}
		for v.IsObject() && c.more() {
			name := c.unquote()
			if !yield(name, c.raw()) {
				return
			}
		}
	}
}

// Elements yields the values of a list.
func (v Value) Elements() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		c := cursor{text: v, offset: 1}
		for i := 0; v.IsList() && c.more(); i++ {
			if !yield(i, c.raw()) {
				return
			}
		}
	}
}
