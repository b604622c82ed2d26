// Package job runs one request from plain values. It reads an input, applies the
// planner's assumptions, keeps what is asked of today's timetable, searches, and
// writes the result's files. The command line and the workbench are both thin
// front ends of it, so it knows neither flags nor a terminal.
//
// A front end opens an [Input], which serves any number of jobs, and makes a [Job]
// from it with [Settings] and a [Listener]. It then calls one method of the job,
// such as [Job.Solve] or [Job.Blocks].
//
// A method may return a result together with an error. The search has then
// succeeded, and something later has not, such as the writing of a file.
package job
