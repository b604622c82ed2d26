package workbench

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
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
	// ctx ends when the input is being closed.
	ctx    context.Context
	cancel context.CancelFunc
	users  sync.WaitGroup
	// days says, for some settings of reading, whether the input has whole days.
	days sync.Map
}

func newOpenInput(opened *study.Study) *openInput {
	input := cmp.Or(opened.State().Input, &study.Input{})
	in := &openInput{Input: openAt(opened, input.Path())}
	in.ctx, in.cancel = context.WithCancel(context.Background())
	return in
}

// openAt confines the readers to the folder that holds a file or folder of the study.
func openAt(opened *study.Study, name string) *job.Input {
	folder, _ := fs.Sub(opened.FS(), path.Dir(name)) // the study has checked the name
	return job.OpenIn(folder, path.Base(name))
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

// explain returns an error as the page shows it, with the cells at fault.
func explain(err error) (*notice.Notice, assume.Errors) {
	problems, _ := errors.AsType[assume.Errors](err)
	return new(notice.Of(err)), problems
}
