package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// app is one run of the program: its streams, and the values of its flags.
type app struct {
	stdout  *recordingWriter
	stderr  io.Writer
	started time.Time

	settings             job.Settings
	quiet, verbose, json bool
	maxVehicles          *int

	input     *job.Input // once a job has been made
	meter     *meter     // while a search runs
	announced bool       // the first step of savings
	usedRows  int        // of the screen, used so far
}

// newJob returns the job that the flags describe. The app is its listener.
func (a *app) newJob(input *job.Input) *job.Job {
	a.input = input
	j := job.New(input, a.settings, a)
	j.Started = a.started
	return j
}

// recordingWriter keeps the first error, so that a full disk is noticed in one place.
type recordingWriter struct {
	io.Writer
	err error
}

func (w *recordingWriter) Write(data []byte) (n int, err error) {
	if w.err != nil {
		return 0, w.err
	}
	if n, err = w.Writer.Write(data); w.readerLeft(err) {
		return len(data), nil
	}
	w.err = err
	return n, err
}

// readerLeft reports whether a pipe was closed or a terminal hung up. The run then ends as it would have.
func (w *recordingWriter) readerLeft(err error) bool {
	if file, isFile := w.Writer.(*os.File); isFile && errors.Is(err, syscall.EIO) {
		info, err := file.Stat()
		return err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return errors.Is(err, syscall.EPIPE)
}

func (a *app) addJSONFlag(cmd *cobra.Command, what string) {
	cmd.Flags().BoolVar(&a.json, "json", false, "print "+what+" as JSON, and nothing else")
}

// say prints a line of the answer.
func (a *app) say(line string) {
	_, _ = fmt.Fprintln(a.stdout, printable(line))
}

// Say prints a line on standard error, unless --quiet is given.
func (a *app) Say(line string) {
	if !a.quiet {
		_, _ = fmt.Fprintln(a.stderr, printable(line))
	}
}

// complain prints an error, even with --quiet.
func (a *app) complain(message string) {
	prefix := "taktfleet: "
	for line := range strings.SplitSeq(strings.TrimSpace(message), "\n") {
		_, _ = fmt.Fprintln(a.stderr, strings.TrimRight(prefix+printable(line), " "))
		prefix = "  "
	}
}

// printable keeps control characters in names from reaching a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
