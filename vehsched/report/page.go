package report

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"

	"github.com/taktfleet/taktfleet/vehsched/report/internal/dayview"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/view"
)

//go:embed assets/*.html assets/*.css assets/style/*.css assets/shared/*.js assets/script/*.js assets/day/*.js
var assets embed.FS

// page is what the template of a report sees. The answer is plain HTML, so that
// it shows where scripts are off; the script draws the rest from Data.
type page[Data interface{ *view.Data | *dayview.Data }] struct {
	Answer answer
	// StepAnswers has the answer of each step, which the script puts in place of Answer.
	StepAnswers  []answer
	Data         Data
	Comparison   *comparison
	Requirements *requirements
	Assumptions  []assumptionList
	Notes        []string
	Style        template.CSS
	Script       template.JS
}

// write takes the folder of the scripts that draw this kind of page.
func (p page[Data]) write(w io.Writer, scripts string) error {
	style, styleErr := joinAssets("assets/style/*.css")
	script, scriptErr := joinAssets("assets/shared/*.js", "assets/"+scripts+"/*.js")
	if err := errors.Join(styleErr, scriptErr); err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	// Both are embedded, not input.
	p.Style = template.CSS(style)
	p.Script = template.JS(script)
	return writeTemplate(w, "page.html", p)
}

// writeTemplate writes nothing unless the whole page could be made.
func writeTemplate[T any](w io.Writer, name string, values T) error {
	templates, err := template.ParseFS(assets, "assets/*.html")
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	var html bytes.Buffer
	if err := templates.ExecuteTemplate(&html, name, values); err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	if _, err := w.Write(html.Bytes()); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	return nil
}

// joinAssets joins the files of each pattern in the order of their names. A constant
// of a script may use those of earlier files. Drawing starts once the document has loaded.
func joinAssets(patterns ...string) (string, error) {
	var joined bytes.Buffer
	for _, pattern := range patterns {
		names, err := fs.Glob(assets, pattern)
		if err != nil {
			return "", err
		}
		for _, name := range names {
			text, err := assets.ReadFile(name)
			if err != nil {
				return "", err
			}
			joined.Write(text)
		}
	}
	return joined.String(), nil
}
