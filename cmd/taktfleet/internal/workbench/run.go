package workbench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// state is how far a variant's answer has come.
type state string

const (
	stale   state = "stale"
	running state = "running"
	saving  state = "saving" // the answer is known, and its files are being made
	fresh   state = "fresh"
	failed  state = "failed"
)

// progressInterval is how often progress is shown. A quicker answer shows none, and so does not flicker.
const progressInterval = 300 * time.Millisecond

// A run is the last job of a variant. The server's mutex guards it.
type run struct {
	basis string
	stop  context.CancelFunc

	state    state
	progress *job.Progress
	answer   *answer
	err      error
}

func (r *run) describe(view *variantView) {
	view.State = r.state
	if r.state == running {
		view.Progress = r.progress
	}
	if r.answer != nil {
		view.Answer = &r.answer.Brief
	}
}

// listener keeps what a job says.
type listener struct {
	notices  []notice.Notice
	progress func(job.Progress)
}

func (l *listener) Tell(notices ...notice.Notice) { l.notices = append(l.notices, notices...) }
func (l *listener) Say(string)                    {}
func (l *listener) Wrote(string, []string)        {}

func (l *listener) Progress(p job.Progress) {
	if l.progress != nil && !p.Ended {
		l.progress(p)
	}
}

func (s *Server) postRun(_ http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	s.start(variant.ID, true)
	return nil
}

func (s *Server) postStop(_ http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if current := s.runs[variant.ID]; current != nil {
		current.stop()
	}
	return nil
}

// start gives up a variant's job for earlier work, and starts one for its present work.
// Unless again is set, a saved answer to that work stands.
func (s *Server) start(id int, again bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	saved := s.study.State()
	variant, exists := saved.Variant(id)
	basis := saved.Basis(variant.Work)
	if earlier := s.runs[id]; earlier != nil {
		if exists && earlier.basis == basis && (earlier.state == running || earlier.state == saving) {
			return
		}
		earlier.stop()
		delete(s.runs, id)
	}
	isAnswered := s.savedBrief(variant) != nil && variant.Answer.Basis == basis
	if !exists || isAnswered && !again {
		return
	}
	input := s.input
	if !input.borrow() {
		return
	}
	ctx, stop := context.WithCancel(input.ctx)
	current := &run{basis: basis, stop: stop, state: running}
	s.runs[id] = current
	go func() {
		defer input.giveBack()
		defer stop()
		err := withoutPanic(func() error { return s.work(ctx, input, variant, current) })
		s.announce(func() {
			current.state = fresh
			current.err = err
		})
	}()
}

// work runs a variant's job. It shows the answer before it makes the files, which can take longer.
func (s *Server) work(ctx context.Context, input *openInput, variant study.Variant, current *run) error {
	asked, err := s.requestOf(input.ctx, variant)
	// An input that is being closed cannot say whether it has whole days.
	if err := cmp.Or(input.ctx.Err(), err); err != nil {
		return err
	}
	heard := &listener{}
	endProgress := s.showProgress(current, heard)
	defer endProgress()
	result, err := asked.ask(ctx, job.New(input.Input, asked.settings, heard))
	endProgress()
	if result == nil {
		return err
	}
	if err != nil {
		heard.Tell(warningOf(err))
	}
	found := describe(asked, result, heard.notices)
	found.Brief.Stopped = ctx.Err() != nil
	isWanted := false
	s.announce(func() {
		isWanted = s.runs[variant.ID] == current
		current.state = saving
		current.answer = found
	})
	if !isWanted {
		return nil
	}
	return s.save(context.WithoutCancel(ctx), variant, current, result, heard)
}

func warningOf(err error) notice.Notice {
	warning := notice.Of(err)
	warning.Level = notice.Warning
	return warning
}

// showProgress passes a listener's latest progress on at intervals, until the returned function is called.
func (s *Server) showProgress(current *run, heard *listener) (end func()) {
	var latest job.Progress
	isNew := true
	heard.progress = func(p job.Progress) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		latest = p
		isNew = true
	}
	ctx, end := context.WithCancel(context.Background())
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(progressInterval):
			}
			s.mutex.Lock()
			mustShow := isNew
			current.progress = new(latest)
			isNew = false
			s.mutex.Unlock()
			if mustShow {
				s.announce(nil)
			}
		}
	}()
	return end
}

// resultName holds what the command prints with --json.
const resultName = "result.json"

func (s *Server) save(ctx context.Context, variant study.Variant, current *run, result job.Result, heard *listener) error {
	files, err := result.Files(ctx)
	var document bytes.Buffer
	if err := errors.Join(err, result.WriteJSON(&document)); err != nil {
		heard.Tell(warningOf(err))
	}
	var results []study.File
	for _, file := range append(files, format.File{Name: resultName, Data: document.Bytes()}) {
		results = append(results, study.File{Name: file.Name, Data: file.Data})
	}
	// The writers may have had more to say.
	final := *current.answer
	final.Details.Notices = heard.notices
	content, err := json.Marshal(final)
	if err != nil {
		return err
	}
	s.announce(func() { current.answer = &final })
	err = s.study.SaveAnswer(variant.ID, study.Answer{Basis: current.basis, Content: content}, results)
	if errors.Is(err, study.ErrConflict) || errors.Is(err, study.ErrNoVariant) {
		return errStale
	}
	return err
}
