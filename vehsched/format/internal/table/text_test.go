package table

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "stop;run\nZürich;5\nGenève;7\n"
	cases := map[string]struct {
		saved  encoding.Encoding
		named  string
		warned bool
	}{
		"UTF-8":                  {saved: unicode.UTF8},
		"UTF-8 with a mark":      {saved: unicode.UTF8BOM},
		"UTF-8 among legacy":     {saved: unicode.UTF8, named: "cp850"},
		"UTF-16LE":               {saved: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		"UTF-16BE":               {saved: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		"UTF-16LE with no mark":  {saved: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		"UTF-16BE with no mark":  {saved: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		"UTF-32":                 {saved: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		"Windows-1252, guessed":  {saved: charmap.Windows1252, warned: true},
		"code page 850, by name": {saved: charmap.CodePage850, named: "cp850"},
		"Mac Roman, by name":     {saved: charmap.Macintosh, named: "macintosh"},
	}
	for name, c := range cases {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			saved, _ := c.saved.NewEncoder().String(strings.ReplaceAll(want, "\n", lineEnd))
			text, err := Decode(iotest.OneByteReader(strings.NewReader(saved)), c.named)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			got, err := io.ReadAll(text)
			if err != nil || string(got) != want || strings.Contains(text.Warning(), "line 2") != c.warned {
				t.Errorf("%s, %q: got %q, warning %q, error %v", name, lineEnd, got, text.Warning(), err)
			}
		}
	}
}

func TestAStrayByteLeavesTheRestUTF8(t *testing.T) {
	if text, warning, _ := DecodeBytes([]byte("caf\xe9 Zürich"), ""); string(text) != "café Zürich" || warning == "" {
		t.Errorf("got %q with warning %q", text, warning)
	}
}

func TestBinaryDataAndUnknownEncodingsAreRefused(t *testing.T) {
	if _, _, err := DecodeBytes([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"), ""); !errors.Is(err, ErrBinary) {
		t.Errorf("a picture: got %v", err)
	}
	if _, _, err := DecodeBytes(nil, "klingon"); err == nil || !strings.Contains(err.Error(), "klingon") {
		t.Errorf("an unknown encoding: got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00\n\x00"))
	f.Add([]byte("Z\xfcrich\r\xc3\xbc"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _, err := DecodeBytes(data, "")
		if err == nil && (!utf8.Valid(text) || strings.ContainsAny(string(text), "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}
