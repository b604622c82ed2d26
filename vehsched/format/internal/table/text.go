package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// ErrBinary says that a file holds something other than text.
var ErrBinary = errors.New("this is not a text file")

const sniffBytes = 4096

// Text is a stream of valid UTF-8 with no byte-order mark, in which every line
// ends with a line feed alone.
type Text struct {
	io.Reader
	cleaner *cleaner
}

// Decode returns the text in r. A byte-order mark or the zero bytes of UTF-16
// settle the encoding, and so does a valid start in UTF-8 beyond ASCII, since
// one named encoding serves all files of a folder. Otherwise the named one is
// used; with no name, bytes that are not UTF-8 are read as Windows-1252, and
// Warning says so.
func Decode(r io.Reader, encodingName string) (*Text, error) {
	named, err := lookUpEncoding(encodingName)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(r, sniffBytes)
	head, err := buffered.Peek(sniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var decoded io.Reader = buffered
	if wide := wideEncoding(head); wide != nil {
		decoded = wide.NewDecoder().Reader(buffered)
	} else if named != nil && !showsUTF8(head) {
		decoded = named.NewDecoder().Reader(buffered)
	}
	c := &cleaner{}
	return &Text{Reader: transform.NewReader(decoded, c), cleaner: c}, nil
}

// DecodeBytes is Decode for a file that is held whole.
func DecodeBytes(data []byte, encodingName string) (text []byte, warning string, err error) {
	decoded, err := Decode(bytes.NewReader(data), encodingName)
	if err != nil {
		return nil, "", err
	}
	text, err = io.ReadAll(decoded)
	return text, decoded.Warning(), err
}

// Warning says whether the encoding of the text read so far was guessed.
// It is empty if not.
func (t *Text) Warning() string {
	if t.cleaner.guessLine == 0 {
		return ""
	}
	return fmt.Sprintf("line %d is not UTF-8 and was read as Windows-1252; if names look wrong, give the code page, as in --encoding windows-1250",
		t.cleaner.guessLine)
}

// lookUpEncoding returns nil for UTF-8, which needs no decoder.
func lookUpEncoding(name string) (encoding.Encoding, error) {
	name = strings.TrimSpace(name)
	if name == "" {
		return nil, nil
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		found, err = ianaindex.IANA.Encoding(name)
	}
	if err != nil || found == nil {
		return nil, fmt.Errorf("unknown encoding %q; use a name such as utf-8, windows-1252, windows-1250, macintosh, cp850 or shift_jis", name)
	}
	if found == unicode.UTF8 {
		return nil, nil
	}
	return found, nil
}

func wideEncoding(head []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 8*zeros[1-side] }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), mostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), mostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// showsUTF8 reports whether head is valid UTF-8 and goes beyond ASCII.
func showsUTF8(head []byte) bool {
	beyond := false
	for len(head) > 0 && utf8.FullRune(head) {
		r, size := utf8.DecodeRune(head)
		if r == utf8.RuneError && size == 1 {
			return false
		}
		beyond = beyond || size > 1
		head = head[size:]
	}
	return beyond
}

// cleaner mends line ends and stray bytes, and drops byte-order marks, which
// also turn up in the middle of files that were joined.
type cleaner struct {
	lines     int
	afterCR   bool
	guessLine int // the first line that was not UTF-8
}

const (
	byteOrderMark = '\uFEFF'
	dosEndOfFile  = 0x1a
)

func (c *cleaner) Reset() { *c = cleaner{} }

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		b, afterCR := src[read], c.afterCR
		c.afterCR = b == '\r'
		size := 1
		switch {
		case b >= utf8.RuneSelf:
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			var r rune
			if r, size = c.beyondASCII(src[read:]); r != byteOrderMark {
				written += utf8.EncodeRune(dst[written:], r)
			}
		case b == 0:
			return written, read, fmt.Errorf("%w: line %d has a zero byte", ErrBinary, c.lines+1)
		case b == dosEndOfFile, b == '\n' && afterCR:
		case b == '\n', b == '\r':
			dst[written] = '\n'
			written++
			c.lines++
		default:
			dst[written] = b
			written++
		}
		read += size
	}
	return written, read, nil
}

func (c *cleaner) beyondASCII(src []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(src); size > 1 {
		return r, size
	}
	if c.guessLine == 0 {
		c.guessLine = c.lines + 1
	}
	return charmap.Windows1252.DecodeByte(src[0]), 1
}
