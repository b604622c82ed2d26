package main

import (
	"cmp"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// The release script sets these through the linker.
var releaseVersion, releaseCommit string

type version struct {
	Version  string `json:"version"`
	Commit   string `json:"commit"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

func (a *app) versionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the commit",
		Example: "  taktfleet version --json",
		Args:    arguments(),
		RunE: func(*cobra.Command, []string) error {
			if a.json {
				return job.WriteJSON(a.stdout, buildVersion())
			}
			a.say(buildVersion().String())
			return nil
		},
	}
	a.addJSONFlag(cmd, "the version")
	return cmd
}

func (v version) String() string {
	return fmt.Sprintf("taktfleet %s (commit %.12s, %s, %s)", v.Version, v.Commit, v.Go, v.Platform)
}

func buildVersion() version {
	info, _ := debug.ReadBuildInfo()
	return versionOf(cmp.Or(info, &debug.BuildInfo{}))
}

// versionOf also serves "go install", which records no revision: there the commit
// is the end of the pseudo-version, or else the one that the version's tag names.
func versionOf(info *debug.BuildInfo) version {
	name, commit := cmp.Or(info.Main.Version, "(devel)"), "unknown"
	if match := regexp.MustCompile(`\d{14}-([0-9a-f]{12})`).FindStringSubmatch(name); match != nil {
		commit = match[1]
	} else if name != "(devel)" {
		commit = "as tagged"
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = setting.Value
		}
	}
	return version{cmp.Or(releaseVersion, name), cmp.Or(releaseCommit, commit), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
}
