package study

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Format names the layout of the folder.
const Format = "taktfleet-study/1"

const (
	documentName   = "study.json"
	inputFolder    = "input"
	variantsFolder = "variants"
	earlierFolder  = "earlier"
)

// State is a study at one moment. Its slices are never changed, so it can be kept.
type State struct {
	Format string `json:"format"`
	// Revision grows with each change that the planner makes.
	Revision int       `json:"revision"`
	Input    *Input    `json:"input,omitempty"`
	Variants []Variant `json:"variants"`
	// Earlier are the studies that were put aside.
	Earlier []Earlier `json:"-"`
}

// Input is a file, or a folder of files, under input/.
type Input struct {
	Name string `json:"name"`
	// Checksum is taken from the files, so that it notices one that was replaced by hand.
	Checksum string `json:"-"`
}

// Path is relative to the study.
func (in Input) Path() string { return path.Join(inputFolder, in.Name) }

// A Variant is one question about the input.
type Variant struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
	// Revision is the study's when the variant was last changed.
	Revision int `json:"revision"`
	Work
	// Answer is the last one that was saved, which may be to other work.
	Answer *Answer `json:"-"`
}

// Work is all that an answer depends on, beside the input.
type Work struct {
	Question    string          `json:"question"`
	Settings    json.RawMessage `json:"settings,omitempty"`
	Assumptions json.RawMessage `json:"-"`
	// Draft is the tables as they were typed, while a cell keeps them from being assumptions.
	Draft json.RawMessage `json:"draft,omitempty"`
}

// An Answer belongs to the work and input that have its Basis.
type Answer struct {
	Basis   string          `json:"basis"`
	Content json.RawMessage `json:"content"`
}

// A File has a relative name with slashes.
type File struct {
	Name string
	Data []byte
}

func (v Variant) folder() string { return path.Join(variantsFolder, strconv.Itoa(v.ID)) }

func (v Variant) answerPath() string { return path.Join(v.folder(), "answer.json") }

// AssumptionsPath is relative to the study.
func (v Variant) AssumptionsPath() string { return path.Join(v.folder(), "assumptions.json") }

// ResultsPath is relative to the study.
func (v Variant) ResultsPath() string { return path.Join(v.folder(), "results") }

// Variant finds a variant by its ID.
func (s State) Variant(id int) (Variant, bool) {
	i := s.index(id)
	if i < 0 {
		return Variant{}, false
	}
	return s.Variants[i], true
}

func (s State) index(id int) int {
	return slices.IndexFunc(s.Variants, func(v Variant) bool { return v.ID == id })
}

// Basis is a checksum of the input and some work. An answer with another basis is stale.
func (s State) Basis(w Work) string {
	if s.Input == nil {
		return ""
	}
	text := strings.Join([]string{s.Input.Checksum, w.Question, compact(w.Settings), compact(w.Assumptions), compact(w.Draft)}, "\n")
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// IsFresh reports whether a variant's saved answer is that of its present work.
func (s State) IsFresh(v Variant) bool { return v.Answer != nil && v.Answer.Basis == s.Basis(v.Work) }

// compact gives the same text however JSON is indented.
func compact(text json.RawMessage) string {
	var short bytes.Buffer
	if json.Compact(&short, text) != nil {
		return string(text)
	}
	return short.String()
}

func indented[T any](document T) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // so that settings keep their bytes, and answers their basis
	encoder.SetIndent("", "  ")
	err := encoder.Encode(document)
	return text.Bytes(), err
}

func readDocument(folder fs.FS, name string) (State, error) {
	var state State
	text, err := fs.ReadFile(folder, name)
	if err != nil {
		return state, err
	}
	if err := json.Unmarshal(text, &state); err != nil {
		return state, fmt.Errorf("%s is damaged: %w", name, err)
	}
	if state.Format != Format {
		return state, fmt.Errorf("%s has the format %q, and this release opens %q", name, state.Format, Format)
	}
	if state.Input != nil && checkName(state.Input.Name) != nil {
		return state, fmt.Errorf("%s names the input %q, which is not inside the study", name, state.Input.Name)
	}
	for i, variant := range state.Variants {
		if variant.ID < 1 || state.index(variant.ID) != i {
			return state, fmt.Errorf("%s: the id of variant %q must be a number above 0 that no other has", name, variant.Name)
		}
	}
	return state, nil
}

// readState reads a study whose changes have all been finished.
func readState(folder fs.FS) (State, error) {
	state, err := readDocument(folder, documentName)
	if errors.Is(err, fs.ErrNotExist) {
		return State{Format: Format, Variants: []Variant{}, Earlier: readEarlier(folder)}, nil
	}
	if err != nil {
		return state, err
	}
	state.Earlier = readEarlier(folder)
	if state.Input != nil {
		state.Input.Checksum, err = checksumOf(folder, state.Input.Path())
		if err != nil {
			return state, fmt.Errorf("the study's input cannot be read: %w", err)
		}
	}
	for i := range state.Variants {
		if err := state.Variants[i].readFiles(folder); err != nil {
			return state, err
		}
	}
	return state, nil
}

func (v *Variant) readFiles(folder fs.FS) error {
	text, err := fs.ReadFile(folder, v.AssumptionsPath())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err == nil {
		if err := json.Unmarshal(text, &v.Assumptions); err != nil {
			return fmt.Errorf("%s is damaged: %w", v.AssumptionsPath(), err)
		}
	}
	// An answer that is missing or damaged is worked out again.
	var answer Answer
	text, err = fs.ReadFile(folder, v.answerPath())
	if err == nil && json.Unmarshal(text, &answer) == nil {
		v.Answer = &answer
	}
	return nil
}
