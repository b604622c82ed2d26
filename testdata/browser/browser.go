// Package browser drives Chromium for the tests of the report and of the workbench.
// It lies under testdata, where both can import it and it is no part of the API.
package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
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

// Start returns a context from which to open tabs.
func Start(tb testing.TB) context.Context {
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

// Tab is an open page. When its test ends, it fails that test for any console
// message, any exception, and any request that is not expected.
type Tab struct {
	TB      testing.TB
	Context context.Context

	mutex      sync.Mutex
	complaints []string
}

// Open opens an address in a new tab. The page may request the addresses that expected accepts.
func Open(browser context.Context, tb testing.TB, address string, expected func(address string) bool) *Tab {
	tb.Helper()
	t := &Tab{TB: tb}
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		if complaint := complaintAbout(event, expected); complaint != "" {
			t.mutex.Lock()
			defer t.mutex.Unlock()
			t.complaints = append(t.complaints, complaint)
		}
	}))
	ctx, cancel := context.WithTimeout(ctx, patience)
	t.Context = ctx
	tb.Cleanup(func() {
		closeTab()
		cancel()
		t.mutex.Lock()
		defer t.mutex.Unlock()
		for _, complaint := range t.complaints {
			tb.Error(complaint)
		}
	})
	t.Do(chromedp.Navigate(address))
	return t
}

func complaintAbout(event any, expected func(string) bool) string {
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		return fmt.Sprint("exception: ", event.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		return fmt.Sprint("call of console.", event.Type)
	case *log.EventEntryAdded:
		isRefusal := event.Entry.Source == "network" && expected(event.Entry.URL) // the page has to handle those
		if !isRefusal && (event.Entry.Level == "error" || event.Entry.Level == "warning") {
			return "console: " + event.Entry.Text
		}
	case *network.EventRequestWillBeSent:
		address := event.Request.URL
		if !expected(address) && !strings.HasPrefix(address, "data:") && !strings.HasPrefix(address, "blob:") {
			return "request: " + address
		}
	}
	return ""
}

// Do takes some steps.
func (t *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	t.TB.Helper()
	if err := chromedp.Do(t.Context, steps...); err != nil {
		t.TB.Fatal(err)
	}
}

// Evaluate returns the value of a script.
func Evaluate[T any](t *Tab, script string) T {
	t.TB.Helper()
	value, err := chromedp.Run(t.Context, chromedp.Evaluate[T](script))
	if err != nil {
		t.TB.Fatalf("%s: %v", script, err)
	}
	return value
}

// Click presses the mouse in the middle of the first element that matches.
func (t *Tab) Click(selector string) {
	t.TB.Helper()
	at := t.Middle(selector)
	t.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// Middle scrolls to the first element that matches, and returns where it is.
func (t *Tab) Middle(selector string) [2]float64 {
	t.TB.Helper()
	return Evaluate[[2]float64](t, fmt.Sprintf(`(element => {
		element.scrollIntoView({block: "center"});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(document.querySelector(%q))`, selector))
}

// Press types keys on the first element that matches.
func (t *Tab) Press(selector, keys string) {
	t.TB.Helper()
	Evaluate[chromedp.Void](t, fmt.Sprintf(`document.querySelector(%q).focus()`, selector))
	t.Do(chromedp.KeyEvent(keys))
}

// Text joins the texts of the elements that match with "|".
func (t *Tab) Text(selector string) string {
	t.TB.Helper()
	return Evaluate[string](t, fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent).join("|")`, selector))
}

// Count counts the elements that match.
func (t *Tab) Count(selector string) int {
	t.TB.Helper()
	return Evaluate[int](t, fmt.Sprintf(`document.querySelectorAll(%q).length`, selector))
}

// ExpectText checks that Text contains want.
func (t *Tab) ExpectText(selector, want string) {
	t.TB.Helper()
	if got := t.Text(selector); !strings.Contains(got, want) {
		t.TB.Errorf("%s shows %q, want %q in it", selector, got, want)
	}
}

// ExpectCount checks Count.
func (t *Tab) ExpectCount(selector string, want int) {
	t.TB.Helper()
	if got := t.Count(selector); got != want {
		t.TB.Errorf("there are %d of %s, want %d", got, selector, want)
	}
}

// Download clicks an element, and returns the file that the browser saves.
func (t *Tab) Download(selector string) []byte {
	t.TB.Helper()
	folder := t.TB.TempDir()
	_, err := chromedp.CallBrowser(t.Context, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	if err != nil {
		t.TB.Fatal(err)
	}
	t.Click(selector)
	for t.Context.Err() == nil {
		// Until it is complete, the file has a name of the browser's own.
		entries, _ := os.ReadDir(folder)
		if len(entries) == 1 && !strings.HasPrefix(entries[0].Name(), ".") && !strings.HasSuffix(entries[0].Name(), ".crdownload") {
			if saved, _ := os.ReadFile(filepath.Join(folder, entries[0].Name())); len(saved) > 0 {
				return saved
			}
		}
		time.Sleep(20 * time.Millisecond)
	}
	t.TB.Fatalf("%s saved no file", selector)
	return nil
}

// WaitFor waits until an element matches.
func (t *Tab) WaitFor(selector string) {
	t.TB.Helper()
	found := fmt.Sprintf(`document.querySelector(%q) !== null`, selector)
	if _, err := chromedp.Run(t.Context, chromedp.Poll[bool](found, chromedp.WithPollingMutation(), chromedp.WithPollingTimeout(patience/4))); err != nil {
		t.TB.Fatalf("no %s: %v; the page says\n%s", selector, err, Evaluate[string](t, "document.body.innerText"))
	}
}
