package workbench

import (
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"mime"
	"net"
	"net/http"
	"path"
	"strconv"
	"sync"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
)

const loopback = "127.0.0.1"

//go:embed assets/*.html assets/*.css assets/*.js assets/*.svg
var assets embed.FS

// A Server is a study that is open, and a port that is listened on.
type Server struct {
	study    *study.Study
	listener net.Listener
	key      string
	// largestUpload is in bytes.
	largestUpload int64

	swapping sync.Mutex // held while the study gets another input

	mutex   sync.Mutex
	input   *openInput
	runs    map[int]*run // by variant
	briefs  map[int]savedBrief
	version int
	changed chan struct{} // closed when the version grows
}

// Listen opens the study in dir, and listens on a port of this machine. Port 0 takes any.
func Listen(dir string, port int) (*Server, error) {
	opened, err := study.Open(dir)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(loopback, strconv.Itoa(port)))
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot use port %d: %w", port, err), opened.Close())
	}
	s := &Server{
		study: opened, listener: listener, key: rand.Text(), largestUpload: largestUpload,
		runs: map[int]*run{}, briefs: map[int]savedBrief{}, version: 1, changed: make(chan struct{}),
	}
	s.input = newOpenInput(opened)
	_ = opened.Announce(s.Address()) // a full disk must not keep the owner from reading the study
	return s, nil
}

// Address is that of the page, with the key.
func (s *Server) Address() string { return "http://" + s.listener.Addr().String() + "/?key=" + s.key }

// Dir is the study's folder.
func (s *Server) Dir() string { return s.study.Dir() }

// Serve answers requests until ctx ends or the page says Quit. It then stops the searches, saves their best, and closes the study.
func (s *Server) Serve(ctx context.Context) error {
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	server := &http.Server{
		Handler:           guard{key: s.key, port: port, next: s.routes(quit)},
		ReadHeaderTimeout: time.Minute,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if server.Shutdown(closing) != nil {
		_ = server.Close() // a change that this cuts off is whole or absent, as after a kill
	}
	s.swapping.Lock()
	defer s.swapping.Unlock()
	s.closeInput()
	return errors.Join(err, s.study.Close())
}

func (s *Server) routes(quit func()) http.Handler {
	mux := http.NewServeMux()
	for pattern, handle := range map[string]handler{
		"GET /{$}":                 s.getPage,
		"GET /assets/{key}/{name}": getAsset,
		"GET /api/catalog":         s.getCatalog,
		"GET /api/study":           s.getStudy,
		"GET /api/comparison.html": s.getComparisonReport,
		"GET /api/comparison":      s.getComparison,

		"POST /api/quit":              quitting(quit),
		"POST /api/input":             s.changing(s.postInput),
		"POST /api/examples/{name}":   s.changing(s.postExample),
		"POST /api/earlier/{earlier}": s.changing(s.postEarlier),

		"PUT /api/variants/{id}":              s.changing(s.ofVariant(s.putWork)),
		"DELETE /api/variants/{id}":           s.changing(s.ofVariant(s.deleteVariant)),
		"POST /api/variants/{id}/assumptions": s.changing(s.ofVariant(s.postAssumptions)),
		"POST /api/variants/{id}/undo":        s.changing(s.ofVariant(s.postUndo)),
		"POST /api/variants/{id}/redo":        s.changing(s.ofVariant(s.postRedo)),
		"POST /api/variants/{id}/name":        s.changing(s.ofVariant(s.postName)),
		"POST /api/variants/{id}/copy":        s.changing(s.ofVariant(s.postCopy)),
		"POST /api/variants/{id}/run":         s.changing(s.ofVariant(s.postRun)),
		"POST /api/variants/{id}/stop":        s.changing(s.ofVariant(s.postStop)),

		"GET /api/variants/{id}/input":            s.ofVariant(s.getReading),
		"GET /api/variants/{id}/assumed":          s.ofVariant(s.getAssumed),
		"GET /api/variants/{id}/assumptions.xlsx": s.ofVariant(s.getWorkbook),
		"GET /api/variants/{id}/answer":           s.ofVariant(s.getDetails),
		"GET /api/variants/{id}/files":            s.ofVariant(s.getFileList),
		"GET /api/variants/{id}/files/{name}":     s.ofVariant(s.getFile),
		"GET /api/variants/{id}/results.zip":      s.ofVariant(s.getArchive),
	} {
		mux.Handle(pattern, handle)
	}
	return mux
}

func quitting(quit func()) handler {
	return func(w http.ResponseWriter, _ *http.Request) error {
		quit()
		return writeJSON(w, struct{}{})
	}
}

// A handler either writes its response or returns an error.
type handler func(w http.ResponseWriter, r *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	err := withoutPanic(func() error { return h(w, r) })
	if err == nil {
		return
	}
	status := http.StatusBadRequest
	_, isUnsaved := errors.AsType[*study.SaveError](err)
	tooLarge, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case isUnsaved:
		status = http.StatusInsufficientStorage
	case isTooLarge:
		status = http.StatusRequestEntityTooLarge
		err = fmt.Errorf("this is larger than the limit of %d MB. Nothing was changed", tooLarge.Limit>>20)
	case errors.Is(err, study.ErrConflict), errors.Is(err, errStale):
		status = http.StatusConflict
	case errors.Is(err, study.ErrNoVariant), errors.Is(err, errNotFound):
		status = http.StatusNotFound
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": err.Error()})
}

var errNotFound = errors.New("the workbench has no such file")

// withoutPanic keeps a fault in one job from ending the workbench.
func withoutPanic(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v; please report it with the study", cause)
		}
	}()
	return do()
}

// changing answers a change with the study as it then is, and tells the other tabs.
func (s *Server) changing(change handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		err := change(w, r)
		s.announce(nil)
		if err != nil {
			return err
		}
		return writeJSON(w, s.view(r.Context()))
	}
}

func (s *Server) ofVariant(handle func(http.ResponseWriter, *http.Request, study.Variant) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		id, _ := strconv.Atoi(r.PathValue("id"))
		variant, found := s.study.State().Variant(id)
		if !found {
			return study.ErrNoVariant
		}
		return handle(w, r, variant)
	}
}

// announce makes a change, if that is not nil, under the mutex, and wakes the tabs that wait for one.
func (s *Server) announce(change func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if change != nil {
		change()
	}
	s.version++
	close(s.changed)
	s.changed = make(chan struct{})
}

func (s *Server) getPage(w http.ResponseWriter, _ *http.Request) error {
	page, err := template.ParseFS(assets, "assets/page.html")
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	return page.Execute(w, s.key)
}

// contentTypes are our own, since a system's table may call a script plain text.
var contentTypes = map[string]string{
	".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml",
}

func getAsset(w http.ResponseWriter, r *http.Request) error {
	name := r.PathValue("name")
	data, err := assets.ReadFile("assets/" + name)
	if err != nil || contentTypes[path.Ext(name)] == "" {
		return errNotFound
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
	_, _ = w.Write(data)
	return nil
}

func writeJSON[T any](w http.ResponseWriter, document T) error {
	text, err := json.Marshal(document)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(text)
	return nil
}

func readJSON[T any](w http.ResponseWriter, r *http.Request) (document T, err error) {
	const largest = 32 << 20
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, largest))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&document); err != nil {
		return document, fmt.Errorf("the request cannot be read: %w", err)
	}
	return document, nil
}

// sendFile has the browser save a file.
func sendFile(w http.ResponseWriter, name string, data []byte) error {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_, _ = w.Write(data)
	return nil
}

// sendPage shows a report, or has the browser save it.
func sendPage(w http.ResponseWriter, r *http.Request, name string, page []byte) error {
	if r.URL.Query().Has("download") {
		return sendFile(w, name, page)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", filePolicy)
	_, _ = w.Write(page)
	return nil
}
