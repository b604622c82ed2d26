package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/assume"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// client talks to a server of the test's own.
type client struct {
	tb             testing.TB
	dir, host, key string
	stop           func()
}

func newClient(tb testing.TB, dir, address string, stop func()) *client {
	tb.Helper()
	tb.Cleanup(stop)
	parts, err := url.Parse(strings.TrimSpace(address))
	must(tb, err)
	return &client{tb, dir, parts.Host, parts.Query().Get("key"), stop}
}

func serveAt(tb testing.TB, dir string) *client {
	tb.Helper()
	s, err := Listen(dir, 0)
	must(tb, err)
	s.largestUpload = 1 << 20
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if err := s.Serve(ctx); err != nil {
			tb.Error(err)
		}
	}()
	return newClient(tb, dir, s.Address(), func() {
		cancel()
		<-ended
	})
}

// withRail has answered the first question about a small Netzgrafik.
func withRail(tb testing.TB) *client {
	tb.Helper()
	c := serveAt(tb, filepath.Join(tb.TempDir(), "study"))
	c.upload("/api/input", "rail.json", testdata(tb, "netzgrafik-small.json")).expect(http.StatusOK, "")
	c.settled()
	return c
}

func testdataPath(name string) string { return filepath.Join("..", "..", "..", "..", "testdata", name) }

func testdata(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(testdataPath(name))
	must(tb, err)
	return data
}

type response struct {
	tb     testing.TB
	status int
	header http.Header
	body   string
}

func (r response) expect(status int, text string) response {
	r.tb.Helper()
	if r.status != status || !strings.Contains(r.body, text) {
		r.tb.Fatalf("got %d %.600s, want %d with %q", r.status, r.body, status, text)
	}
	return r
}

// newRequest has the key, unless the path has a query that ends in "&".
func (c *client) newRequest(method, path string, body io.Reader) *http.Request {
	c.tb.Helper()
	if !strings.Contains(path, "?") {
		path += "?"
	}
	if !strings.HasSuffix(path, "&") {
		path += "&key=" + c.key
	}
	r, err := http.NewRequest(method, "http://"+c.host+path, body)
	must(c.tb, err)
	r.Close = true
	return r
}

func (c *client) send(r *http.Request) response {
	c.tb.Helper()
	answer, err := http.DefaultClient.Do(r)
	must(c.tb, err)
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	must(c.tb, err)
	return response{c.tb, answer.StatusCode, answer.Header, string(body)}
}

func (c *client) do(method, path, body string) response {
	c.tb.Helper()
	return c.send(c.newRequest(method, path, strings.NewReader(body)))
}

func form(files map[string][]byte) (contentType string, body []byte) {
	var text bytes.Buffer
	w := multipart.NewWriter(&text)
	for name, content := range files {
		part, _ := w.CreateFormFile(url.PathEscape(name), "file")
		_, _ = part.Write(content)
	}
	_ = w.Close()
	return w.FormDataContentType(), text.Bytes()
}

func (c *client) upload(path, name string, content []byte) response {
	c.tb.Helper()
	return c.uploadAll(path, map[string][]byte{name: content})
}

func (c *client) uploadAll(path string, files map[string][]byte) response {
	c.tb.Helper()
	contentType, body := form(files)
	r := c.newRequest(http.MethodPost, path, bytes.NewReader(body))
	r.Header.Set("Content-Type", contentType)
	return c.send(r)
}

func get[T any](c *client, path string) (document T) {
	c.tb.Helper()
	must(c.tb, json.Unmarshal([]byte(c.do(http.MethodGet, path, "").expect(http.StatusOK, "").body), &document))
	return document
}

// until follows the study, and returns its first variant once that is as wanted.
func (c *client) until(isWanted func(variantView) bool) variantView {
	c.tb.Helper()
	for seen := 0; ; {
		view := get[studyView](c, fmt.Sprint("/api/study?after=", seen))
		if isWanted(view.Variants[0]) {
			return view.Variants[0]
		}
		seen = view.Version
	}
}

func (c *client) settled() variantView {
	c.tb.Helper()
	return c.until(func(v variantView) bool { return v.State != running && v.State != saving })
}

// put replaces the first variant's work.
func (c *client) put(q question, settings string, tables ...assume.Grid) response {
	c.tb.Helper()
	rows, err := json.Marshal(tables)
	must(c.tb, err)
	path := fmt.Sprint("/api/variants/1?revision=", get[studyView](c, "/api/study").Variants[0].Revision)
	return c.do(http.MethodPut, path, fmt.Sprintf(`{"question": %q, "settings": %s, "tables": %s}`, q, settings, rows))
}

func turnaround(stop, minutes string) assume.Grid {
	return assume.Grid{Table: "turnarounds", Rows: [][]string{{"", stop, "", "", minutes}}}
}

// contents has the name and content of every file in and beside the study's folder.
func (c *client) contents() string {
	c.tb.Helper()
	var all strings.Builder
	must(c.tb, filepath.WalkDir(filepath.Dir(c.dir), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			data, _ := os.ReadFile(path)
			fmt.Fprintf(&all, "%s %s\n", path, data)
		}
		return err
	}))
	return all.String()
}

// expectUnchanged checks at the end of a test that no file has changed.
func (c *client) expectUnchanged() {
	before := c.contents()
	c.tb.Cleanup(func() {
		if c.contents() != before {
			c.tb.Error("the files have changed")
		}
	})
}
