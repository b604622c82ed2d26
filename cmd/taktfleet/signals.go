package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// untilSignalled returns a context that Ctrl-C, a request to end or a hang-up cancels,
// so that the best result so far is written. A second Ctrl-C ends the process at once.
func untilSignalled() context.Context {
	signal.Ignore(syscall.SIGPIPE) // a reader such as head may leave before the files are written
	ctx := context.Background()
	if !signal.Ignored(syscall.SIGHUP) { // under nohup the search goes on
		// It stays caught, as both the terminal and the shell send one.
		ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}
