// Package workbench serves a study to its owner's browser. It is a front end of package job, as the
// command line is, and plans nothing itself: it turns a variant into a job's settings, and a
// job's result into what the page shows. The charts are the report that the job writes.
//
// The page, under assets, holds no state of its own. It sends each edit to the server, which saves
// it in the study and starts the variant's job. It follows GET /api/study?after=VERSION, which
// answers as soon as anything has changed, so progress and a second tab's edits arrive the same way.
package workbench
