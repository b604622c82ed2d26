package workbench

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"sync"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// openInput is the study's input, read once for all variants. Its files are closed
// before they are put aside, since some systems do not move an open file.
type openInput struct {
	*job.Input
	path string
	// ctx ends when the input is being closed.
	ctx    context.Context
	cancel context.CancelFunc
	users  sync.WaitGroup
	// days says, for some settings of reading, whether the input has whole days.
	days sync.Map
}

func newOpenInput(opened *study.Study) *openInput {
	in := &openInput{}
	if input := opened.State().Input; input != nil {
		in.path = filepath.Join(opened.Dir(), filepath.FromSlash(input.Path()))
	}
	in.Input = job.Open(in.path)
	in.ctx, in.cancel = context.WithCancel(context.Background())
	return in
}

// borrow keeps the input open until giveBack, unless it is being closed. The caller holds the server's mutex.
func (in *openInput) borrow() bool {
	if in.ctx.Err() != nil {
		return false
	}
	in.users.Add(1)
	return true
}

func (in *openInput) giveBack() { in.users.Done() }

// withInput lends the input for as long as a request lasts.
func (s *Server) withInput(ctx context.Context, use func(context.Context, *openInput) error) error {
	s.mutex.Lock()
	input := s.input
	isOpen := input.borrow()
	s.mutex.Unlock()
	if !isOpen {
		return errors.New("another study is being opened")
	}
	defer input.giveBack()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(input.ctx, cancel)()
	return use(ctx, input)
}

// closeInput stops the searches, and waits until their best is saved. The caller holds swapping.
func (s *Server) closeInput() {
	s.mutex.Lock()
	input := s.input
	input.cancel()
	s.mutex.Unlock()
	input.users.Wait()
	input.Close()
}

// swapInput makes a change that gives the study another input.
func (s *Server) swapInput(change func() error) error {
	s.swapping.Lock()
	defer s.swapping.Unlock()
	s.closeInput()
	err := change()
	s.announce(func() {
		s.input = newOpenInput(s.study)
		clear(s.runs)
	})
	return err
}

// shorten calls the input by its name, without the study's folder.
func (s *Server) shorten(n notice.Notice) notice.Notice {
	folder := filepath.Join(s.study.Dir(), study.Input{}.Path()) + string(filepath.Separator)
	n.Place = strings.ReplaceAll(n.Place, folder, "")
	n.Text = strings.ReplaceAll(n.Text, folder, "")
	return n
}

func (s *Server) shortened(notices []notice.Notice) []notice.Notice {
	short := make([]notice.Notice, len(notices))
	for i, n := range notices {
		short[i] = s.shorten(n)
	}
	return short
}

// explain returns an error as the page shows it, with the cells at fault.
func (s *Server) explain(err error) (*notice.Notice, assume.Errors) {
	problems, _ := errors.AsType[assume.Errors](err)
	return new(s.shorten(notice.Of(err))), problems
}
