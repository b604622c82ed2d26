package report

import (
	"errors"
	"fmt"
	"html/template"
	"io"
)

// Variants sets results side by side, each in a column.
type Variants struct {
	Names  []string       `json:"names"`
	Tables []VariantTable `json:"tables"`
	// Notes are listed at the end.
	Notes []string `json:"notes,omitempty"`
}

// VariantTable is some rows under a title.
type VariantTable struct {
	Title string       `json:"title"`
	Rows  []VariantRow `json:"rows"`
}

// VariantRow has a cell for each variant.
type VariantRow struct {
	Label string   `json:"label"`
	Cells []string `json:"cells"`
}

// WriteVariants writes the report of a comparison, as plain HTML.
func WriteVariants(w io.Writer, variants Variants) error {
	if len(variants.Names) == 0 {
		return errors.New("cannot make the report: there is nothing to compare")
	}
	style, err := joinAssets("assets/style/*.css")
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	return writeTemplate(w, "variants.html", struct {
		Variants
		Answer answer
		Style  template.CSS
	}{
		Variants: variants,
		Answer: answer{
			Title:    "Comparison",
			Headline: counted(len(variants.Names), "result"),
			Scope:    "What moves, and what is won or lost, is measured against " + variants.Names[0] + ". Cells that differ from it are bold.",
		},
		Style: template.CSS(style), // It is embedded, not input.
	})
}
