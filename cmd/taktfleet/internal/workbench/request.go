package workbench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
)

// question is one of the three, for a period or a whole day.
type question string

const (
	count   question = "count"
	savings question = "savings"
	solve   question = "solve"
)

// settingValues are settings by the names of their flags. A variant keeps those of
// every question, and a job gets the ones that bear on its own.
type settingValues map[string]json.RawMessage

func (v settingValues) settingsFor(t task) (job.Settings, error) {
	bearing := maps.Clone(v)
	names := t.controls()
	maps.DeleteFunc(bearing, func(name string, _ json.RawMessage) bool { return !slices.Contains(names, name) })
	var settings job.Settings
	text, err := json.Marshal(bearing)
	if err == nil {
		err = json.Unmarshal(text, &settings)
	}
	mismatch, isMismatch := errors.AsType[*json.UnmarshalTypeError](err)
	if isMismatch {
		name := mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:]
		return settings, fmt.Errorf("the setting %s cannot be %s", name, v[name])
	}
	return settings, err
}

// A request is a variant's work, made ready for a job.
type request struct {
	question question
	values   settingValues
	tables   []assume.Grid
	hasDays  bool
	task     task
	settings job.Settings
}

// requestOf returns as much as it can also with an error, so that the page can show what to mend.
func (s *Server) requestOf(ctx context.Context, variant study.Variant) (request, error) {
	r := request{question: question(variant.Question), values: settingValues{}}
	var valuesErr error
	if variant.Settings != nil {
		valuesErr = json.Unmarshal(variant.Settings, &r.values)
	}
	reading, _ := r.values.settingsFor(always)
	r.hasDays = s.hasDays(ctx, reading.Reading)
	r.task = taskOf(r.question, r.hasDays && reading.Period == "" && reading.From == "")
	var settingsErr error
	r.settings, settingsErr = r.values.settingsFor(r.task)
	if r.task == periodSolve && r.hasDays && reading.Period == "" && reading.From == "" {
		r.settings.Period = "60" // or its assumptions would be those of a whole day
	}
	var tablesErr error
	r.settings.Rows, tablesErr = r.readTables(variant)
	return r, cmp.Or(valuesErr, settingsErr, tablesErr)
}

func taskOf(q question, onWholeDay bool) task {
	switch {
	case q == solve:
		return periodSolve
	case q == savings && onWholeDay:
		return daySavings
	case q == savings:
		return periodSavings
	case onWholeDay:
		return dayCount
	}
	return periodCount
}

// readTables sets the tables, and returns them as assumptions whose rows are numbered as the page shows them.
func (r *request) readTables(variant study.Variant) (*assume.Set, error) {
	var set *assume.Set
	var err error
	if variant.Assumptions != nil {
		set, err = assume.Read(variant.AssumptionsPath(), bytes.NewReader(variant.Assumptions))
	}
	r.tables = set.Cells()
	if variant.Draft != nil {
		r.tables = nil
		err = json.Unmarshal(variant.Draft, &r.tables)
	}
	r.tables = withoutBlanks(r.tables)
	if err != nil {
		return nil, err
	}
	return assume.FromCells("", r.tables)
}

// withoutBlanks leaves out the rows and tables that say nothing.
func withoutBlanks(grids []assume.Grid) []assume.Grid {
	filled := []assume.Grid{}
	for _, grid := range grids {
		rows := slices.DeleteFunc(slices.Clone(grid.Rows), func(cells []string) bool {
			return strings.TrimSpace(strings.Join(cells, "")) == ""
		})
		if len(rows) > 0 {
			filled = append(filled, assume.Grid{Table: grid.Table, Rows: rows})
		}
	}
	return filled
}

// hasDays reports whether the input has whole days, whichever period the settings take from it.
func (s *Server) hasDays(ctx context.Context, reading job.Reading) (hasDays bool) {
	settings := job.Settings{Reading: job.Reading{Encoding: reading.Encoding, Sheets: reading.Sheets, Columns: reading.Columns}}
	key := strings.Join(settings.Arguments(), "\n")
	_ = s.withInput(ctx, func(ctx context.Context, input *openInput) error {
		known, isKnown := input.days.Load(key)
		if isKnown {
			hasDays, _ = known.(bool)
			return nil
		}
		hasDays = job.New(input.Input, settings, &listener{}).OnWholeDay()
		if ctx.Err() == nil {
			input.days.Store(key, hasDays)
		}
		return nil
	})
	return hasDays
}

// ask returns no result without an error.
func (r request) ask(ctx context.Context, j *job.Job) (job.Result, error) {
	switch r.task {
	case periodCount:
		return asResult(j.Count(ctx))
	case periodSolve:
		return asResult(j.Solve(ctx))
	case dayCount:
		return asResult(j.Blocks(ctx))
	}
	return j.Savings(ctx)
}

// asResult keeps a nil pointer from becoming a result that is not nil.
func asResult[T any, P interface {
	*T
	job.Result
}](result P, err error) (job.Result, error) {
	if result == nil {
		return nil, err
	}
	return result, err
}

// commandLine gives the variant's result when it is run in the study's folder.
func (r request) commandLine(saved study.State, variant study.Variant) string {
	if saved.Input == nil {
		return ""
	}
	words := []string{"taktfleet", r.task.command(), saved.Input.Path()}
	if variant.Assumptions != nil {
		words = append(words, "--assume", variant.AssumptionsPath())
	}
	words = append(words, r.settings.Arguments()...)
	words = append(words, "--out", "result")
	for i, word := range words {
		words[i] = quoted(word, runtime.GOOS)
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w./:=+-]+$`)

// quoted keeps a word as it is through a POSIX shell, or through PowerShell on Windows.
func quoted(word, system string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case system == "windows":
		return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛").Replace(word) + "'"
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
