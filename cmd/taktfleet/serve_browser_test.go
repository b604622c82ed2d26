package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/example"
	"github.com/taktfleet/taktfleet/testdata/browser"
)

// workbenchTab is a planner's tab, which may request nothing but the workbench.
type workbenchTab struct {
	*browser.Tab
}

func openWorkbench(chromium context.Context, tb testing.TB, address string) workbenchTab {
	tb.Helper()
	origin, _, _ := strings.Cut(address, "?")
	w := workbenchTab{browser.Open(chromium, tb, address, func(requested string) bool { return strings.HasPrefix(requested, origin) })}
	w.Do(chromedp.EmulateViewport(1280, 720))
	return w
}

// click waits for a control that can be used.
func (w workbenchTab) click(selector string) {
	w.TB.Helper()
	w.WaitFor(selector + `:not(:disabled, [aria-disabled="true"])`)
	w.Click(selector)
}

func (w workbenchTab) show(screen string) {
	w.TB.Helper()
	w.click("#to-" + screen)
	w.WaitFor("#screen-" + screen)
}

// fill types over a field, and leaves it.
func (w workbenchTab) fill(selector, text string) {
	w.TB.Helper()
	w.WaitFor(selector)
	browser.Evaluate[chromedp.Void](w.Tab, fmt.Sprintf(`document.querySelector(%q).select()`, selector))
	w.Press(selector, text+kb.Tab)
}

func (w workbenchTab) choose(selector, value string) {
	w.TB.Helper()
	w.WaitFor(fmt.Sprintf("%s option[value=%q]", selector, value))
	browser.Evaluate[chromedp.Void](w.Tab, fmt.Sprintf(`(list => { list.value = %q; list.dispatchEvent(new Event("change")); })(document.querySelector(%q))`, value, selector))
}

func (w workbenchTab) pick(selector, path string) {
	w.TB.Helper()
	path, err := filepath.Abs(path)
	if err != nil {
		w.TB.Fatal(err)
	}
	w.WaitFor(selector)
	w.Do(chromedp.SetUploadFiles(selector, []string{path}))
}

// expectFleet waits until the last edit is answered.
func (w workbenchTab) expectFleet(want string) {
	w.TB.Helper()
	w.WaitFor(`#app:is([data-state="fresh"], [data-state="failed"])`)
	w.ExpectText("#glance.fresh strong", want)
	w.ExpectCount("#banner *", 0)
	if browser.Evaluate[bool](w.Tab, `(main => main.scrollWidth > main.clientWidth || /undefined|NaN|\[object/.test(main.innerText))(document.querySelector("main"))`) {
		w.TB.Errorf("the screen scrolls sideways, or shows a broken value: %s", w.Text("main"))
	}
}

// expectSameAsCommand downloads files, and compares them with what the command on the page gives in the study's folder.
func (w workbenchTab) expectSameAsCommand(t *testing.T, dir string, names ...string) {
	t.Helper()
	w.show("files")
	w.WaitFor("[data-file]")
	args := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(w.Text("#command"), -1)[1:]
	for i, arg := range args {
		args[i] = strings.Trim(arg, "'")
	}
	t.Chdir(dir)
	printed := invoke(t, append(args, "--json")...).expect(t, exitOK).stdout
	if string(w.Download(`[data-file="result.json"]`)) != printed {
		t.Errorf("%v prints another answer", args)
	}
	for _, name := range names {
		if string(w.Download(fmt.Sprintf("[data-file=%q]", name))) != contentOf(t, "result", name) {
			t.Errorf("%v writes another %s", args, name)
		}
	}
}

func TestBrowserCarriesARailStudyThroughARestart(t *testing.T) {
	chromium := browser.Start(t)
	dir := t.TempDir()
	address, stop := startServe(t, dir)
	w := openWorkbench(chromium, t, address)
	w.pick("#pick-file", smallNetzgrafik)
	w.WaitFor(".facts")
	w.expectFleet("9 vehicles")

	// The one saving moves a crossing, so by default there are only ways to it.
	w.show("answer")
	w.click("#ask-savings")
	w.expectFleet("9 vehicles")
	w.click(".take")
	w.expectFleet("8 vehicles")
	w.click("#undo")
	w.expectFleet("9 vehicles")
	w.click(`#set-keep [name="crossings"]`)
	w.expectFleet("8 vehicles")
	w.click(".refuse")
	w.expectFleet("9 vehicles")
	w.ExpectText("#decisions", "S 1 keeps its times")
	w.Do(chromedp.KeyEvent("z", chromedp.KeyModifiers(kb.ModifierCtrl)))
	w.expectFleet("8 vehicles")
	w.WaitFor("#outcome.live")
	w.Press(".accept", kb.Enter)
	w.expectFleet("8 vehicles")
	w.WaitFor("#outcome.live")
	w.ExpectText("#headline", "needs 9 vehicles: a saving of 1")
	w.ExpectCount(".accept", 0)

	const name = `<img src=x onerror="alert(1)"> slow`
	w.show("variants")
	w.click("#copy")
	w.fill("#name-2", name)
	w.show("assumptions")
	w.fill("#cell-0-stop", "Wets")
	w.fill("#cell-0-minutes", "25")
	w.WaitFor(`[data-state="failed"] #cell-0-stop[aria-invalid]`)
	w.click("#cell-0-stop-problem button")
	w.expectFleet("vehicles")
	slower := w.Text("#glance strong")
	stop()
	w.WaitFor("#banner *")
	w.ExpectText("#banner", "The workbench has stopped")

	address, _ = startServe(t, dir)
	w = openWorkbench(chromium, t, address)
	w.show("variants")
	w.WaitFor(`[data-key="Figures"]`)
	w.ExpectText("#results strong", "8 vehicles|"+slower)
	w.ExpectText("#variant option", "Base|"+name)
	w.ExpectText(`[data-key="What you changed"]`, "any line at West")
	w.show("report")
	w.WaitFor("iframe")
	w.expectSameAsCommand(t, dir, "netzgrafik.json", "changes.csv", "summary.html")
}

func TestBrowserCarriesABusStudyThroughARestart(t *testing.T) {
	chromium := browser.Start(t)
	dir := t.TempDir()
	address, stop := startServe(t, dir)
	w := openWorkbench(chromium, t, address)
	w.pick("#pick-file", tempFile(t, "broken.zip", string(example.TownFeed()[:500])))
	w.WaitFor("#banner *")
	w.ExpectText("#banner", "broken.zip: ")
	w.pick("#pick-file", tempFile(t, "our town.zip", string(example.TownFeed())))
	w.choose("#set-date", "2027-01-12")
	w.expectFleet("18 vehicles")

	// The assumed turnaround becomes the planner's own, goes to a workbook, and comes back.
	w.show("assumptions")
	w.click(".assumed button")
	w.WaitFor("#own-1")
	w.fill("#cell-0-minutes", "6")
	w.expectFleet("26 vehicles")
	workbook := w.Download("#get-workbook")
	w.click("#own-0 button")
	w.expectFleet("18 vehicles")
	w.pick("#pick-workbook", tempFile(t, "assumptions.xlsx", string(workbook)))
	w.WaitFor(`#cell-0-minutes[value="6"]`)
	w.expectFleet("26 vehicles")

	w.show("answer")
	w.click("#move-earlier")
	w.expectFleet("25 vehicles")
	w.click("#ask-savings")
	w.expectFleet("21 vehicles")
	w.click(".accept")
	w.expectFleet("21 vehicles")
	w.click(".take")
	w.expectFleet("20 vehicles")
	w.click("#trials summary")
	w.click(".fix")
	w.expectFleet("vehicles")
	fleet := w.Text("#glance strong")
	stop()

	address, _ = startServe(t, dir)
	w = openWorkbench(chromium, t, address)
	w.show("answer")
	w.expectFleet(fleet)
	w.WaitFor("#outcome.live")
	w.ExpectText("#decisions", "1 from Heath Estate to Lakeside: 1 min earlier")
	w.ExpectText("#decisions", "always turns into")
	w.expectSameAsCommand(t, dir, "gtfs.zip", "blocks.csv")

	// A sheet in no known language starts another study, and the first comes back.
	w.show("start")
	w.pick("#pick-file", tempFile(t, "ritten.csv", unknownTrips()))
	w.click("#use-columns")
	w.WaitFor(".facts")
	w.expectFleet("2 vehicles")
	w.show("start")
	w.click("#earlier button")
	w.WaitFor("#screen-input")
	w.expectFleet(fleet)
	if _, err := os.Stat(filepath.Join(dir, "earlier", "2", "input", "ritten.csv")); err != nil {
		t.Error(err)
	}
}

var picture = flag.String("picture", "", "file for a picture of the workbench, such as ../../docs/workbench.png")

func TestBrowserTakesThePictureOfTheManual(t *testing.T) {
	if *picture == "" {
		t.Skip("needs -picture FILE")
	}
	address, _ := startServe(t, t.TempDir())
	w := openWorkbench(browser.Start(t), t, address)
	w.click("#example-rail")
	w.show("answer")
	w.expectFleet("vehicles")
	w.WaitFor("#outcome.live .accept")
	png, err := chromedp.Run(w.Context, chromedp.CaptureScreenshot())
	if err := errors.Join(err, os.WriteFile(*picture, png, 0o600)); err != nil {
		t.Fatal(err)
	}
}

// unknownTrips has a trip of 25 minutes each way every half hour.
func unknownTrips() string {
	text := "rit,startlocatie,vertrektijd,eindlocatie,aankomsttijd\n"
	for k := range 12 {
		times := func(minute int) string { return fmt.Sprintf("%d:%02d", 6+k/2, 30*(k%2)+minute) }
		text += fmt.Sprintf("a%d,Haven,%s,Markt,%s\nb%[1]d,Markt,%[2]s,Haven,%[3]s\n", k, times(0), times(25))
	}
	return text
}
