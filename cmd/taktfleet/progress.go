package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
)

// meter shows the state of a search on standard error: as one live line on a
// terminal, and elsewhere as plain lines, at most one a second.
type meter struct {
	out        io.Writer
	width      int // of the terminal; zero elsewhere
	started    time.Time
	state      atomic.Pointer[string]
	shown      string
	shownAt    time.Duration
	quit, done chan struct{}
}

// Progress shows the state of a search, until that has ended.
func (a *app) Progress(p job.Progress) {
	if p.Ended {
		a.stopMeter()
		return
	}
	if len(p.Steps) > 0 && !a.announced {
		a.stopMeter()
		a.Say(fmt.Sprintf("found a way to %s; Ctrl-C ends the search with the steps so far", words.Counted(p.Steps[0].Vehicles, "vehicle")))
		a.announced = true
	}
	if a.meter == nil {
		a.meter = a.startMeter()
	}
	a.meter.set(p.Text)
}

func (a *app) stopMeter() {
	if a.meter != nil {
		a.meter.stop()
		a.meter = nil
	}
}

// startMeter returns a meter that must be stopped before anything else is printed.
func (a *app) startMeter() *meter {
	m := &meter{out: a.stderr, width: terminalWidth(a.stderr), started: a.started, quit: make(chan struct{}), done: make(chan struct{})}
	if a.quiet {
		m.out = io.Discard
	}
	m.set("starting")
	go m.run()
	return m
}

func terminalWidth(w io.Writer) int {
	file, isFile := w.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) || runtime.GOOS != "windows" && os.Getenv("TERM") == "dumb" {
		return 0
	}
	width, _, _ := term.GetSize(int(file.Fd()))
	return cmp.Or(max(width, 0), 80)
}

// set may be called from any goroutine.
func (m *meter) set(state string) {
	m.state.Store(&state)
}

func (m *meter) stop() {
	close(m.quit)
	<-m.done
}

func (m *meter) run() {
	defer close(m.done)
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			m.show(time.Since(m.started))
		case <-m.quit:
			m.erase()
			return
		}
	}
}

func (m *meter) show(elapsed time.Duration) {
	const heartbeat = 15 * time.Second
	state, waited := printable(*m.state.Load()), elapsed-m.shownAt
	line := fmt.Sprintf("%5.1fs  %s", elapsed.Seconds(), state)
	switch {
	case m.width > 0:
		// Padding with spaces works on consoles that know no escape sequences.
		_, _ = fmt.Fprintf(m.out, "\r%-*.*s", m.width-1, m.width-1, line)
	case waited >= heartbeat, waited >= time.Second && state != m.shown:
		_, _ = fmt.Fprintln(m.out, line)
	default:
		return
	}
	m.shown, m.shownAt = state, elapsed
}

func (m *meter) erase() {
	if m.width > 0 && m.shown != "" {
		_, _ = fmt.Fprintf(m.out, "\r%*s\r", m.width-1, "")
	}
}
