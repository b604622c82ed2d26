package workbench

import (
	"bytes"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
)

func TestOnlyTheOwnerGetsIn(t *testing.T) {
	c := withRail(t)
	c.expectUnchanged()
	address, err := net.ResolveTCPAddr("tcp", c.host)
	must(t, err)
	if !address.IP.IsLoopback() || c.key == serveAt(t, t.TempDir()).key {
		t.Errorf("it listens on %v, or its key is not its own", address)
	}
	requests := [][2]string{
		{"GET", "/"}, {"GET", "/api/study"}, {"GET", "/api/variants/1/files/plan.json"}, {"GET", "/no/such/page"},
		{"POST", "/api/examples/rail"}, {"POST", "/api/quit"}, {"DELETE", "/api/variants/1"},
	}
	for _, request := range requests {
		method, path := request[0], request[1]
		for _, query := range []string{"?&", "?key=&", "?key=WRONG&", "?key=" + c.key[1:] + "&"} {
			c.do(method, path+query, "").expect(http.StatusForbidden, "The key in this address is missing or wrong")
		}
		for _, host := range []string{"other.example", fmt.Sprint("other.example:", address.Port), "127.0.0.1", fmt.Sprint("127.0.0.1.example:", address.Port)} {
			r := c.newRequest(method, path, nil)
			r.Host = host // only the header: the request still goes to the test's server
			c.send(r).expect(http.StatusForbidden, "not under another host name")
		}
		for _, origin := range []string{"http://other.example", "null", "http://127.0.0.1", "https://" + address.String()} {
			r := c.newRequest(method, path, nil)
			r.Header.Set("Origin", origin)
			c.send(r).expect(http.StatusForbidden, "no requests from other sites")
		}
	}
	c.do("GET", "/assets/WRONG/main.js", "").expect(http.StatusForbidden, "key")
	c.do("GET", "/assets/"+c.key+"/main.js?&", "").expect(http.StatusOK, "import")
	r := c.newRequest("GET", "/api/study", nil)
	r.Host = fmt.Sprint("localhost:", address.Port)
	r.Header.Set("Origin", "http://"+r.Host)
	c.send(r).expect(http.StatusOK, study.Format)
}

func TestNoRequestReachesAFileOutsideTheStudy(t *testing.T) {
	c := withRail(t)
	outside := filepath.Join(c.dir, "..", "outside.json")
	must(t, os.WriteFile(outside, testdata(t, "netzgrafik-small.json"), 0o600))
	_ = os.Symlink(outside, filepath.Join(c.dir, "variants", "1", "results", "link.json")) // not every system has links
	c.expectUnchanged()
	for _, name := range []string{"..%2f..%2f..%2f..%2foutside.json", url.PathEscape(outside), "link.json", "..%2f..%2f..%2f.address"} {
		c.do("GET", "/api/variants/1/files/"+name, "").expect(http.StatusNotFound, "no such file")
	}
	c.upload("/api/input", "../../../../outside.json", []byte("{}")).expect(http.StatusBadRequest, "cannot be the name of a file")
	for _, setting := range []string{"out", "today", "demand", "empty-runs", "running-times", "plan", "start", "assume"} {
		c.put(count, fmt.Sprintf(`{%q: %q}`, setting, outside)).expect(http.StatusBadRequest, "has no setting")
	}
	dataset := serveAt(t, t.TempDir())
	files := map[string][]byte{}
	for _, name := range []string{"basis/Config.cnf", "basis/Edge.giv", "basis/Stop.giv", "line-planning/Line-Concept.lin"} {
		files["toy/"+name] = testdata(t, "lintim-small/"+name)
	}
	dataset.uploadAll("/api/input", files).expect(http.StatusOK, `"name":"toy"`)
	dataset.settled()
	written := dataset.do("GET", "/api/variants/1/files/dataset.zip", "").expect(http.StatusOK, "basis/Config.cnf").body
	dataset.upload("/api/input", "dataset.zip", []byte(written)).expect(http.StatusOK, `"question":"count"`) // it has times
	elsewhere, _ := filepath.Abs(testdataPath("lintim-small/basis/Config.cnf"))
	files["toy/basis/Config.cnf"] = fmt.Appendf(nil, "include; %q\n", filepath.ToSlash(elsewhere))
	dataset.uploadAll("/api/input", files).expect(http.StatusBadRequest, "Config.cnf")

	policy := c.do("GET", "/api/variants/1/files/report.html", "").expect(http.StatusOK, "<html").header.Get("Content-Security-Policy")
	if !strings.HasPrefix(policy, "sandbox") || strings.Contains(policy, "allow-same-origin") {
		t.Errorf("a study's pages run as the workbench's own: %s", policy)
	}
}

func TestAStudyFromElsewhereCannotNameAFile(t *testing.T) {
	c := withRail(t)
	c.stop()
	out := filepath.Join(t.TempDir(), "out")
	document := fmt.Sprintf(`{"format": %q, "input": {"name": "rail.json"},
		"variants": [{"id": 1, "name": "A", "question": "count", "settings": {"out": %q, "OUT": %[2]q, "today": %[2]q}}]}`, study.Format, out)
	must(t, os.WriteFile(filepath.Join(c.dir, "study.json"), []byte(document), 0o600))
	c = serveAt(t, c.dir)
	c.do("POST", "/api/variants/1/run", "").expect(http.StatusOK, "")
	variant := c.settled()
	if _, err := os.Stat(out); err == nil || variant.State != fresh {
		t.Errorf("the settings were used: %v, %v", variant.State, variant.Error)
	}
}

func TestABadUploadChangesNothing(t *testing.T) {
	c := withRail(t)
	c.expectUnchanged()
	feed := testdata(t, "released/feed.zip")
	c.upload("/api/input", "cut.zip", feed[:len(feed)/2]).expect(http.StatusBadRequest, `"cut.zip: `).expect(http.StatusBadRequest, "Nothing was changed")
	c.upload("/api/input", "empty.csv", nil).expect(http.StatusBadRequest, `"empty.csv: `)
	c.upload("/api/input", "half.json", testdata(t, "netzgrafik-small.json")[:900]).expect(http.StatusBadRequest, `"half.json: `)
	c.upload("/api/variants/1/assumptions?revision=1", "rows.json", []byte(`{"turnarunds": []}`)).expect(http.StatusBadRequest, "turnarounds")
	c.do("POST", "/api/input", "no form").expect(http.StatusBadRequest, "no form with files")

	contentType, body := form(map[string][]byte{"feed.zip": feed})
	broken := c.newRequest("POST", "/api/input", bytes.NewReader(body[:len(body)/2]))
	broken.Header.Set("Content-Type", contentType)
	c.send(broken).expect(http.StatusBadRequest, "the upload broke off")

	contentType, body = form(map[string][]byte{"large.zip": make([]byte, 1<<20+600<<10)})
	for _, length := range []int64{int64(len(body)), -1} { // declared, or found out on the way
		large := c.newRequest("POST", "/api/input", bytes.NewReader(body))
		large.Header.Set("Content-Type", contentType)
		large.ContentLength = length
		c.send(large).expect(http.StatusRequestEntityTooLarge, "larger than the limit of 1 MB")
	}
}

func TestASecondTabCannotOverwriteAnEdit(t *testing.T) {
	c := withRail(t)
	seen := c.settled().Revision
	c.put(count, `{"turnaround": "9m"}`).expect(http.StatusOK, "")
	c.do("PUT", fmt.Sprint("/api/variants/1?revision=", seen), `{"question": "solve"}`).expect(http.StatusConflict, "changed in another tab")
	if variant := c.settled(); variant.Question != count || string(variant.Settings["turnaround"]) != `"9m"` {
		t.Errorf("the variant is %v", variant)
	}
}

func TestFaultyCellsAreNamedAndOutliveARestart(t *testing.T) {
	c := withRail(t)
	c.put(count, "{}", turnaround("", "soon")).expect(http.StatusOK, "")
	c.settled()
	c.stop()
	c = serveAt(t, c.dir)
	variant := c.settled()
	if variant.State != failed || variant.Tables[0].Rows[0][4] != "soon" || variant.Problems[0].Row != 1 || variant.Problems[0].Column != "minutes" {
		t.Errorf("the variant is %+v", variant)
	}
	c.do("GET", "/api/variants/1/files/plan.json", "").expect(http.StatusConflict, "no answer to its present settings")
}

func TestStopKeepsTheBestSoFar(t *testing.T) {
	c := serveAt(t, t.TempDir())
	c.do("POST", "/api/examples/lines", "").expect(http.StatusOK, "")
	c.put(solve, `{"aim": "knock-on", "time-limit": "1h"}`).expect(http.StatusOK, "") // which no proof ends
	best := c.until(func(v variantView) bool { return v.Progress != nil && v.Progress.Vehicles > 0 }).Progress.Vehicles
	c.do("POST", "/api/variants/1/stop", "").expect(http.StatusOK, "")
	variant := c.settled()
	if variant.State != fresh || !variant.Answer.Stopped || variant.Answer.Vehicles > best || variant.Answer.Vehicles == 0 {
		t.Fatalf("%d vehicles were found, and the variant is %+v", best, variant)
	}
	c.do("GET", "/api/variants/1/files/plan.json", "").expect(http.StatusOK, fmt.Sprintf(`"vehicles": %d`, variant.Answer.Vehicles))
}

func TestTablesThatNoBlocksKeepAreAnAnswer(t *testing.T) {
	c := serveAt(t, t.TempDir())
	c.do("POST", "/api/examples/bus", "").expect(http.StatusOK, "")
	c.put(count, "{}", assume.Grid{Table: "vehicles", Rows: [][]string{{"small", "", "1"}}}).expect(http.StatusOK, "")
	if variant := c.settled(); !variant.Impossible {
		t.Errorf("with a range of 1 km the variant is %+v", variant)
	}
}

func TestAStudyOfTheFirstReleaseWithAWorkbenchOpens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(testdataPath("released/study-1"))))
	c := serveAt(t, dir)
	variants := get[studyView](c, "/api/study").Variants
	if len(variants) != 2 || variants[0].State != fresh || variants[0].Answer.Vehicles != 8 || variants[1].Problems[0].Column != "minutes" {
		t.Fatalf("the variants are %+v", variants)
	}
	if steps := get[details](c, "/api/variants/1/answer").Steps; len(steps) != 1 {
		t.Errorf("the steps are %+v", steps)
	}
	c.do("GET", "/api/variants/1/files/plan.json", "").expect(http.StatusOK, `"vehicles": 8`)
	c.do("POST", "/api/variants/1/run", "").expect(http.StatusOK, "")
	if again := c.settled(); again.State != fresh || again.Answer.ID == variants[0].Answer.ID || again.Answer.Vehicles != 8 {
		t.Errorf("worked out again, the variant is %+v", again)
	}
}

func TestQuoted(t *testing.T) {
	for _, c := range [][3]string{
		{"input/a-1.zip", "linux", "input/a-1.zip"},
		{"it's $x", "linux", `'it'\''s $x'`},
		{"it's,$x", "windows", `'it''s,$x'`},
	} {
		if got := quoted(c[0], c[1]); got != c[2] {
			t.Errorf("%q on %s is %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
