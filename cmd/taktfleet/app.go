package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// app is one run of the program: its streams, and the flags that many commands share.
type app struct {
	stdout  *recordingWriter
	stderr  io.Writer
	started time.Time

	quiet, verbose, json, force bool
	inputs                      []string      // paths that output must leave alone
	input                       *format.Input // once it has been read
	told                        messages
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

// note prints a line on standard error, unless --quiet is given.
func (a *app) note(line string) {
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

func writeJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
