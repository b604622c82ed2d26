package netzgrafik

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// The limits on a file.
const (
	maxBytes    = 128 << 20
	maxSections = 200_000
)

// lists are a file's elements, which are decoded one by one so that an error can name its own.
type lists struct {
	Nodes, TrainrunSections, Trainruns, Resources []json.RawMessage
	Metadata                                      struct{ TrainrunCategories, TrainrunFrequencies, TrainrunTimeCategories []json.RawMessage }
}

func parse(text []byte) (*file, error) {
	if len(text) > maxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20)
	}
	document, err := jsonfile.Parse(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	var raw lists
	if err := json.Unmarshal(text, &raw); err != nil {
		return nil, reworded(err)
	}
	if len(raw.TrainrunSections) > maxSections {
		return nil, fmt.Errorf("the file has %d trainrun sections, and the limit is %d", len(raw.TrainrunSections), maxSections)
	}
	f, meta := &file{document: document}, raw.Metadata
	return f, cmp.Or( // sections last, as they are named after the others
		decode(f, &f.categoryList, meta.TrainrunCategories, categoryFields, "category", "metadata", "trainrunCategories"),
		decode(f, &f.frequencyList, meta.TrainrunFrequencies, frequencyFields, "frequency", "metadata", "trainrunFrequencies"),
		decode(f, &f.timeList, meta.TrainrunTimeCategories, timeFields, "time category", "metadata", "trainrunTimeCategories"),
		decode(f, &f.resources, raw.Resources, resourceFields, "resource", "resources"),
		decode(f, &f.nodeList, raw.Nodes, nodeFields, "node", "nodes"),
		decode(f, &f.trainruns, raw.Trainruns, trainrunFields, "trainrun", "trainruns"),
		decode(f, &f.sections, raw.TrainrunSections, sectionFields, "section", "trainrunSections"),
	)
}

func decode[T any](f *file, list *[]T, elements []json.RawMessage, fields, what string, path ...string) error {
	*list = make([]T, len(elements))
	known := strings.Fields(fields)
	for i, text := range elements {
		members := value{text: text}.children()
		if err := json.Unmarshal(text, &(*list)[i]); err != nil {
			return f.document.Locate(append(path, jsonfile.Index(i)), fmt.Errorf("%s: %w", f.describe(what, members), reworded(err)))
		}
		for _, member := range members {
			if field := member.key + " of a " + what; !slices.Contains(known, member.key) && len(f.unknown) < maxUnknown && !slices.Contains(f.unknown, field) {
				f.unknown = append(f.unknown, field)
			}
		}
	}
	return nil
}

const maxUnknown = 100

func reworded(err error) error {
	if wrongType, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrongType.Field != "" {
		return fmt.Errorf("%s: the editor allows no %s here", strings.ToLower(wrongType.Field), wrongType.Value)
	} else if ok {
		return fmt.Errorf("the editor allows no %s here", wrongType.Value)
	}
	return err
}

// describe names an element that cannot be decoded whole.
func (f *file) describe(what string, members values) string {
	if what == "section" {
		var s section
		for key, target := range map[string]*id{"trainrunId": &s.TrainrunID, "sourceNodeId": &s.SourceNodeID, "targetNodeId": &s.TargetNodeID} {
			if v, ok := members.member(key); !ok || target.UnmarshalJSON(v.text) != nil {
				*target = -1
			}
		}
		return f.sectionName(&s)
	}
	for _, key := range []string{"betriebspunktName", "shortName", "name", "id"} {
		if v, ok := members.member(key); ok && len(bare(v.text)) > 0 {
			return fmt.Sprintf("%s %.40s", what, bare(v.text))
		}
	}
	return "a " + what
}

func (f *file) sectionName(s *section) string {
	ends, trainrunName := [2]string{"?", "?"}, "?"
	for i := range f.nodeList {
		for at := range ends {
			if f.nodeList[i].ID == s.node(side(at)) {
				ends[at] = f.nodeList[i].label()
			}
		}
	}
	if i := slices.IndexFunc(f.trainruns, func(t trainrun) bool { return t.ID == s.TrainrunID }); i >= 0 {
		trainrunName = f.trainrunName(&f.trainruns[i])
	}
	return fmt.Sprintf("trainrun %s, section %s–%s", trainrunName, ends[0], ends[1])
}

func (f *file) trainrunName(t *trainrun) string {
	var short name
	if i := slices.IndexFunc(f.categoryList, func(c category) bool { return c.ID == t.CategoryID }); i >= 0 {
		short = f.categoryList[i].ShortName
	}
	return cmp.Or(strings.TrimSpace(string(short+" "+t.Name)), t.ID.String())
}

func (f *file) sectionFault(index int, field, format string, args ...any) error {
	err := fmt.Errorf("%s: %w", f.sectionName(&f.sections[index]), notice.Errorf(format, args...))
	return f.document.Locate(jsonfile.Path{"trainrunSections", jsonfile.Index(index), field}, err)
}

func (f *file) trainrunFault(index int, field, format string, args ...any) error {
	err := fmt.Errorf("trainrun %s: %w", f.trainrunName(&f.trainruns[index]), notice.Errorf(format, args...))
	return f.document.Locate(jsonfile.Path{"trainruns", jsonfile.Index(index), field}, err)
}

// byID finds elements by their IDs. It is an error if two have the same.
func byID[T any](what string, elements []T, identify func(*T) (key id, label string)) (map[id]*T, error) {
	index := make(map[id]*T, len(elements))
	for i := range elements {
		key, label := identify(&elements[i])
		if index[key] != nil {
			_, other := identify(index[key])
			return nil, fmt.Errorf("two %s have the id %d: %s and %s", what, key, other, label)
		}
		index[key] = &elements[i]
	}
	return index, nil
}
