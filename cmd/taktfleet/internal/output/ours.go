package output

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// namesOf lists the files that a format has always had in a result folder.
var namesOf = map[format.Kind][]string{
	format.JSON:       {"lineplan.json"},
	format.CSV:        {"lineplan.csv", "timetable.csv", "circulations.csv"},
	format.TSV:        {"lineplan.tsv", "timetable.tsv", "circulations.tsv"},
	format.XLSX:       {"plan.xlsx", "lineplan.xlsx"},
	format.GTFS:       {"gtfs.zip"},
	format.Netzgrafik: {"netzgrafik.json"},
	format.TimPassLib: {"timpasslib/Timetable.csv"},
	format.LinTim: {
		lintimMark, "basis/Config.cnf", "basis/Stop.giv", "basis/Stop.giv.geo", "basis/Edge.giv", "basis/Headway.giv",
		"basis/Station-Limits.giv", "basis/OD.giv", "basis/Pool.giv", "line-planning/Line-Concept.lin", "line-planning/Line-Names.lin",
		"timetabling/Events-periodic.giv", "timetabling/Activities-periodic.giv", "timetabling/Timetable-periodic.tim",
		"delay-management/Events-expanded.giv", "delay-management/Activities-expanded.giv", "delay-management/Trips.giv",
		"vehicle-scheduling/Vehicle_Schedules.vs",
	},
}

// NamesOf lists the files that a format may have in a result folder.
func NamesOf(kind format.Kind) []string { return slices.Clone(namesOf[kind]) }

// lintimMark is in every LinTim dataset that we wrote.
const lintimMark = "basis/taktfleet-lineplan.json"

// ourStart matches how the text files that we write begin.
var ourStart = regexp.MustCompile(`^\x{FEFF}?(?:` +
	`\{\s*"format": "taktfleet-` +
	`|(?s:<!DOCTYPE html>.*<meta name="generator" content="taktfleet">)` +
	`|setting[,\t]value|line[,\t]direction[,\t]repetition[,\t]stop|circulation[,\t]vehicles[,\t]` +
	`|Turnarounds,{6}` +
	`|family,limit,circulations|vehicles,[a-z_,]*travel_time` +
	`|NAME (?:circulations|timetable|integrated)\n` +
	`|(?:#[^\n]*\n)?(?:\d+; ?\d+\n)+[\d; ]*$)`)

const headBytes = 1024

func headOf(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, headBytes)) // what cannot be read is not ours
	return head
}

// looksOurs tells our files by their content, for where no record of them is kept.
func looksOurs(path string) bool {
	if !holdsData(path) {
		return false
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		head := headOf(path)
		if bytes.Contains(head, []byte(assume.Format)) {
			return bytes.Contains(head, []byte(`"source": `)) // a planner's own file starts as ours does
		}
		return ourStart.Match(head)
	}
	defer archive.Close()
	// A spreadsheet program that saves the workbook puts its own name there.
	if properties, err := fs.ReadFile(archive, "docProps/app.xml"); err == nil {
		return bytes.Contains(properties, []byte("<Application>Go Excelize<"))
	}
	feedDate := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	return len(archive.File) > 0 && !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return !f.Modified.Equal(feedDate) })
}

var numbers = regexp.MustCompile(`[\d.\s]+`)

// retimes reports whether data starts as the file at path does, but for numbers. That
// is how an earlier result shows in a format that has no room for a mark of ours.
func retimes(data []byte, path string) bool {
	const enough = 100
	before, after := numbers.ReplaceAll(headOf(path), nil), numbers.ReplaceAll(data[:min(len(data), headBytes)], nil)
	return len(before) >= enough && bytes.HasPrefix(after, before[:enough])
}

// unrecordedFiles returns our files in a folder that has no record: one of an
// earlier release, or a copy.
func unrecordedFiles(dir string) (names []string) {
	at := func(name string) string { return filepath.Join(dir, filepath.FromSlash(name)) }
	// A line plan that starts like ours may be the user's own, or edited. Ours is as old as its plan.
	cameWithPlan := func(name string) bool {
		const longestWrite = 2 * time.Minute
		file, fileErr := os.Stat(at(name))
		result, resultErr := os.Stat(at(PlanName))
		return fileErr == nil && resultErr == nil && looksOurs(at(PlanName)) && looksOurs(at(ReportName)) &&
			file.ModTime().Sub(result.ModTime()).Abs() < longestWrite
	}
	if looksOurs(at(SweepName)) {
		names = append(names, SweepName)
	}
	if looksOurs(at(AssumptionsName)) && cameWithPlan(AssumptionsName) {
		names = append(names, AssumptionsName)
	}
	for kind, ofKind := range namesOf {
		for _, name := range ofKind {
			ours := looksOurs(at(name))
			switch {
			case kind == format.TimPassLib:
				ours = cameWithPlan(name)
			case kind == format.LinTim:
				ours = looksOurs(at(lintimMark))
			case kind == format.Netzgrafik:
				ours = cameWithPlan(name) && cameWithPlan("lineplan.json")
			case IsLinePlan(name):
				ours = ours && cameWithPlan(name)
			}
			if ours {
				names = append(names, name)
			}
		}
	}
	return names
}
