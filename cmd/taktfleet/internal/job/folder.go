package job

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// openFolder finds, before time is spent on a search, why files of these names
// could not be written. Without the setting Out it returns nil.
func (j *Job) openFolder(names []string) (*output.Folder, error) {
	switch {
	case j.Out == "":
		return nil, nil
	case j.Out == "-":
		return nil, notice.Errorf("%s names a folder here; %s prints the result", notice.Set("out"), notice.Set("json"))
	case !j.Force && j.Guard.IsInput(j.Out):
		return nil, notice.Errorf("%s is the input itself; choose another, or give %s", notice.Set("out", j.Out), notice.Set("force"))
	}
	return j.Guard.Open(j.Out, slices.DeleteFunc(names, j.sparesInput)...)
}

// sparesInput reports whether a file of the result is left out, because the folder has
// the input under its name. That is the line plan, the assumptions, or a sheet that is given new times.
func (j *Job) sparesInput(name string) bool {
	path := filepath.Join(j.Out, name)
	switch {
	case j.Force:
		return false
	case name == output.AssumptionsName || strings.HasPrefix(name, wayPrefix):
		return j.Guard.IsInput(path)
	case output.IsLinePlan(name):
		return output.SameFile(j.input.path, path)
	}
	return isRetimed(name) && j.Guard.IsInput(path)
}

// write ends every job that has a result, and puts that into a folder that is not nil.
// It goes on after an interrupt, and after a format has failed,
// so that what a long search found is never lost to a later error.
func (j *Job) write(ctx context.Context, folder *output.Folder, result Result) error {
	j.answer = result.Summary()
	if folder == nil {
		return nil
	}
	files, err := result.Files(context.WithoutCancel(ctx))
	files = slices.DeleteFunc(files, func(file format.File) bool {
		spared := j.sparesInput(file.Name)
		if spared {
			j.tell(notice.New(notice.Assumed, "%s is the input, and was left as it is; %s replaces it", filepath.Join(j.Out, file.Name), notice.Set("force")))
		}
		return spared
	})
	return errors.Join(err, folder.Replace(files))
}

// planSaver returns what keeps a running search's best plan in a folder, or nil without one.
func planSaver(folder *output.Folder) func(*plan.Plan) {
	if folder == nil {
		return nil
	}
	return func(p *plan.Plan) {
		if file, err := renderPlan(p); err == nil {
			_ = folder.SavePlan(file.Data) // the error comes again with the result
		}
	}
}

// render makes a file in memory, so that a failure leaves nothing half written.
func render(name string, write func(io.Writer) error) (format.File, error) {
	var data bytes.Buffer
	err := write(&data)
	return format.File{Name: name, Data: data.Bytes()}, err
}

func renderPlan(p *plan.Plan) (format.File, error) {
	return render(output.PlanName, func(w io.Writer) error { return plan.Write(w, p) })
}

// fileList gathers the files that could be made, and the errors of the others.
type fileList struct {
	files []format.File
	errs  []error
}

func (l *fileList) add(file format.File, err error) { l.addAll([]format.File{file}, err) }

func (l *fileList) addAll(files []format.File, err error) {
	if err != nil {
		l.errs = append(l.errs, err)
		return
	}
	l.files = append(l.files, files...)
}

func (l *fileList) result() ([]format.File, error) { return l.files, errors.Join(l.errs...) }
