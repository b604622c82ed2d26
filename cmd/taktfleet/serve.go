package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/inconshreveable/mousetrap"
	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/workbench"
)

const defaultStudy = "taktfleet-study"

func (a *app) serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [DIR]",
		Short: "Open the workbench: a whole study in the browser",
		Long: `Serve opens the workbench in your browser; so does a double click on the program.
It works offline, and only on this computer. The first line of output is its address.

The study is saved in DIR as you work. Without DIR that is the current folder, if
it holds a study, or else ` + defaultStudy + ` in your home folder.`,
		Example: `  taktfleet serve
  taktfleet serve winter-timetable
  taktfleet serve winter-timetable --port 8080 --no-browser`,
		Args: cobra.MaximumNArgs(1),
	}
	port := cmd.Flags().Uint16("port", 0, "port `N` to listen on, or 0 for any")
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the address")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := studyFolder(args)
		if err != nil {
			return err
		}
		return a.serve(cmd.Context(), dir, int(*port), !*noBrowser)
	}
	return cmd
}

func studyFolder(args []string) (string, error) {
	if len(args) > 0 {
		return args[0], nil
	}
	if study.Exists(".") {
		return ".", nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%w; name a folder for the study", err)
	}
	return filepath.Join(home, defaultStudy), nil
}

func (a *app) serve(ctx context.Context, dir string, port int, withBrowser bool) error {
	server, err := workbench.Listen(dir, port)
	inUse, isInUse := errors.AsType[*study.InUseError](err)
	if isInUse && strings.HasPrefix(inUse.Address, "http://127.0.0.1:") {
		a.say(inUse.Address)
		a.Say(inUse.Error() + ", at this address")
		if withBrowser {
			return openBrowser(inUse.Address)
		}
		return nil
	}
	if err != nil {
		return err
	}
	a.say(server.Address())
	a.Say("The workbench is at this address. If no browser shows it, paste it into one.")
	a.Say("The study is saved in " + server.Dir() + ". Quit on the page, or Ctrl-C here, ends it.")
	if withBrowser {
		// Some systems return only when the browser is closed.
		go func() { _ = openBrowser(server.Address()) }()
	}
	return server.Serve(ctx)
}

func openBrowser(address string) error {
	browser.Stdout = io.Discard
	browser.Stderr = io.Discard
	return browser.OpenURL(address)
}

// withDoubleClick gives the command serve to a program that a file manager started.
func withDoubleClick(args []string) []string {
	cobra.MousetrapHelpText = "" // or cobra refuses to run from Explorer
	if len(args) == 0 && thisLaunch().isDoubleClick() {
		return []string{"serve"}
	}
	return args
}

// launch is what a process can tell of how it was started.
type launch struct {
	system, program, folder, home string
	getenv                        func(string) string
	byExplorer                    bool
	hasTerminal                   bool
	isPiped                       bool
}

func thisLaunch() launch {
	l := launch{system: runtime.GOOS, program: os.Args[0], getenv: os.Getenv, byExplorer: mousetrap.StartedByExplorer()}
	l.folder, _ = os.Getwd()
	l.home, _ = os.UserHomeDir()
	terminal, err := os.Open("/dev/tty")
	if err == nil {
		l.hasTerminal = true
		_ = terminal.Close()
	}
	output, err := os.Stdout.Stat()
	l.isPiped = err == nil && output.Mode()&fs.ModeNamedPipe != 0
	return l
}

func (l launch) isDoubleClick() bool {
	switch {
	case l.system == "windows":
		return l.byExplorer
	case l.isPiped:
		return false
	case l.system == "darwin":
		// The Finder opens a new terminal in the home folder, and types the whole path.
		return l.getenv("TERM_PROGRAM") == "Apple_Terminal" && strings.HasPrefix(l.program, "/") && l.folder == l.home
	}
	onDesktop := l.getenv("XDG_CURRENT_DESKTOP") != "" && l.getenv("DISPLAY")+l.getenv("WAYLAND_DISPLAY") != ""
	return onDesktop && !l.hasTerminal && !strings.Contains(l.getenv("TERM"), "xterm")
}
