package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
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

	quiet, json, force bool
	inputs             []string      // paths that output must leave alone
	input              *format.Input // once it has been read
}

// recordingWriter keeps the first error, so that a full disk is noticed in one place.
type recordingWriter struct {
	io.Writer
	err error
}

func (w *recordingWriter) Write(data []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(data)
	}
	return n, w.err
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

// tell prints a reader's notes and warnings.
func (a *app) tell(notes, warnings []string) {
	for _, note := range notes {
		a.note("note: " + note)
	}
	for _, warning := range warnings {
		a.note("warning: " + warning)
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
