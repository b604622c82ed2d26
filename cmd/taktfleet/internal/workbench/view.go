package workbench

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// studyView is study.json, with each variant's tables and the state of its answer.
type studyView struct {
	Format   string `json:"format"`
	Revision int    `json:"revision"`
	// Version grows with every change to this view, also with progress.
	Version  int             `json:"version"`
	Folder   string          `json:"folder"`
	Input    *study.Input    `json:"input,omitempty"`
	Variants []variantView   `json:"variants"`
	Earlier  []study.Earlier `json:"earlier,omitempty"`
}

type variantView struct {
	ID       int           `json:"id"`
	Name     string        `json:"name"`
	Revision int           `json:"revision"`
	Question question      `json:"question"`
	Settings settingValues `json:"settings"`
	// Tables are the planner's own rows.
	Tables []assume.Grid `json:"tables"`
	Undos  int           `json:"undos"`
	Redos  int           `json:"redos"`

	HasDays  bool `json:"has_days"`
	WholeDay bool `json:"whole_day"`
	// Controls names the settings that bear on the question, and Keepable what it can keep of today.
	Controls []string `json:"controls"`
	Keepable []string `json:"keepable"`
	Command  string   `json:"command"`

	State    state          `json:"state"`
	Progress *job.Progress  `json:"progress,omitempty"`
	Error    *notice.Notice `json:"error,omitempty"`
	Problems assume.Errors  `json:"problems,omitempty"`
	// Impossible says that the error is an answer: it is proven that no blocks keep the tables.
	Impossible bool `json:"impossible,omitempty"`
	// Answer is stale unless the state is saving or fresh.
	Answer *brief `json:"answer,omitempty"`
}

// savedBrief spares reading a long answer again for each view.
type savedBrief struct {
	source *study.Answer
	brief  *brief
}

// getStudy waits, with ?after=VERSION, for a later version.
func (s *Server) getStudy(w http.ResponseWriter, r *http.Request) error {
	const patience = 25 * time.Second
	seen, _ := strconv.Atoi(r.URL.Query().Get("after"))
	s.mutex.Lock()
	version := s.version
	changed := s.changed
	s.mutex.Unlock()
	if version <= seen {
		select {
		case <-changed:
		case <-time.After(patience):
		case <-r.Context().Done():
		}
	}
	return writeJSON(w, s.view(r.Context()))
}

func (s *Server) view(ctx context.Context) studyView {
	// The version is taken first, so that a view is never older than it says.
	s.mutex.Lock()
	version := s.version
	s.mutex.Unlock()
	saved := s.study.State()
	view := studyView{
		Format: saved.Format, Revision: saved.Revision, Version: version, Folder: s.study.Dir(),
		Input: saved.Input, Variants: []variantView{}, Earlier: saved.Earlier,
	}
	for _, variant := range saved.Variants {
		view.Variants = append(view.Variants, s.variantView(ctx, saved, variant))
	}
	return view
}

func (s *Server) variantView(ctx context.Context, saved study.State, variant study.Variant) variantView {
	asked, err := s.requestOf(ctx, variant)
	view := variantView{
		ID: variant.ID, Name: variant.Name, Revision: variant.Revision,
		Question: asked.question, Settings: asked.values, Tables: asked.tables,
		HasDays: asked.hasDays, WholeDay: asked.task.isDay(), Controls: asked.task.controls(), Keepable: asked.task.keepable(),
		Command: asked.commandLine(saved, variant), State: stale,
	}
	view.Undos, view.Redos = s.study.History(variant.ID)
	basis := saved.Basis(variant.Work)

	s.mutex.Lock()
	defer s.mutex.Unlock()
	view.Answer = s.savedBrief(variant)
	if view.Answer != nil && variant.Answer.Basis == basis {
		view.State = fresh
	}
	if current := s.runs[variant.ID]; current != nil && current.basis == basis {
		current.describe(&view)
		err = current.err
	}
	if err != nil {
		view.State = failed
		view.Error, view.Problems = explain(err)
		none, isNoPlan := errors.AsType[*day.NoPlanError](err)
		view.Impossible = isNoPlan && none.Proven
	}
	return view
}

// savedBrief returns nil for an answer that cannot be read. The caller holds the mutex.
func (s *Server) savedBrief(variant study.Variant) *brief {
	known := s.briefs[variant.ID]
	if known.source == variant.Answer {
		return known.brief
	}
	var content struct{ Brief *brief }
	if variant.Answer != nil && json.Unmarshal(variant.Answer.Content, &content) != nil {
		content.Brief = nil
	}
	s.briefs[variant.ID] = savedBrief{variant.Answer, content.Brief}
	return content.Brief
}

func (s *Server) getDetails(w http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	shown, err := s.latestAnswer(variant)
	if err != nil {
		return err
	}
	return writeJSON(w, shown.Details)
}

// latestAnswer is that of the variant's last run, which may not be saved yet, or else the study's.
func (s *Server) latestAnswer(variant study.Variant) (*answer, error) {
	s.mutex.Lock()
	var found *answer
	if current := s.runs[variant.ID]; current != nil {
		found = current.answer
	}
	s.mutex.Unlock()
	if found != nil {
		return found, nil
	}
	if variant.Answer == nil {
		return nil, errStale
	}
	found = &answer{}
	return found, json.Unmarshal(variant.Answer.Content, found)
}
