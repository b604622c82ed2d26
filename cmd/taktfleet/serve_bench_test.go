package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/taktfleet/taktfleet/testdata/browser"
)

// withSharedInput opens the answer's screen for a file of the shared data.
func withSharedInput(b *testing.B, name string) workbenchTab {
	b.Helper()
	path := filepath.Join("..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		b.Skipf("needs %s", path)
	}
	chromium := browser.Start(b)
	address, _ := startServe(b, b.TempDir())
	w := openWorkbench(chromium, b, address)
	w.pick("#pick-file", path)
	w.WaitFor(".facts")
	w.show("answer")
	w.expectFleet("vehicles")
	return w
}

// timed runs a script, and returns the time until an element matches and has been painted.
func (w workbenchTab) timed(script, selector string) time.Duration {
	w.TB.Helper()
	milliseconds, err := chromedp.Run(w.Context, chromedp.Evaluate[float64](fmt.Sprintf(`(async () => {
		const start = performance.now();
		%s;
		while (!document.querySelector(%q)) {
			if (performance.now() - start > 60000) throw new Error(document.querySelector("main").innerText.slice(0, 600));
			await new Promise(requestAnimationFrame);
		}
		await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
		return performance.now() - start;
	})()`, script, selector), chromedp.EvalAwaitPromise))
	if err != nil {
		w.TB.Fatal(err)
	}
	return time.Duration(milliseconds * float64(time.Millisecond))
}

func entering(selector, text string) string {
	return fmt.Sprintf(`(field => { field.value = %q; field.dispatchEvent(new Event("change")); })(document.querySelector(%q))`, text, selector)
}

func reportWaits(b *testing.B, name string, waits []time.Duration) {
	var sum, longest time.Duration
	for _, wait := range waits {
		sum += wait
		longest = max(longest, wait)
	}
	b.ReportMetric(float64(sum.Milliseconds())/float64(len(waits)), "mean-ms/"+name)
	b.ReportMetric(float64(longest.Milliseconds()), "worst-ms/"+name)
}

// BenchmarkEditToAnswer times an edit of a turnaround in Chromium, until its answer is on the screen.
// A setting has the input read again, and a row of the assumptions does not.
func BenchmarkEditToAnswer(b *testing.B) {
	for _, c := range []struct{ name, input, question string }{
		{"savings on Olten-Luzern", "netzgrafik/olten-luzern.json", "savings"},
		{"blocks on Whatcom", "gtfs/us-whatcom-2026.zip", "count"},
	} {
		b.Run(c.name, func(b *testing.B) {
			w := withSharedInput(b, c.input)
			w.click("#ask-" + c.question)
			w.expectFleet("vehicles")
			var bySetting, byRow []time.Duration
			for b.Loop() {
				minutes := fmt.Sprint(2 + len(byRow)%7)
				w.show("answer")
				bySetting = append(bySetting, w.timed(entering("#set-turnaround", minutes+"m"), "#outcome.live"))
				w.expectFleet("vehicles")
				w.show("assumptions")
				w.WaitFor(".assumed")
				if len(byRow) == 0 {
					w.click(".assumed button")
					w.WaitFor("#own-1")
					w.expectFleet("vehicles")
				}
				byRow = append(byRow, w.timed(entering("#cell-0-minutes", minutes), "#glance.fresh"))
				w.expectFleet("vehicles")
			}
			reportWaits(b, "setting", bySetting)
			reportWaits(b, "row", byRow)
		})
	}
}

// BenchmarkWhileSearching times a saved edit and a change of screen while the Belgian day is searched, and then Stop.
func BenchmarkWhileSearching(b *testing.B) {
	w := withSharedInput(b, "gtfs/be-nmbs-2018.zip")
	w.click("#ask-savings")
	// With these freedoms the search has steps to show, and no proof ends it soon.
	w.fill("#set-max-shift", "10m")
	for _, quality := range []string{"connections", "intervals"} {
		box := fmt.Sprintf("#set-keep [name=%q]", quality)
		w.WaitFor(`#app:not([data-state="editing"]) ` + box)
		w.Press(box, " ")
		w.WaitFor(box + ":not([checked])")
	}
	w.WaitFor(`[data-state="running"] #progress .stairs`)
	var screens, edits []time.Duration
	for b.Loop() {
		screens = append(screens, w.timed(`document.querySelector("#to-variants").click()`, "#screen-variants"))
		edits = append(edits, w.timed(entering("#name-1", fmt.Sprint("Name ", len(edits))), `[data-state="running"]`))
		screens = append(screens, w.timed(`document.querySelector("#to-answer").click()`, "#progress .stairs"))
	}
	reportWaits(b, "screen", screens)
	reportWaits(b, "edit", edits)
	reportWaits(b, "stop", []time.Duration{w.timed(`document.querySelector("#stop").click()`, "#outcome.live #steps")})
}
