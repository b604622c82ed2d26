package source

import (
	"bytes"
	"io"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Text returns the file as UTF-8, and warns if its encoding was guessed.
func (p *Place) Text(options Options, in *Input) ([]byte, error) {
	text, warning, err := table.DecodeBytes(p.Data, options.Encoding)
	if warning != "" {
		in.Warnings = append(in.Warnings, warning)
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
	head = bytes.TrimLeft(head, " \t\n[")
	return bytes.HasPrefix(head, []byte("{"))
}
