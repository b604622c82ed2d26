package report

import (
	"bytes"
	"embed"
	"html/template"
	"io/fs"

	"github.com/taktfleet/taktfleet/vehsched/report/internal/view"
)

//go:embed assets/*.html assets/style/*.css assets/script/*.js
var assets embed.FS

// page is what the template sees. The answer is plain HTML, so that it shows
// where scripts are off; the script draws the rest from Data.
type page struct {
	Answer       answer
	Data         *view.Data
	Comparison   *comparison
	Requirements *requirements
	Notes        []string
	Style        template.CSS
	Script       template.JS
}

func render(p page) ([]byte, error) {
	frame, err := template.ParseFS(assets, "assets/page.html", "assets/requirements.html")
	if err != nil {
		return nil, err
	}
	style, err := joinAssets(assets, "assets/style/*.css")
	if err != nil {
		return nil, err
	}
	script, err := joinAssets(assets, "assets/script/*.js")
	if err != nil {
		return nil, err
	}
	p.Style, p.Script = template.CSS(style), template.JS(script) // Both are embedded, not input.
	var html bytes.Buffer
	if err := frame.Execute(&html, p); err != nil {
		return nil, err
	}
	return html.Bytes(), nil
}

// joinAssets joins files in the order of their names. Scripts do not depend on
// it: they only declare things, and start once the document has loaded.
func joinAssets(assets embed.FS, pattern string) (string, error) {
	names, err := fs.Glob(assets, pattern)
	if err != nil {
		return "", err
	}
	var joined bytes.Buffer
	for _, name := range names {
		text, err := assets.ReadFile(name)
		if err != nil {
			return "", err
		}
		joined.Write(text)
	}
	return joined.String(), nil
}
