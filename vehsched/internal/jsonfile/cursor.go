package jsonfile

import (
	"bytes"
	"encoding/json"
	"strings"
)

// cursor walks over text that is valid JSON, and so checks no syntax.
type cursor struct {
	text   []byte
	offset int
}

// peek moves to the next token, past white space and separators, and returns its first byte.
func (c *cursor) peek() byte {
	for ; ; c.offset++ {
		switch b := c.text[c.offset]; b {
		case ' ', '\t', '\r', '\n', ',', ':':
		default:
			return b
		}
	}
}

// more reports whether the list or object has another element, and leaves it if not.
func (c *cursor) more() bool {
	if b := c.peek(); b == ']' || b == '}' {
		c.offset++
		return false
	}
	return true
}

// raw moves past the next value and returns its text.
func (c *cursor) raw() []byte {
	c.peek()
	start := c.offset
	for depth := 0; ; {
		switch c.peek() {
		case '{', '[':
			depth++
			c.offset++
		case '}', ']':
			depth--
			c.offset++
		case '"':
			c.skipString()
		default:
			for c.offset < len(c.text) && strings.IndexByte(",]} \t\r\n", c.text[c.offset]) < 0 {
				c.offset++
			}
		}
		if depth == 0 {
			return c.text[start:c.offset]
		}
	}
}

func (c *cursor) skipString() {
	for c.offset++; c.text[c.offset] != '"'; c.offset++ {
		if c.text[c.offset] == '\\' {
			c.offset++
		}
	}
	c.offset++
}

// unquote moves past the next value, a string, and returns its content.
func (c *cursor) unquote() string {
	raw := c.raw()
	var text string
	if bytes.IndexByte(raw, '\\') >= 0 && json.Unmarshal(raw, &text) == nil {
		return text
	}
	return string(raw[1 : len(raw)-1])
}

// enter moves to a member or element of the next value, or stays if there is none.
func (c *cursor) enter(step string) bool {
	opening := c.peek()
	if opening != '{' && opening != '[' {
		return false
	}
	inside := cursor{c.text, c.offset + 1}
	for i := 0; inside.more(); i++ {
		if opening == '[' && Index(i) == step || opening == '{' && inside.unquote() == step {
			*c = inside
			return true
		}
		inside.raw()
	}
	return false
}
