package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
)

const exportUsage = "`PATH` of the file or folder to write (default standard output)"

// export writes a format of one file to standard output, or to --out if that
// looks like a file's name, and else writes into the folder --out.
func (a *app) export(ctx context.Context, j *job.Job) error {
	files, err := j.Convert(ctx)
	if err != nil {
		return err
	}
	toStdout := j.Out == "" || j.Out == "-"
	switch {
	case len(files) > 1 && (toStdout || filepath.Ext(j.Out) == "."+string(j.To)):
		return fmt.Errorf("%s is written as %d files here; name a folder with --out", j.To, len(files))
	case j.Out == "" && bytes.HasPrefix(files[0].Data, []byte("PK")) && terminalWidth(a.stdout.Writer) > 0:
		return fmt.Errorf("%s is not text; name a file with --out", j.To)
	case len(files) > 1 || !toStdout && j.To != job.MPS && namesFolder(j.Out):
		return j.Guard.AddFiles(j.Out, j.To, files)
	}
	return a.writeFile(j.Guard, j.Out, files[0].Data)
}

// writeFile writes one file, or standard output if path is "" or "-".
func (a *app) writeFile(guard *output.Guard, path string, data []byte) error {
	if path == "" || path == "-" {
		_, err := a.stdout.Write(data)
		return err
	}
	return guard.WriteFile(path, data)
}

func namesFolder(path string) bool {
	if info, err := os.Stat(path); err == nil {
		return info.IsDir()
	}
	return filepath.Ext(path) == ""
}
