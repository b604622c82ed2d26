package report_test

import (
	"context"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/testdata/browser"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

var startBrowser = browser.Start

// tab is an open report, which may request nothing.
type tab struct{ *browser.Tab }

func open(chromium context.Context, tb testing.TB, content report.Content) *tab {
	tb.Helper()
	return openPage(chromium, tb, written(tb, content))
}

func openPage(chromium context.Context, tb testing.TB, page []byte) *tab {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		tb.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	isReport := func(address string) bool {
		return strings.HasPrefix(address, "file:") && strings.Contains(address, "/report.html")
	}
	return &tab{browser.Open(chromium, tb, address, isReport)}
}

func evaluate[T any](t *tab, script string) T {
	t.TB.Helper()
	return browser.Evaluate[T](t.Tab, script)
}

func (t *tab) expectTidy() {
	t.TB.Helper()
	audit, err := os.ReadFile(filepath.Join("testdata", "audit.js"))
	if err != nil {
		t.TB.Fatal(err)
	}
	for _, problem := range evaluate[[]string](t, string(audit)) {
		t.TB.Error(problem)
	}
}

// startPrinting tells the page what the browser does before it prints.
func (t *tab) startPrinting() {
	t.TB.Helper()
	evaluate[bool](t, `window.dispatchEvent(new Event("beforeprint"))`)
}
