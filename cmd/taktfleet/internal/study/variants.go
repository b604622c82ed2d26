package study

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

const (
	maxVariants   = 100
	maxNameLength = 120
	maxUndos      = 200
)

// history has the works that Undo and Redo go to. The nearest is the last.
type history struct{ past, future []Work }

func (s *Study) historyOf(id int) *history {
	if s.history[id] == nil {
		s.history[id] = &history{}
	}
	return s.history[id]
}

// History says how many edits of a variant can be undone, and how many redone.
func (s *Study) History(id int) (undos, redos int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	h := s.historyOf(id)
	return len(h.past), len(h.future)
}

// putWork writes a variant's work, and with it study.json.
func (c *change) putWork(next *State, index int, work Work) error {
	variant := &next.Variants[index]
	variant.Work = work
	variant.Revision = next.Revision + 1
	if work.Assumptions == nil {
		c.remove(variant.AssumptionsPath())
		return c.putDocument(next)
	}
	text, err := indented(work.Assumptions)
	if err != nil {
		return err
	}
	if err := c.putFile(variant.AssumptionsPath(), text); err != nil {
		return err
	}
	return c.putDocument(next)
}

// Edit replaces the work of a variant, if the variant still has the revision that the editor saw.
func (s *Study) Edit(id, revision int, work Work) error {
	return s.step(id, revision, func(h history, present Work) (history, Work, error) {
		kept := h.past[max(len(h.past)+1-maxUndos, 0):]
		return history{past: append(slices.Clone(kept), present)}, work, nil
	})
}

// Undo takes back the last Edit of a variant.
func (s *Study) Undo(id, revision int) error {
	return s.step(id, revision, func(h history, present Work) (history, Work, error) {
		last := len(h.past) - 1
		if last < 0 {
			return h, present, Refusal("there is nothing to undo")
		}
		return history{h.past[:last], append(slices.Clone(h.future), present)}, h.past[last], nil
	})
}

// Redo takes back the last Undo of a variant.
func (s *Study) Redo(id, revision int) error {
	return s.step(id, revision, func(h history, present Work) (history, Work, error) {
		last := len(h.future) - 1
		if last < 0 {
			return h, present, Refusal("there is nothing to redo")
		}
		return history{append(slices.Clone(h.past), present), h.future[:last]}, h.future[last], nil
	})
}

// step moves a variant to the work and the history that choose makes of its present ones.
func (s *Study) step(id, revision int, choose func(history, Work) (history, Work, error)) error {
	c := s.newChange()
	var after history
	return s.update(c, func(next *State) error {
		i := next.index(id)
		if i < 0 {
			return ErrNoVariant
		}
		if next.Variants[i].Revision != revision {
			return ErrConflict
		}
		h, work, err := choose(*s.historyOf(id), next.Variants[i].Work)
		if err != nil {
			return err
		}
		after = h
		return c.putWork(next, i, work)
	}, func() { s.history[id] = &after })
}

func checkVariantName(state *State, id int, name string) error {
	if name == "" || len([]rune(name)) > maxNameLength {
		return Refusal("a variant needs a name, of at most 120 letters")
	}
	if slices.ContainsFunc(state.Variants, func(v Variant) bool { return v.ID != id && v.Name == name }) {
		return Refusal("another variant is called " + name + " already")
	}
	return nil
}

// Rename gives a variant another name.
func (s *Study) Rename(id int, name string) error {
	name = strings.TrimSpace(name)
	c := s.newChange()
	return s.update(c, func(next *State) error {
		i := next.index(id)
		if i < 0 {
			return ErrNoVariant
		}
		if err := checkVariantName(next, id, name); err != nil {
			return err
		}
		next.Variants[i].Name = name
		return c.putDocument(next)
	}, nil)
}

// Copy adds a variant with the work and the results of another, and returns its ID.
func (s *Study) Copy(id int, name string) (int, error) {
	c := s.newChange()
	added := Variant{Name: strings.TrimSpace(name)}
	err := s.update(c, func(next *State) error {
		original, found := next.Variant(id)
		if !found {
			return ErrNoVariant
		}
		if len(next.Variants) >= maxVariants {
			return Refusal("a study holds at most 100 variants; delete one first")
		}
		if err := checkVariantName(next, 0, added.Name); err != nil {
			return err
		}
		added.ID = s.freeVariantID(next)
		if original.Answer != nil {
			files, err := readFiles(s.FS(), original.ResultsPath())
			if err != nil {
				return err
			}
			staged, err := c.stageFolder(files)
			if err != nil {
				return err
			}
			if err := c.putAnswer(&added, *original.Answer, staged); err != nil {
				return err
			}
		}
		next.Variants = append(next.Variants, added)
		return c.putWork(next, len(next.Variants)-1, original.Work)
	}, nil)
	return added.ID, err
}

// freeVariantID passes over folders that the study does not list.
func (s *Study) freeVariantID(state *State) int {
	var free Variant
	for _, v := range state.Variants {
		free.ID = max(free.ID, v.ID)
	}
	free.ID++
	for s.exists(free.AssumptionsPath()) || s.exists(free.ResultsPath()) {
		free.ID++
	}
	return free.ID
}

// Delete removes a variant and its files. The last one stays.
func (s *Study) Delete(id int) error {
	c := s.newChange()
	return s.update(c, func(next *State) error {
		i := next.index(id)
		if i < 0 {
			return ErrNoVariant
		}
		if len(next.Variants) == 1 {
			return Refusal("a study needs one variant, so the last cannot be deleted")
		}
		c.remove(next.Variants[i].folder())
		next.Variants = slices.Delete(next.Variants, i, i+1)
		return c.putDocument(next)
	}, func() { delete(s.history, id) })
}

// SaveAnswer replaces the answer and the results of a variant. It returns ErrConflict if the
// answer is stale. The files are written while other changes go on.
func (s *Study) SaveAnswer(id int, answer Answer, results []File) error {
	c := s.newChange()
	staged, err := c.stageFolder(results)
	if err != nil {
		c.discard()
		return c.failed(err)
	}
	return s.update(c, func(next *State) error {
		i := next.index(id)
		if i < 0 {
			return ErrNoVariant
		}
		if next.Basis(next.Variants[i].Work) != answer.Basis {
			return ErrConflict
		}
		return c.putAnswer(&next.Variants[i], answer, staged)
	}, nil)
}

func (c *change) putAnswer(variant *Variant, answer Answer, stagedResults string) error {
	text, err := indented(answer)
	if err != nil {
		return err
	}
	variant.Answer = &answer
	c.remove(variant.ResultsPath())
	c.place(stagedResults, variant.ResultsPath())
	return c.putFile(variant.answerPath(), text)
}

// Results reads the files of a variant's answer, while no change replaces them.
func (s *Study) Results(id int) ([]File, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	variant, found := s.state.Variant(id)
	if !found {
		return nil, ErrNoVariant
	}
	return readFiles(s.FS(), variant.ResultsPath())
}

// readFiles reads all files under a folder. One that is missing has none.
func readFiles(folder fs.FS, top string) ([]File, error) {
	var files []File
	err := fs.WalkDir(folder, top, func(name string, entry fs.DirEntry, err error) error {
		if entry == nil {
			return nil
		}
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		files = append(files, File{strings.TrimPrefix(name, path.Clean(top)+"/"), data})
		return err
	})
	return files, err
}
