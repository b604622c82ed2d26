package report_test

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// expectSelected checks that every section highlights the choice and nothing else.
func (t *tab) expectSelected(kind string, index int) {
	t.TB.Helper()
	for _, section := range []string{"circulations", "network", "savings", "diagram", "terminals", "timetables", "departures"} {
		if t.Count("#"+section+" .lit") == 0 {
			t.TB.Errorf("%s %d is not highlighted in #%s", kind, index, section)
		}
	}
	chosen := fmt.Sprintf(`[data-%s~="%d"]`, kind, index)
	t.ExpectCount(".lit:not("+chosen+"), .dim"+chosen, 0)
	t.ExpectCount("svg [data-line]:not(.lit, [opacity])", 0)
	if option := evaluate[int](t, fmt.Sprintf(`document.getElementById("select-%s").selectedIndex`, kind)); option != index+1 {
		t.TB.Errorf("the toolbar shows option %d for %s %d", option, kind, index)
	}
}

func TestBrowserHighlightsTheSelectionEverywhere(t *testing.T) {
	page := open(startBrowser(t), t, twoShuttles(t))
	const anyHighlight = ".lit, .dim, svg [opacity]"
	page.ExpectCount(anyHighlight, 0)

	page.Click(`#circulations .trip[data-line="1"]`)
	page.expectSelected("line", 1)
	page.ExpectText("#timetables h3", "far")
	page.Click(`#circulations .trip[data-line="1"]`)
	page.ExpectCount(anyHighlight, 0)

	page.Click(`.map [data-select="circulation 0"]`)
	page.expectSelected("circulation", 0)
	page.ExpectText("#diagram h3", "near")
	page.Press("#select-line", kb.Escape)
	page.ExpectCount(anyHighlight, 0)

	page.Press("#select-line", kb.ArrowDown)
	page.expectSelected("line", 0)
	page.Press(`#circulations [data-select="circulation 1"]`, kb.Enter)
	page.expectSelected("circulation", 1)
	page.Press(`#savings button[data-select="line 0"]`, " ")
	page.expectSelected("line", 0)
}

func TestBrowserControlsChangeWhatIsShown(t *testing.T) {
	page := open(startBrowser(t), t, twoShuttles(t))
	page.Click(`#departures [aria-label="Next stop"]`)
	page.ExpectText("#departures td", "17|near|A")
	page.Click("#terminals tr:last-child .link")
	page.ExpectText("#terminals h3", "Turns at D")
	page.Click("#terminals .all")
	page.ExpectCount("#terminals figure", 4)
	page.Press("#diagram label:nth-of-type(2) select", kb.ArrowDown)
	page.ExpectCount("#diagram .trip", 1)

	const strands = `[...document.querySelectorAll(".strand")].map(strand => strand.getAttribute("d")).join()`
	whole := evaluate[string](page, strands)
	page.Click(`#network [aria-label="Zoom in"]`)
	zoomed := evaluate[string](page, strands)
	at := page.Middle("#network svg")
	page.Do(chromedp.DragAndDropXY(at[0], at[1], at[0]+100, at[1]+60))
	if dragged := evaluate[string](page, strands); zoomed == whole || dragged == zoomed {
		t.Errorf("the map does not move: whole %s, zoomed %s, dragged %s", whole, zoomed, dragged)
	}
	page.Press("#network svg", "-")
	if again := evaluate[string](page, strands); again != whole {
		t.Errorf("zooming out gives %s, want %s", again, whole)
	}
	page.Click("#network .key")
	page.Click(`#network [aria-label="Zoom to the selection"]`)
	page.ExpectText(".map .name", "A")
	if names := page.Text(".map .name"); strings.Contains(names, "D") {
		t.Errorf("zoomed to the first shuttle, the map still shows %s", names)
	}
	page.Press("#network select", kb.ArrowDown)
	page.ExpectText("#network .key text", "near|A – B|far")
}

func TestBrowserFoldsLongChartsAndScrollsToTheSelection(t *testing.T) {
	content := countedContent(t, lineplan.Example())
	page := open(startBrowser(t), t, content)
	const lastVehicleShows = `[...document.querySelectorAll(".vehicle")].pop().getBoundingClientRect().top <
		document.querySelector("#circulations .unfold").getBoundingClientRect().top`
	if evaluate[bool](page, lastVehicleShows) {
		t.Fatal("the chart is not folded")
	}
	page.Press("#select-circulation", kb.End)
	if !evaluate[bool](page, lastVehicleShows) {
		t.Error("the chart does not scroll to the last circulation")
	}
	page.ExpectText("#circulations .unfold", fmt.Sprintf("Show all %d vehicles", content.Plan.Vehicles))
	page.Click("#circulations .unfold button")
	page.ExpectCount("#circulations .long", 0)
}

func TestBrowserKeepsHostileNamesAsText(t *testing.T) {
	page := open(startBrowser(t), t, hostileContent(t))
	page.ExpectCount("b, img", 0)
	for _, selector := range []string{"h1", ".description", "#notes", "#network title", "#timetables th", "#terminals h3", "#departures h3", "#select-line"} {
		page.ExpectText(selector, hostile)
	}
}

func TestBrowserSavesEachChartAsStandAloneSVG(t *testing.T) {
	content := changed(hostileContent(t), func(c *report.Content) {
		c.Sweep, c.TradeOff = sweepContent().Sweep, tradeOffContent().TradeOff
	})
	page := open(startBrowser(t), t, content)
	for _, section := range []string{"sweep", "trade-off", "circulations", "network", "diagram", "terminals"} {
		var chart struct {
			XMLName xml.Name `xml:"http://www.w3.org/2000/svg svg"`
			Width   float64  `xml:"width,attr"`
			Title   string   `xml:"title"`
			Sheets  []struct {
				Content string `xml:",innerxml"`
			} `xml:"svg"`
		}
		if err := xml.Unmarshal(page.Download("#"+section+" .save"), &chart); err != nil {
			t.Fatalf("%s: %v", section, err)
		}
		if chart.Width == 0 || !strings.HasPrefix(chart.Title, hostile) || len(chart.Sheets) != page.Count("#"+section+" svg") {
			t.Errorf("%s: width %v, title %q, %d sheets", section, chart.Width, chart.Title, len(chart.Sheets))
		}
		for _, sheet := range chart.Sheets {
			if !strings.Contains(sheet.Content, "<text") || strings.Contains(sheet.Content, "var(") {
				t.Errorf("%s: a sheet has no text, or needs the page's styles", section)
			}
		}
	}
}

func TestBrowserPrintsWhatScrollsOnScreenAndNoControls(t *testing.T) {
	page := open(startBrowser(t), t, countedContent(t, lineplan.Example()))
	if _, err := chromedp.Call(page.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
		t.Fatal(err)
	}
	shown := evaluate[int](page, `[...document.querySelectorAll(".controls, .toolbar")].filter(e => e.offsetHeight > 0).length`)
	cut := evaluate[int](page, `[...document.querySelectorAll("div, ul")]
		.filter(e => getComputedStyle(e).overflowY !== "visible" && e.scrollHeight > e.clientHeight + 1).length`)
	if shown > 0 || cut > 0 {
		t.Errorf("on paper %d controls show and %d boxes are cut short", shown, cut)
	}
}
