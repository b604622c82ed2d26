package workbench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const (
	// largestUpload is the readers' limit on one file.
	largestUpload = 256 << 20
	mostFiles     = 2000
	firstVariant  = "Base"
)

// eachFile reads the files of a form. A field's name is the file's path, escaped as in an address.
func (s *Server) eachFile(w http.ResponseWriter, r *http.Request, take func(name string, content io.Reader) error) error {
	body := r.Body
	err := s.readForm(w, r, take)
	if err != nil {
		drain(w, body)
	}
	return err
}

// drain takes the rest of a refused upload, for a moment. A sender that is
// cut off while it writes sees a broken connection, and not the reason.
func drain(w http.ResponseWriter, body io.Reader) {
	const patience = 2 * time.Second
	if err := http.NewResponseController(w).SetReadDeadline(time.Now().Add(patience)); err == nil {
		_, _ = io.Copy(io.Discard, body) // the refusal stands either way
	}
}

func (s *Server) readForm(w http.ResponseWriter, r *http.Request, take func(name string, content io.Reader) error) error {
	const forHeaders = 512 << 10
	if r.ContentLength > s.largestUpload+forHeaders {
		return &http.MaxBytesError{Limit: s.largestUpload}
	}
	r.Body = http.MaxBytesReader(w, r.Body, s.largestUpload+forHeaders)
	form, err := r.MultipartReader()
	if err != nil {
		return fmt.Errorf("the upload is no form with files: %w", err)
	}
	for range mostFiles + 1 {
		part, err := form.NextRawPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a form that broke off
			return nil
		}
		if err != nil {
			return brokenOff(err)
		}
		name, err := url.PathUnescape(part.FormName())
		if err != nil {
			return fmt.Errorf("the upload names a file wrongly: %w", err)
		}
		err = take(name, part)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return brokenOff(err)
		}
		if err != nil {
			return err
		}
	}
	return fmt.Errorf("this has more than %d files; choose the folder of one dataset", mostFiles)
}

func brokenOff(err error) error {
	return fmt.Errorf("the upload broke off (%w). Nothing was changed; try again", err)
}

func (s *Server) postInput(w http.ResponseWriter, r *http.Request) error {
	upload := s.study.NewUpload()
	defer upload.Discard()
	if err := s.eachFile(w, r, upload.Add); err != nil {
		return err
	}
	if upload.IsEmpty() {
		return errors.New("no file was given")
	}
	first, err := s.firstQuestion(r.Context(), upload)
	if err != nil {
		return err
	}
	return s.startStudy(upload, study.Work{Question: string(first)})
}

// firstQuestion chooses what an upload can answer at once. It refuses one that no setting could make readable.
func (s *Server) firstQuestion(ctx context.Context, upload *study.Upload) (question, error) {
	input := openAt(s.study, upload.Path())
	defer input.Close()
	hasTimes, err := job.New(input, job.Settings{}, &listener{}).HasTimes(ctx)
	if err != nil && !canBeMended(err) {
		return "", fmt.Errorf("%w\nNothing was changed", err)
	}
	if err == nil && !hasTimes {
		return solve, nil
	}
	return count, nil
}

// canBeMended reports whether an error of reading names a setting that the page has.
func canBeMended(err error) bool {
	for _, setting := range notice.Of(err).Settings {
		if controlNamed(setting.Name) != nil {
			return true
		}
	}
	return previewOf(err) != nil
}

func (s *Server) startStudy(upload *study.Upload, work study.Work) error {
	if err := s.swapInput(func() error { return upload.Start(firstVariant, work) }); err != nil {
		return err
	}
	s.start(1, false)
	return nil
}

func (s *Server) postExample(_ http.ResponseWriter, r *http.Request) error {
	for _, example := range examples {
		if example.ID != r.PathValue("name") {
			continue
		}
		file, work, err := example.make(r.Context())
		if err != nil {
			return err
		}
		upload := s.study.NewUpload()
		defer upload.Discard()
		if err := upload.Add(file.Name, bytes.NewReader(file.Data)); err != nil {
			return err
		}
		return s.startStudy(upload, work)
	}
	return errNotFound
}

func (s *Server) postEarlier(_ http.ResponseWriter, r *http.Request) error {
	id, _ := strconv.Atoi(r.PathValue("earlier"))
	return s.swapInput(func() error { return s.study.Reopen(id) })
}
