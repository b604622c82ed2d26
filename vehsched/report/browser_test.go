package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/taktfleet/taktfleet/vehsched/report"
)

// patience only ends a test that hangs; it is far above what a slow machine needs.
const patience = 4 * time.Minute

func findBrowser(tb testing.TB) string {
	tb.Helper()
	if testing.Short() {
		tb.Skip("starts a browser, which -short leaves out")
	}
	names := []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	tb.Skipf("needs Chromium: none of %s is on PATH", strings.Join(names, ", "))
	return ""
}

// startBrowser returns a context from which to open tabs.
func startBrowser(tb testing.TB) context.Context {
	tb.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(tb)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1200, 900))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it.
	}
	allocator, stop := chromedp.NewExecAllocator(tb.Context(), options...)
	tb.Cleanup(stop)
	browser, closeBrowser := chromedp.NewContext(allocator)
	tb.Cleanup(closeBrowser)
	if err := chromedp.Do(browser); err != nil {
		tb.Fatalf("the browser does not start: %v", err)
	}
	return browser
}

// tab is an open report. When its test ends, it fails that test for any console
// message, exception or request.
type tab struct {
	tb  testing.TB
	ctx context.Context

	mutex      sync.Mutex
	complaints []string
}

func open(browser context.Context, tb testing.TB, content report.Content) *tab {
	tb.Helper()
	return openPage(browser, tb, written(tb, content))
}

func openPage(browser context.Context, tb testing.TB, page []byte) *tab {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		tb.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	t := &tab{tb: tb}
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		if complaint := complaintAbout(event); complaint != "" {
			t.mutex.Lock()
			defer t.mutex.Unlock()
			t.complaints = append(t.complaints, complaint)
		}
	}))
	ctx, cancel := context.WithTimeout(ctx, patience)
	t.ctx = ctx
	tb.Cleanup(func() {
		closeTab()
		cancel()
		t.mutex.Lock()
		defer t.mutex.Unlock()
		for _, complaint := range t.complaints {
			tb.Error(complaint)
		}
	})
	t.do(chromedp.Navigate(address))
	return t
}

func complaintAbout(event any) string {
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		return fmt.Sprint("exception: ", event.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		return fmt.Sprint("call of console.", event.Type)
	case *log.EventEntryAdded:
		if event.Entry.Level == "error" || event.Entry.Level == "warning" {
			return "console: " + event.Entry.Text
		}
	case *network.EventRequestWillBeSent:
		address := event.Request.URL
		isReport := strings.HasPrefix(address, "file:") && strings.HasSuffix(address, "/report.html")
		if !isReport && !strings.HasPrefix(address, "data:") && !strings.HasPrefix(address, "blob:") {
			return "request: " + address
		}
	}
	return ""
}

func (t *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.tb.Helper()
	if err := chromedp.Do(t.ctx, steps...); err != nil {
		t.tb.Fatal(err)
	}
}

func evaluate[T any](t *tab, script string) T {
	t.tb.Helper()
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		t.tb.Fatalf("%s: %v", script, err)
	}
	return value
}

// click presses the mouse in the middle of the first element that matches.
func (t *tab) click(selector string) {
	t.tb.Helper()
	at := t.middle(selector)
	t.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (t *tab) middle(selector string) [2]float64 {
	t.tb.Helper()
	return evaluate[[2]float64](t, fmt.Sprintf(`(element => {
		element.scrollIntoView({block: "center"});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(document.querySelector(%q))`, selector))
}

// press types keys on the first element that matches.
func (t *tab) press(selector, keys string) {
	t.tb.Helper()
	evaluate[chromedp.Void](t, fmt.Sprintf(`document.querySelector(%q).focus()`, selector))
	t.do(chromedp.KeyEvent(keys))
}

// text joins the texts of the elements that match with "|".
func (t *tab) text(selector string) string {
	t.tb.Helper()
	return evaluate[string](t, fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent).join("|")`, selector))
}

func (t *tab) count(selector string) int {
	t.tb.Helper()
	return evaluate[int](t, fmt.Sprintf(`document.querySelectorAll(%q).length`, selector))
}

func (t *tab) expectText(selector, want string) {
	t.tb.Helper()
	if got := t.text(selector); !strings.Contains(got, want) {
		t.tb.Errorf("%s shows %q, want %q in it", selector, got, want)
	}
}

func (t *tab) expectCount(selector string, want int) {
	t.tb.Helper()
	if got := t.count(selector); got != want {
		t.tb.Errorf("there are %d of %s, want %d", got, selector, want)
	}
}

func (t *tab) expectTidy() {
	t.tb.Helper()
	audit, err := os.ReadFile(filepath.Join("testdata", "audit.js"))
	if err != nil {
		t.tb.Fatal(err)
	}
	for _, problem := range evaluate[[]string](t, string(audit)) {
		t.tb.Error(problem)
	}
}
