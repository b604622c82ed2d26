package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// export holds the flags that say in which format to write, and where.
type export struct {
	to      format.Kind
	out     string
	options format.WriteOptions
}

func (e *export) addDayFlags(cmd *cobra.Command) {
	addFormatFlags(cmd, func(flags *pflag.FlagSet) {
		flags.StringVar(&e.options.Date, "service-date", "", "GTFS output: the `DAY` of service (default the day read, else every day)")
		flags.StringVar(&e.options.From, "day-start", "", "GTFS and LinTim output: the `TIME` of the first departures (default 06:00)")
		flags.StringVar(&e.options.Until, "day-end", "", "GTFS and LinTim output: the `TIME` of the last departures (default 22:00)")
		flags.StringVar(&e.options.Timezone, "timezone", "", "GTFS output: the time zone's `NAME`, such as Europe/Amsterdam")
	})
}

const exportUsage = "`PATH` of the file or folder to write (default standard output)"

// export writes a format of one file to standard output, or to --out if that
// looks like a file's name, and else writes into the folder --out.
func (a *app) export(ctx context.Context, e *export, input *format.Input, p *plan.Plan) error {
	files, err := a.formatFiles(ctx, e.to, input, p, e.options)
	if err != nil {
		return err
	}
	toStdout := e.out == "" || e.out == "-"
	switch {
	case len(files) > 1 && (toStdout || filepath.Ext(e.out) == "."+string(e.to)):
		return fmt.Errorf("%s is written as %d files here; name a folder with --out", e.to, len(files))
	case e.out == "" && bytes.HasPrefix(files[0].Data, []byte("PK")) && terminalWidth(a.stdout.Writer) > 0:
		return fmt.Errorf("%s is not text; name a file with --out", e.to)
	case len(files) > 1 || !toStdout && namesFolder(e.out):
		return a.addFiles(e.out, e.to, files)
	}
	return a.writeFile(e.out, func(w io.Writer) error {
		_, err := w.Write(files[0].Data)
		return err
	})
}

// formatFiles is format.Write, and prints the writer's warnings.
func (a *app) formatFiles(ctx context.Context, kind format.Kind, input *format.Input, p *plan.Plan, options format.WriteOptions) ([]format.File, error) {
	files, err := format.Write(ctx, kind, input, p, options)
	for _, file := range files {
		a.tell(nil, file.Warnings)
	}
	return files, err
}

func namesFolder(path string) bool {
	if info, err := os.Stat(path); err == nil {
		return info.IsDir()
	}
	return filepath.Ext(path) == ""
}
