package compare

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

func read(ctx context.Context, folder Folder) (*variant, error) {
	if _, err := os.Stat(folder.Path); err != nil {
		return nil, output.WithoutPath(err)
	}
	v := &variant{Result: Result{Name: folder.Name, Fleets: []day.FleetSize{}}, lines: map[string]*line{}, next: map[string]string{}}
	var err error
	switch {
	case has(folder.Path, output.PlanName):
		err = v.readPeriod(ctx, folder.Path)
	case has(folder.Path, "blocks.csv"):
		err = v.readDay(ctx, folder.Path)
	default:
		err = notice.Errorf("this is no folder of results; count, solve, savings and blocks write one with %s", notice.Set("out", "DIR"))
	}
	if err != nil {
		return nil, err
	}
	if v.holds != nil {
		v.Connections = new(len(v.short))
	}
	err = readFile(folder.Path, output.AssumptionsName, func(r io.Reader) (err error) {
		v.assumptions, err = assume.Read("", r)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		v.notes = append(v.notes, "it has no "+output.AssumptionsName+", so the assumptions are not compared")
		return v, nil
	}
	return v, err
}

func has(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

func readFile(dir, name string, parse func(io.Reader) error) error {
	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return notice.At(name, output.WithoutPath(err))
	}
	defer file.Close()
	return notice.At(name, parse(file))
}
