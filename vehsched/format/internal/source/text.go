package source

import (
	"bytes"
	"io"
	"regexp"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// jsonStart lets comments and a Markdown fence pass, for the JSON reader to refuse by name.
var jsonStart = regexp.MustCompile("^(?:[ \t\n\\[]|(?://|#|```).*\n|(?s:/\\*.*?\\*/))*{")

// Text returns the file as UTF-8, and warns if its encoding was guessed.
func (p *Place) Text(options Options, in *Input) ([]byte, error) {
	text, warning, err := table.DecodeBytes(p.Data, options.Encoding)
	if warning != "" {
		in.Warnf("%s", warning)
	}
	return text, err
}

// IsJSON reports whether the file starts as a JSON object or a list of them does.
func (p *Place) IsJSON() bool {
	const sample = 4096
	text, err := table.Decode(bytes.NewReader(p.Data), "")
	if err != nil {
		return false
	}
	head, _ := io.ReadAll(io.LimitReader(text, sample)) // what came before an error will do
	return jsonStart.Match(head)
}
